"""How long a forecast stays close to the truth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from santafe.evaluation.forecasts import SeriesForecast, Undefined
from santafe.evaluation.metrics.base import StepMetric
from santafe.evaluation.truth import Truth
from santafe.model.parameters import Positive
from santafe.series import Array


@dataclass
class ValidPredictionTime(StepMetric):
    threshold: Positive = 0.5
    better = "higher"

    def __post_init__(self) -> None:
        self.meaning = (
            f"Valid prediction time: steps before the error first passes {self.threshold:g} "
            "standard deviations of the training part."
        )

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        if not truth.training_sd:
            raise Undefined("the training values never change")
        close = np.abs(truth.values - forecast.mean) <= self.threshold * truth.training_sd
        return np.logical_and.accumulate(close, axis=-1)

    def by_origin(self, truth: Truth, forecast: SeriesForecast, horizons: Sequence[int]) -> Array:
        return self.sums(truth, forecast, horizons)
