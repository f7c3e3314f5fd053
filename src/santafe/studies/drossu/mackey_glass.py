from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.dense.seeded import ARSeededNet, seeded_weights
from santafe.methods.linear import AR
from santafe.methods.parameters import Count
from santafe.methods.recipe import Fit, Recipe
from santafe.studies.base import DROSSU, Data, Models, Study
from santafe.studies.drossu import protocol

_EVERY, _ORDER, _HORIZONS, _SLOPES = 6, 20, (1, 10, 20, 30), (1, 0.5, 0.1)
_PREPROCESSINGS: dict[str, Any] = {"log-differenced": protocol.LOG_DIFFERENCED, "centred": {}}
_METHODS = "AR", "seeded", "random", "direct", "4-10-10-1"


@dataclass(kw_only=True)
class MackeyGlass(Study):
    """Eq. 16, Figs. 7 and 8: Mackey-Glass, up to 30 steps ahead.

    The series is sampled every 6; 1,000 values train and 1,000 test. All nets but the 4-10-10-1
    are 20-20-1, and all but the direct one are iterated. The paper takes logs and differences;
    we also run everything on the series only centred.
    """

    section = DROSSU
    datasets = ("mackey-glass",)
    effort = 5

    seeds: Count = 10
    epochs: Count = 2000
    preprocessings: tuple[Literal["log-differenced", "centred"], ...] = (
        "log-differenced",
        "centred",
    )

    @property
    def _preprocessings(self) -> list[str]:
        return list(dict.fromkeys(["log-differenced", *self.preprocessings]))

    def fits(self) -> dict[str, Fit]:
        fits = {}
        for preprocessing in self._preprocessings:
            options = _PREPROCESSINGS[preprocessing]
            net = partial(ARSeededNet, order=_ORDER, epochs=self.epochs, holdout=0, **options)
            methods = [
                AR(order=_ORDER, **options),
                net(),
                net(start="random"),
                net(start="random", strategy="direct", direct_steps=_HORIZONS),
                net(start="random", order=4, hidden=(10, 10), epochs=2 * self.epochs),
            ]
            for name, method in zip(_METHODS, methods, strict=True):
                settings = Recipe.of(method), range(self.seeds), 30 if name == "direct" else 1
                fit = Fit("mackey-glass", protocol.TRAIN * _EVERY, *settings, every=_EVERY)
                fits[f"{preprocessing} {name}"] = fit
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["mackey-glass"].series[::_EVERY]
        measured = {
            f"{label} {h}": protocol.r2(group, x, h)
            for label, group in models.items()
            for h in _HORIZONS
        }
        value = {key: m.value for key, m in measured.items()}
        rows = [
            {"method": label} | {f"step {h}": value[f"{label} {h}"] for h in _HORIZONS}
            for label in models
        ]
        for name, first, second in [
            ("net over AR 1", "seeded 1", "AR 1"),
            ("seeded over 4-10-10-1", "seeded 1", "4-10-10-1 1"),
            ("seeded over random", "seeded 1", "random 1"),
            ("iterated over direct 10", "seeded 10", "direct 10"),
            ("direct over AR 30", "direct 30", "AR 30"),
        ]:
            measured[name] = Measured(
                value[f"log-differenced {first}"] - value[f"log-differenced {second}"]
            )
        starts = {p: (models[f"{p} seeded"], models[f"{p} random"]) for p in self._preprocessings}
        measured["head start"] = protocol.head_start(*starts["log-differenced"])
        bounds = [
            {"slope": slope, "worst error, %": _worst_relative_error(slope)} for slope in _SLOPES
        ]
        measured |= {
            f"eq. 16 slope {row['slope']}": Measured(row["worst error, %"]) for row in bounds
        }

        panels = [
            Panel(
                p,
                "steps ahead",
                "r² (cut off at -0.1)",
                [
                    Mark("joined", _HORIZONS, [value[f"{p} {m} {h}"] for h in _HORIZONS], m)
                    for m in _METHODS
                ],
                ylim=(-0.1, 1.03),
            )
            for p in self._preprocessings
        ]
        curves = [protocol.learning_curves(p, *nets) for p, nets in starts.items()]
        return Findings(
            [
                Table(
                    "eq-16", "How far the seeded net starts from its AR model, on [-1, 1].", bounds
                ),
                Table(
                    "r2",
                    "r² at each step alone, mean over seeds. A runaway net counts as -10.",
                    rows,
                ),
            ],
            [
                Figure(
                    "fig-8",
                    "Figs. 7 and 8. Compare the iterated nets under the two preprocessings.",
                    panels,
                    2,
                ),
                Figure(
                    "learning", "What the AR start buys, and how long the lead lasts.", curves, 2
                ),
            ],
            measured,
        )


def _worst_relative_error(slope: float) -> float:
    network, x = ARSeededNet(slope=slope)._network(1), np.linspace(-1, 1, 200)[:, None]
    return float(100 * np.abs(network(seeded_weights(network, np.ones(1)), x) / x - 1).max())
