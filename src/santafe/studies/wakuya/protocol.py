"""The paper's setting, which both of its studies share.

A net has two subnetworks: one predicts later years from earlier ones, and one the reverse. In a
"coupled" net they are connected to each other, and in a "lone" one they are not.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.bidirectional import FUTURE, PAST, BidirectionalNet
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import TRUTH, Mark, Measured, Panel
from santafe.studies.base import WAKUYA, Models, Study

FIRST_YEAR = 1700
YEARS = 100
SCALE = 191.2  # Inferred from the widely copied normalised series.
KINDS = "coupled", "lone"
MODES = {"future": FUTURE, "past": PAST}


@dataclass(kw_only=True)
class SunspotStudy(Study):
    section = WAKUYA
    datasets = ("sunspots",)

    trials: Count = 10
    epochs: Count = 20_000

    def _fit(self, kind: type[BidirectionalNet] = BidirectionalNet, /, **options: Any) -> Fit:
        net = replace(kind(scale=SCALE, holdout=0, epochs=self.epochs), **options)
        return Fit("sunspots", YEARS + net.lead, Recipe.of(net), range(self.trials))

    def _both_kinds(self, label: str, **options: Any) -> dict[str, Fit]:
        return {f"{k} {label}": self._fit(coupled=k == "coupled", **options) for k in KINDS}


class System(NamedTuple):
    """What the paper calls a prediction system: one subnetwork, in the net of each trial."""

    nets: list[BidirectionalNet]
    mode: int

    @property
    def errors(self) -> Array:
        """Each trial's total squared error after its last epoch."""
        return np.array([net.errors_[-1, self.mode] for net in self.nets], dtype=float)

    def patterns(self, sunspots: Array, starts: Sequence[int] = (0,)) -> tuple[Array, Array]:
        """Inputs and targets for the hundred years from each index, shape (starts, years)."""
        years = np.array(starts)[:, None] + np.arange(YEARS)
        now, later = sunspots[years] / SCALE, sunspots[years + self.nets[0].lead] / SCALE
        return (now, later) if self.mode == FUTURE else (later, now)

    def training_error(self, sunspots: Array) -> Measured:
        """The mean of `errors`. Its null is the error of a straight line from input to target."""
        (inputs,), (targets,) = self.patterns(sunspots)
        line = np.polynomial.Polynomial.fit(inputs, targets, deg=1)
        null = np.sum((targets - line(inputs)) ** 2)
        return Measured.mean(self.errors).with_null(null, "a straight line")

    def arvs(self, sunspots: Array, starts: Sequence[int] = (0,)) -> Array:
        """Eq. 25 for the hundred years from each index, mean of the trials."""
        inputs, targets = self.patterns(sunspots, starts)
        # A year takes several inner steps, and the output at the last one is the forecast.
        outputs = [net.respond(self.mode, inputs).outputs[self.mode, :, :, -1] for net in self.nets]
        return np.mean([list(map(nsse, targets, trial)) for trial in outputs], axis=0)


def systems_of(models: Models, label: str) -> dict[str, System]:
    """The four systems of one setting, from "coupled future" to "lone past"."""
    return {
        f"{kind} {name}": System(models[f"{kind} {label}"], mode)
        for kind in KINDS
        for name, mode in MODES.items()
    }


def share_under_goal(errors: Array) -> Measured:
    return Measured(float(np.mean(errors < BidirectionalNet.goal)))


def training_results(systems: dict[str, System], sunspots: Array) -> dict[str, Measured]:
    """Each system's mean error, the shares of trials that reach the goal, and the IIQ.

    The IIQ (eq. 28) is the coupled net's error on the future over the lone net's.
    """
    errors = {name: system.errors for name, system in systems.items()}
    results = {name: system.training_error(sunspots) for name, system in systems.items()}
    # A coupled net succeeds only if both of its subnetworks do.
    worse = np.maximum(errors["coupled future"], errors["coupled past"])
    results["coupled rate"] = share_under_goal(worse)
    results["lone future rate"] = share_under_goal(errors["lone future"])
    results["lone past rate"] = share_under_goal(errors["lone past"])
    by_trial = errors["coupled future"] / errors["lone future"]
    iiq = results["coupled future"].over(results["lone future"].value)
    return results | {"IIQ": replace(iiq, low=float(by_trial.min()), high=float(by_trial.max()))}


def inner_times(net: BidirectionalNet) -> Array:
    """The time in years of each inner step in the training century."""
    return FIRST_YEAR + (np.arange(YEARS * net.inner_steps) + 1) / net.inner_steps - 1


def response_panels(net: BidirectionalNet, sunspots: Array) -> list[Panel]:
    """Both outputs over the training century, while each subnetwork in turn gets the input."""
    panels = []
    for name, mode in MODES.items():
        inputs, targets = System([net], mode).patterns(sunspots)
        outputs = net.respond(mode, inputs).outputs
        marks = [
            Mark("line", inner_times(net), outputs[mode].ravel(), "taught output"),
            Mark("line", inner_times(net), outputs[1 - mode].ravel(), "idle subnetwork's output"),
            Mark("points", FIRST_YEAR + np.arange(YEARS), targets[0], TRUTH),
        ]
        panels.append(
            Panel(f"{name} prediction mode", "year of presentation", f"sunspots / {SCALE}", marks)
        )
    return panels
