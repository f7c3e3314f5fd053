"""The paper's setting, which both of its studies share."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.exhibits import TRUTH, Mark, Measured, Panel
from santafe.methods.core.parameters import Count
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.bidirectional import FUTURE, PAST, BidirectionalNet, Response
from santafe.series import Array
from santafe.studies.base import WAKUYA, Study

FIRST_YEAR, YEARS = 1700, 100
SCALE = 191.2  # Inferred from the widely copied normalised series.
SYSTEMS = {
    "coupled future": ("coupled", FUTURE),
    "coupled past": ("coupled", PAST),
    "lone future": ("lone", FUTURE),
    "lone past": ("lone", PAST),
}
Pair = dict[str, list[BidirectionalNet]]  # The coupled and the lone nets of one setting.


@dataclass(kw_only=True)
class SunspotStudy(Study):
    section = WAKUYA
    datasets = ("sunspots",)

    trials: Count = 10
    epochs: Count = 20_000

    def _fit(self, **options: Any) -> Fit:
        net = replace(BidirectionalNet(scale=SCALE, holdout=0, epochs=self.epochs), **options)
        return Fit("sunspots", YEARS + net.lead, Recipe.of(net), range(self.trials))

    def _pair(self, label: str, **options: Any) -> dict[str, Fit]:
        return {
            f"{k} {label}": self._fit(coupled=k == "coupled", **options)
            for k in ("coupled", "lone")
        }


def pair(models: dict[str, Any], label: str) -> Pair:
    return {kind: models[f"{kind} {label}"] for kind in ("coupled", "lone")}


def final_errors(nets: list[BidirectionalNet], mode: int) -> Array:
    return np.array([net.errors_[-1, mode] for net in nets], dtype=float)


def training_error(nets: list[BidirectionalNet], mode: int) -> Measured:
    """The mean total squared error, beside that of always giving the teacher's mean."""
    series, lead = nets[0].series_ / SCALE, nets[0].lead
    teacher = series[lead:] if mode == FUTURE else series[:-lead]
    return Measured.mean(final_errors(nets, mode)).with_null(len(teacher) * teacher.var())


def training_results(nets: Pair) -> dict[str, Measured]:
    """Each system's mean total squared error, and the share of trials that reach the goal."""
    errors = {name: final_errors(nets[kind], mode) for name, (kind, mode) in SYSTEMS.items()}
    results = {name: training_error(nets[kind], mode) for name, (kind, mode) in SYSTEMS.items()}
    errors["coupled"] = np.maximum(errors["coupled future"], errors["coupled past"])
    for name in ("coupled", "lone future", "lone past"):
        results[f"{name} rate"] = Measured(float(np.mean(errors[name] < BidirectionalNet.goal)))
    each = errors["coupled future"] / errors["lone future"]
    iiq = results["coupled future"].over(results["lone future"].value)  # Eq. 28.
    return results | {"IIQ": replace(iiq, low=float(each.min()), high=float(each.max()))}


def present(
    net: BidirectionalNet, mode: int, sunspots: Array, first: int
) -> tuple[Response, Array]:
    """The response to a hundred years from the index `first`, and the teacher's values."""
    now, later = (sunspots[start : start + YEARS] / SCALE for start in (first, first + net.lead))
    inputs, teacher = (now, later) if mode == FUTURE else (later, now)
    return net.respond(mode, inputs[None]), teacher


def mean_arv(nets: Pair, sunspots: Array, first: int) -> dict[str, float]:
    def arv(net: BidirectionalNet, mode: int) -> float:
        response, teacher = present(net, mode, sunspots, first)
        return nsse(teacher, response.outputs[mode, 0, :, -1])

    return {
        name: float(np.mean([arv(n, mode) for n in nets[kind]]))
        for name, (kind, mode) in SYSTEMS.items()
    }


def inner_times(net: BidirectionalNet) -> Array:
    return FIRST_YEAR + (np.arange(YEARS * net.inner_steps) + 1) / net.inner_steps - 1


def response_panels(net: BidirectionalNet, sunspots: Array) -> list[Panel]:
    panels = []
    for mode, name in [(FUTURE, "future"), (PAST, "past")]:
        response, teacher = present(net, mode, sunspots, 0)
        marks = [
            Mark("line", inner_times(net), response.outputs[mode].ravel(), "taught output"),
            Mark(
                "line",
                inner_times(net),
                response.outputs[1 - mode].ravel(),
                "idle subnetwork's output",
            ),
            Mark("points", FIRST_YEAR + np.arange(YEARS), teacher, TRUTH),
        ]
        panels.append(
            Panel(f"{name} prediction mode", "year of presentation", f"sunspots / {SCALE}", marks)
        )
    return panels
