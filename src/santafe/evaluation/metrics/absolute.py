"""The metrics of absolute errors. They score a forecast's median, which minimises them."""

import numpy as np

from santafe.data.dataset import Dataset
from santafe.evaluation.forecasts import SeriesForecast, Undefined
from santafe.evaluation.metrics.base import StepMetric
from santafe.evaluation.truth import Truth
from santafe.series import Array


class ScaledError(StepMetric):
    """Mean absolute error over the training part's mean absolute one-step change. Like sMASE and
    sMAPE, it scores a method's median, which is its mean unless it has its own distribution.
    """

    is_error = True

    def scale(self, truth: Truth) -> float:
        return truth.naive_error(1)

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        if not (scale := self.scale(truth)):
            raise Undefined("the training values have no changes to divide by")
        return np.abs(truth.values - forecast.median) / scale


class SeasonalScaledError(ScaledError):
    """Seasonal MASE: mean absolute error over the training part's mean absolute change across one
    season of the calendar. Only a series with dates has it.
    """

    def applies_to(self, dataset: Dataset) -> bool:
        return bool(dataset.season)

    def scale(self, truth: Truth) -> float:
        return truth.naive_error(truth.season) if truth.season else 0.0


class SymmetricPercentageError(StepMetric):
    """Symmetric mean absolute percentage error: 200 times the mean of |truth - forecast| /
    (|truth| + |forecast|), so between 0 and 200.

    Forecasting 0 for 0 is no error.
    """

    is_error = True

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        sizes = np.abs(truth.values) + np.abs(forecast.median)
        return 200 * np.abs(truth.values - forecast.median) / np.where(sizes > 0, sizes, 1)
