"""The paper's setting, which both of its studies share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.bidirectional import FUTURE, PAST, BidirectionalNet, Response
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import TRUTH, Mark, Measured, Panel
from santafe.studies.base import WAKUYA, Models, Study

FIRST_YEAR = 1700
YEARS = 100
SCALE = 191.2  # Inferred from the widely copied normalised series.
Pair = dict[str, list[BidirectionalNet]]  # The "coupled" and the "lone" nets of one setting.


@dataclass(frozen=True)
class System:
    """What the paper calls a prediction system: one subnetwork of one kind of net."""

    kind: str
    mode: int


SYSTEMS = {
    "coupled future": System("coupled", FUTURE),
    "coupled past": System("coupled", PAST),
    "lone future": System("lone", FUTURE),
    "lone past": System("lone", PAST),
}


@dataclass(kw_only=True)
class SunspotStudy(Study):
    section = WAKUYA
    datasets = ("sunspots",)

    trials: Count = 10
    epochs: Count = 20_000

    def _fit(self, kind: type[BidirectionalNet] = BidirectionalNet, /, **options: Any) -> Fit:
        net = replace(kind(scale=SCALE, holdout=0, epochs=self.epochs), **options)
        return Fit("sunspots", YEARS + net.lead, Recipe.of(net), range(self.trials))

    def _pair(self, label: str, **options: Any) -> dict[str, Fit]:
        return {
            f"coupled {label}": self._fit(coupled=True, **options),
            f"lone {label}": self._fit(coupled=False, **options),
        }


def pair(models: Models, label: str) -> Pair:
    return {kind: models[f"{kind} {label}"] for kind in ("coupled", "lone")}


def final_errors(nets: list[BidirectionalNet], mode: int) -> Array:
    return np.array([net.errors_[-1, mode] for net in nets], dtype=float)


def errors_by_system(nets: Pair) -> dict[str, Array]:
    """Each trial's total squared error after its last epoch."""
    return {name: final_errors(nets[own.kind], own.mode) for name, own in SYSTEMS.items()}


def share_under_goal(errors: Array) -> Measured:
    return Measured(float(np.mean(errors < BidirectionalNet.goal)))


def training_error(nets: list[BidirectionalNet], mode: int) -> Measured:
    """The mean total squared error, beside that of a straight line from input to teacher."""
    lead = nets[0].lead
    series = nets[0].protocol_.training.values[: YEARS + lead] / SCALE
    now, later = series[:-lead], series[lead:]
    inputs, teacher = (now, later) if mode == FUTURE else (later, now)
    line = np.polynomial.Polynomial.fit(inputs, teacher, deg=1)
    null = np.sum((teacher - line(inputs)) ** 2)
    return Measured.mean(final_errors(nets, mode)).with_null(null, "a straight line")


def training_results(nets: Pair) -> dict[str, Measured]:
    """Each system's mean total squared error, and the share of trials that reach the goal."""
    errors = errors_by_system(nets)
    results = {name: training_error(nets[own.kind], own.mode) for name, own in SYSTEMS.items()}
    # A coupled net succeeds only if both of its subnetworks do.
    worse = np.maximum(errors["coupled future"], errors["coupled past"])
    results["coupled rate"] = share_under_goal(worse)
    results["lone future rate"] = share_under_goal(errors["lone future"])
    results["lone past rate"] = share_under_goal(errors["lone past"])
    each = errors["coupled future"] / errors["lone future"]
    iiq = results["coupled future"].over(results["lone future"].value)  # Eq. 28.
    return results | {"IIQ": replace(iiq, low=float(each.min()), high=float(each.max()))}


@dataclass(frozen=True)
class Presentation:
    """What a net did with periods of a hundred years, and what it should have answered."""

    mode: int
    response: Response
    teachers: Array  # Shape (periods, years).

    @property
    def arvs(self) -> list[float]:
        """Eq. 25 for each period, from the taught output at each year's last inner step."""
        return list(map(nsse, self.teachers, self.response.outputs[self.mode, :, :, -1]))


def present(
    net: BidirectionalNet, mode: int, sunspots: Array, firsts: Sequence[int] = (0,)
) -> Presentation:
    """Present the hundred years from each of these indices."""
    years = np.array(firsts)[:, None] + np.arange(YEARS)
    now, later = sunspots[years] / SCALE, sunspots[years + net.lead] / SCALE
    inputs, teachers = (now, later) if mode == FUTURE else (later, now)
    return Presentation(mode, net.respond(mode, inputs), teachers)


def mean_arvs(nets: Pair, sunspots: Array, firsts: Sequence[int]) -> list[dict[str, float]]:
    """For the hundred years from each index, each system's ARV, mean of the trials."""
    by_system = [
        np.mean([present(net, own.mode, sunspots, firsts).arvs for net in nets[own.kind]], axis=0)
        for own in SYSTEMS.values()
    ]
    return [dict(zip(SYSTEMS, arvs, strict=True)) for arvs in np.transpose(by_system).tolist()]


def inner_times(net: BidirectionalNet) -> Array:
    return FIRST_YEAR + (np.arange(YEARS * net.inner_steps) + 1) / net.inner_steps - 1


def response_panels(net: BidirectionalNet, sunspots: Array) -> list[Panel]:
    panels = []
    for mode, name in [(FUTURE, "future"), (PAST, "past")]:
        shown = present(net, mode, sunspots)
        outputs = shown.response.outputs
        marks = [
            Mark("line", inner_times(net), outputs[mode].ravel(), "taught output"),
            Mark("line", inner_times(net), outputs[1 - mode].ravel(), "idle subnetwork's output"),
            Mark("points", FIRST_YEAR + np.arange(YEARS), shown.teachers[0], TRUTH),
        ]
        panels.append(
            Panel(f"{name} prediction mode", "year of presentation", f"sunspots / {SCALE}", marks)
        )
    return panels
