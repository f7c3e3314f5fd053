from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from santafe.analysis.design import design_network
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.linear.ar import AR
from santafe.methods.networks.dense.seeded import ARSeededNet
from santafe.model.parameters import Count, Positive
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import DROSSU, Data, Models, Study
from santafe.studies.drossu import protocol
from santafe.studies.drossu.last_iterate import (
    HORIZON,
    r2_with_and_without_bias,
    training_tables,
    without_bias,
)

_METHODS = "AR", "seeded", "random"
_NO_LEARNING = 1e-30  # A rate must be positive.


@dataclass(kw_only=True)
class VideoTraffic(Study):
    """Figs. 3 to 5: video traffic (stand-in), one and ten frames ahead.

    The paper's trace is unpublished, so we test its conclusions on another one, the stand-in.
    AIC chooses the order on the first 1,000 frames, and the next 1,000 test. Forecasts are
    iterated. At a sampling rate of n, a model sees every n-th frame. The claims are judged at the
    paper's learning rate. A table adds a shorter training, whose learning rate is chosen on frames
    751 to 1,000.
    """

    section = DROSSU
    datasets = ("video",)
    effort = 30

    seeds: Count = 10
    epochs: Count = 4000
    max_order: Count = 40
    rates: tuple[Count, ...] = (1, 2, 5, 10)
    inputs: tuple[Count, ...] = (6, 12, 24, 40)
    hidden: tuple[tuple[Count, ...], ...] = ((6,), (48,), (12, 12))
    learning_rates: tuple[Positive, ...] = (0.01, 0.001, 0.0001)

    @property
    def _rates(self) -> list[int]:
        return sorted({1, *self.rates})

    @property
    def _architectures(self) -> dict[str, ARSeededNet]:
        """Rivals of the net that AR's order suggests: other inputs, then other hidden layers."""
        nets = [self._net(start="random", order=inputs) for inputs in self.inputs]
        nets += [self._net(start="random", hidden=layers) for layers in self.hidden]
        return {f"architecture {index}": net for index, net in enumerate(nets)}

    @property
    def _options(self) -> dict[str, Any]:
        return protocol.AS_PRINTED | {"epochs": self.epochs, "max_order": self.max_order}

    def _net(self, **changes: Any) -> ARSeededNet:
        return ARSeededNet(**self._options | changes)

    def fits(self) -> dict[str, Fit]:
        def fit(method: AR | ARSeededNet) -> Fit:
            return Fit("video", protocol.TRAIN, Recipe.of(method), range(self.seeds))

        fits = {label: fit(net) for label, net in self._architectures.items()}
        for rate in self._rates:
            linear = AR(rate=rate, max_order=self.max_order, **protocol.LOG_DIFFERENCED)
            starts = {f"seeded {rate}": {"start": "ar"}, f"random {rate}": {"start": "random"}}
            fits[f"AR {rate}"] = fit(linear)
            fits[f"nets {rate}"] = replace(fit(self._net(rate=rate)), variants=starts)
        return fits

    def run(self, data: Data, models: Models) -> Findings:
        x = data["video"].series
        # Pairs of a horizon and a sampling rate.
        settings = [(1, 1)] + [(HORIZON, rate) for rate in self._rates]
        r2 = {
            (method, horizon, rate): protocol.r2(models[f"{method} {rate}"], x, horizon)
            for horizon, rate in settings
            for method in _METHODS
        }
        centred = {rate: list(map(without_bias, models[f"seeded {rate}"])) for rate in self._rates}
        rows = [
            {"horizon": horizon, "rate": rate, "order": models[f"AR {rate}"][0].lags_}
            | {method: r2[method, horizon, rate].value for method in _METHODS}
            | {"seeded, without its bias": protocol.r2(centred[rate], x, horizon).value}
            for horizon, rate in settings
        ]
        best_rate = {
            method: max(self._rates, key=lambda rate: r2[method, HORIZON, rate].value)
            for method in _METHODS
        }
        untrained = self._net(epochs=1, learning_rate=_NO_LEARNING).fit(x[: protocol.TRAIN])

        def over_ar(horizon: int) -> Measured:
            null = protocol.r2_of(untrained, x, horizon)
            seeded = r2["seeded", horizon, 1].with_null(null, "the seeded net, untrained")
            return seeded.minus(r2["AR", horizon, 1].value)

        measured = {
            "order": Measured(rows[0]["order"]),
            "best rate": Measured(best_rate["AR"]),
            "net over AR 1": over_ar(1),
            "net over AR 10": over_ar(HORIZON),
            "seeded over random": r2["seeded", 1, 1].minus(r2["random", 1, 1].value),
            "head start": protocol.head_start(models["seeded 1"], models["random 1"]),
            "loss from AR's rate": Measured(
                r2["seeded", HORIZON, best_rate["seeded"]].value
                - r2["seeded", HORIZON, best_rate["AR"]].value
            ),
        }
        others = [models[label] for label in self._architectures]
        architectures = _architectures_table([models["random 1"], *others], x)
        if others:
            for horizon in (1, HORIZON):
                rivals = [row[f"step {horizon}"] for row in architectures.rows[1:]]
                lead = _over_best_other(r2["random", horizon, 1], rivals)
                measured[f"suggested over best other {horizon}"] = lead

        caption = "r² on the stand-in, median over seeds. A net that diverges counts as -10."
        tables = [
            Table("r2", caption, rows),
            architectures,
            *training_tables(models["seeded 1"], x, self.learning_rates),
            self._design_table(x[: protocol.TRAIN]),
        ]
        return Findings(tables, [self._figure(rows[1:], models)], measured)

    def _figure(self, by_rate: list[Row], models: Models) -> Figure:
        marks = [
            Mark("joined", self._rates, np.maximum([row[method] for row in by_rate], -1), method)
            for method in _METHODS
        ]
        axes = "sampling rate", "r² (-1 or less shown as -1)"
        panels = [
            Panel("ten frames ahead (stand-in)", *axes, marks),
            protocol.learning_curves("rate 1 (stand-in)", models["seeded 1"], models["random 1"]),
        ]
        caption = "Fig. 4, and learning curves. Do the nets favour the rate that AR does?"
        return Figure("fig-4", caption, panels, 2)

    def _design_table(self, training: Array) -> Table:
        design = design_network(training, HORIZON, **self._options)
        rows: list[Row] = [
            {
                "model": name,
                "transform": model.transform,
                "difference": model.difference,
                "rate": model.rate,
                "order": model.lags_,
                "r²": check.r2,
                "error mean": check.error_mean,
                "over random walk": check.random_walk_ratio,
                "lag-1 autocorrelation": check.autocorrelation[1],
            }
            for name, model, check in [
                ("AR", design.linear, design.linear_check),
                ("net", design.net, design.net_check),
            ]
        ]
        caption = (
            "The five-step procedure with the paper's preprocessing, ten frames ahead, on the "
            "stand-in's training part. One seed."
        )
        return Table("design", caption, rows)


def _over_best_other(suggested: Measured, others: list[float]) -> Measured:
    """The suggested net's lead in r² over the best other net. Its null suggests any net."""
    every = np.array([suggested.value, *others])
    leads = [r2 - np.delete(every, index).max() for index, r2 in enumerate(every)]
    return suggested.minus(max(others)).with_null(leads, "a random pick of architecture")


def _architectures_table(groups: list[list[ARSeededNet]], x: Array) -> Table:
    rows = [
        {"net": "-".join(str(layer.units) for layer in nets[0].network_.layers)}
        | r2_with_and_without_bias(nets, x)
        for nets in groups
    ]
    caption = "Figs. 3 and 5 (stand-in): r² from random starts. The first is the net AR suggests."
    return Table("architectures", caption, rows)
