from dataclasses import dataclass

import numpy as np

from santafe.evaluation.significance import LEVEL, diebold_mariano, holm
from santafe.exhibits import Findings, Measured, Row, Table
from santafe.methods.core.parameters import Count
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.series import Array
from santafe.studies.base import BEYOND, Data, Models, Study
from santafe.studies.channels import channel_patterns, linear_forecast, standardised

_STOP_EARLY, _TRAIN, _LAGS, _STEPS = 13_600, 17_000, 16, (1, 4, 10)


@dataclass(kw_only=True)
class Breathing(Study):
    """Set B: does breathing help to forecast the heart rate?

    Direct forecasts from the last eight seconds of heart rate, with and without those of chest
    volume. The first half of the record trains, and the second tests.
    """

    section = BEYOND
    datasets = ("apnea",)
    effort = 8

    seeds: Count = 4
    epochs: Count = 40

    def run(self, data: Data, models: Models) -> Findings:
        rows: list[Row] = []
        for step in _STEPS:
            alone, helped = (
                self._losses(data["apnea"].values[:, :channels], step) for channels in (1, 2)
            )
            rows += [
                {"model": model, "steps ahead": step, "nSSE alone": alone[model].mean()}
                | {
                    "nSSE with breathing": helped[model].mean(),
                    "ratio": helped[model].mean() / alone[model].mean(),
                }
                | {"p": float(diebold_mariano(helped[model] - alone[model], step))}
                for model in alone
            ]
        for row, adjusted in zip(rows, holm(np.array([row["p"] for row in rows])), strict=True):
            row["p"] = float(adjusted)
        helps, hurts = (
            sum(r["p"] < LEVEL and (r["ratio"] < 1) == side for r in rows) for side in (True, False)
        )
        return Findings(
            [
                Table(
                    "breathing",
                    "A ratio under 1 means that breathing helps. p is Holm-adjusted.",
                    rows,
                )
            ],
            measured={"ratio": Measured.mean([row["ratio"] for row in rows])},
            reading=f"Of {len(rows)} comparisons, breathing helps significantly "
            f"in {helps} and hurts in {hurts}.",
        )

    def _losses(self, values: Array, step: int) -> dict[str, Array]:
        parts = np.split(values, [_STOP_EARLY, _TRAIN])
        training, held_out, test = standardised(
            *(channel_patterns(part, _LAGS, step) for part in parts)
        )
        nets = [
            FeedforwardNet(epochs=self.epochs, learning_rate=0.001, seed=s)
            for s in range(self.seeds)
        ]
        FeedforwardNet.train_on(nets, [(training, held_out)] * len(nets))
        forecasts = {
            "linear": [linear_forecast(training, held_out, test.inputs)],
            "net": [net.predict_windows(test.inputs) for net in nets],
        }
        return {
            model: np.mean((np.array(own) - test.targets) ** 2, axis=(0, 2)) / test.targets.var()
            for model, own in forecasts.items()
        }
