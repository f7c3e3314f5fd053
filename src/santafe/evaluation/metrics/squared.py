"""The metrics of squared errors. They score a forecast's mean."""

from collections.abc import Sequence

import numpy as np

from santafe.evaluation.forecasts import SeriesForecast
from santafe.evaluation.metrics.base import StepMetric
from santafe.evaluation.truth import Truth
from santafe.series import Array


class _SquaredError(StepMetric):
    is_error = True

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        return (truth.values - forecast.mean) ** 2


class RootMeanSquaredError(_SquaredError):
    """Root mean squared error, in the data's units."""

    def from_mean(self, mean_loss: Array) -> Array:
        return np.sqrt(mean_loss)


class NormalisedSquaredError(_SquaredError):
    """Mean squared error over the variance of the truth. Forecasting the truth's mean scores 1.

    It is Wan's eq. 17, and also called NMSE. The coefficient of determination is 1 minus it.
    """

    def by_origin(self, truth: Truth, forecast: SeriesForecast, horizons: Sequence[int]) -> Array:
        return super().by_origin(truth, forecast, horizons) / truth.variances(horizons)


class AverageRelativeVariance(NormalisedSquaredError):
    """Average relative variance: the sunspot literature's name for nSSE."""


def nsse(truth: Array, mean: Array) -> float:
    """The nSSE of all these values together."""
    # As forecasts of one step each, by one seed.
    values, means = (np.reshape(part, (-1, 1)) for part in np.broadcast_arrays(truth, mean))
    scored = Truth(values, values[:, 0]), SeriesForecast({"mean": means[None]})
    return float(NormalisedSquaredError().by_origin(*scored, [1]).mean())
