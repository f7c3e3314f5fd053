from dataclasses import dataclass
from typing import Any

import numpy as np

from santafe.analysis.design import design_network
from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.dense.seeded import ARSeededNet
from santafe.methods.linear import AR
from santafe.methods.parameters import Count
from santafe.methods.recipe import Fit, Recipe
from santafe.studies.base import DROSSU, Data, Models, Study
from santafe.studies.drossu import protocol

_METHODS, _HORIZON = ("AR", "seeded", "random"), 10


@dataclass(kw_only=True)
class VideoTraffic(Study):
    """Figs. 3 to 5: video traffic (stand-in), one and ten frames ahead.

    The paper's trace is unpublished, so only its conclusions can be tested, on another trace.
    AIC chooses the order on the first 1,000 frames, up to two cycles of frame types, and the
    next 1,000 test. Forecasts are iterated.
    """

    section = DROSSU
    datasets = ("video",)
    effort = 10

    seeds: Count = 10
    epochs: Count = 4000
    max_order: Count = 24
    rates: tuple[Count, ...] = (1, 2, 5, 10)

    @property
    def _rates(self) -> list[int]:
        return sorted({1, *self.rates})

    def fits(self) -> dict[str, Fit]:
        fits = {}
        for rate in self._rates:
            shared: dict[str, Any] = {
                "rate": rate,
                "max_order": self.max_order,
                **protocol.LOG_DIFFERENCED,
            }
            net: dict[str, Any] = shared | {"epochs": self.epochs, "holdout": 0}
            methods = AR(**shared), ARSeededNet(**net), ARSeededNet(start="random", **net)
            for name, method in zip(_METHODS, methods, strict=True):
                fits[f"{name} {rate}"] = Fit(
                    "video", protocol.TRAIN, Recipe.of(method), range(self.seeds)
                )
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["video"].series
        settings = [(1, 1), *((_HORIZON, rate) for rate in self._rates)]
        r2 = {
            (m, h, rate): protocol.r2(models[f"{m} {rate}"], x, h)
            for h, rate in settings
            for m in _METHODS
        }
        rows = [
            {"horizon": h, "rate": rate, "order": models[f"AR {rate}"][0].lags_}
            | {method: r2[method, h, rate].value for method in _METHODS}
            for h, rate in settings
        ]
        best = {m: max(rows[1:], key=lambda row: row[m]) for m in _METHODS}
        starts = models["seeded 1"], models["random 1"]

        def lead(first: str, second: str, horizon: int) -> Measured:
            ours, other = r2[first, horizon, 1], r2[second, horizon, 1].value
            return Measured(*((value or 0) - other for value in (ours.value, ours.low, ours.high)))

        measured = {
            "order": Measured(rows[0]["order"]),
            "best rate": Measured(best["AR"]["rate"]),
            "net over AR 1": lead("seeded", "AR", 1),
            "net over AR 10": lead("seeded", "AR", _HORIZON),
            "seeded over random": lead("seeded", "random", 1),
            "head start": protocol.head_start(*starts),
            "loss from AR's rate": Measured(best["seeded"]["seeded"] - best["AR"]["seeded"]),
        }
        options = {"epochs": self.epochs, "max_order": self.max_order}
        design = design_network(x[: protocol.TRAIN], _HORIZON, **options)
        designed = [
            {"model": name, "transform": model.transform, "difference": model.difference}
            | {
                "rate": model.rate,
                "order": model.lags_,
                "r²": check.r2,
                "error mean": check.error_mean,
            }
            | {
                "over random walk": check.random_walk_ratio,
                "lag-1 autocorrelation": check.autocorrelation[1],
            }
            for name, model, check in [
                ("AR", design.linear, design.linear_check),
                ("net", design.net, design.net_check),
            ]
        ]
        marks = [
            Mark("joined", self._rates, np.maximum([row[m] for row in rows[1:]], -1), m)
            for m in _METHODS
        ]
        panels = [
            Panel(
                "ten frames ahead (stand-in)", "sampling rate", "r² (-1 or less shown as -1)", marks
            ),
            protocol.learning_curves("rate 1 (stand-in)", *starts),
        ]
        return Findings(
            [
                Table(
                    "r2", "r² on the stand-in, mean over seeds. A runaway net counts as -10.", rows
                ),
                Table(
                    "design",
                    "The five-step procedure, ten frames ahead, on the stand-in's training part.",
                    designed,
                ),
            ],
            [
                Figure(
                    "fig-4",
                    "Fig. 4, and learning curves. Do the nets favour the rate that AR does?",
                    panels,
                    2,
                )
            ],
            measured,
        )
