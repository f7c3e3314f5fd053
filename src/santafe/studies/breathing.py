from dataclasses import dataclass

import numpy as np

from santafe.evaluation.significance import LEVEL, diebold_mariano, holm
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.model.parameters import Count
from santafe.model.variants import seeded
from santafe.series import Array
from santafe.specs import Findings, Measured, Row, Table
from santafe.studies.base import Data, Models, Study
from santafe.studies.channels import channel_patterns, linear_forecast, net_forecasts, standardised

_TRAIN = 17_000
_STOP_EARLY = 13_600  # The training values from here on are held out, for early stopping.
_LAGS = 16
_STEPS = 1, 4, 10


@dataclass(kw_only=True)
class Breathing(Study):
    """Set B: does breathing help to forecast the heart rate?

    Direct forecasts from the last eight seconds of heart rate, with and without those of chest
    volume. The first half of the record trains, and the second tests.
    """

    datasets = ("apnea",)
    effort = 8

    seeds: Count = 4
    epochs: Count = 40

    def run(self, data: Data, models: Models) -> Findings:
        values = data["apnea"].values
        rows: list[Row] = []
        for step in _STEPS:
            alone = self._losses(values[:, :1], step)
            helped = self._losses(values[:, :2], step)
            rows += [
                {
                    "model": model,
                    "steps ahead": step,
                    "nSSE alone": alone[model].mean(),
                    "nSSE with breathing": helped[model].mean(),
                    "ratio": helped[model].mean() / alone[model].mean(),
                    "p": float(diebold_mariano(helped[model] - alone[model], step)),
                }
                for model in alone
            ]
        adjusted = holm(np.array([row["p"] for row in rows]))
        for row, p in zip(rows, adjusted, strict=True):
            row["p"] = float(p)
        helps = [row["ratio"] < 1 for row in rows if row["p"] < LEVEL]
        caption = "A ratio under 1 means that breathing helps. p is Holm-adjusted."
        return Findings(
            [Table("breathing", caption, rows)],
            measured={"ratio": Measured.mean([row["ratio"] for row in rows])},
            reading=f"Of {len(rows)} comparisons, breathing helps significantly "
            f"in {sum(helps)} and hurts in {len(helps) - sum(helps)}.",
        )

    def _losses(self, values: Array, step: int) -> dict[str, Array]:
        """Each model's squared error at each test origin, over the variance; mean of the seeds."""
        parts = np.split(values, [_STOP_EARLY, _TRAIN])
        split = standardised(*(channel_patterns(part, _LAGS, step) for part in parts))
        nets = seeded(FeedforwardNet(epochs=self.epochs, learning_rate=0.001), range(self.seeds))
        forecasts = {
            "linear": [linear_forecast(split)],
            "net": net_forecasts(nets, [split] * len(nets)),
        }
        truth = split.test.targets
        return {
            model: np.mean((np.array(by_seed) - truth) ** 2, axis=(0, 2)) / truth.var()
            for model, by_seed in forecasts.items()
        }
