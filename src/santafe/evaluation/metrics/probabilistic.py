"""The metrics that score a forecast's distribution. Means alone have none of them."""

from functools import lru_cache

import numpy as np

from santafe.distributions.gaussian import Forecast
from santafe.evaluation.forecasts import SeriesForecast
from santafe.evaluation.metrics.base import StepMetric
from santafe.evaluation.truth import Truth
from santafe.series import Array

_DECILES = np.arange(1, 10) / 10


class GaussianLogScore(StepMetric):
    """Negative average log likelihood: how surprised a Gaussian with the forecast's mean and sd is
    by the truth, in nats. Being confidently wrong costs most. If the data are rounded, it takes the
    chance of the truth's rounding step, and else the density.
    """

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        return _gaussian_log_score(truth, forecast)


class LogScore(StepMetric):
    """The log score: nalL, but of the method's own distribution if it has one."""

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        if isinstance(forecast.distribution, Forecast):
            return _gaussian_log_score(truth, forecast)
        return forecast.distribution.log_score(truth.values, truth.step)


class RankedProbabilityScore(StepMetric):
    """Continuous ranked probability score, in the data's units: of the method's own distribution
    if it has one, and else of the Gaussian.
    """

    is_error = True

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        return forecast.distribution.crps(truth.values)


class Coverage(StepMetric):
    """The share of true values inside the 95% interval."""

    better = "nearer 0.95"

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        low, high = forecast.distribution.interval()
        return (low <= truth.values) & (truth.values <= high)


class Pinball(StepMetric):
    """The mean quantile loss over the levels 0.1 to 0.9, in the data's units."""

    is_error = True

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        distribution, total = forecast.distribution, np.zeros(forecast.mean.shape)
        for level in _DECILES:
            quantile = forecast.median if level == 0.5 else distribution.inverse_cdf(level)
            errors = truth.values - quantile
            total += errors * (level - (errors < 0))
        return total / len(_DECILES)


@lru_cache(maxsize=1)  # Most forecasts are Gaussian, and then nalL and logS both ask for it.
def _gaussian_log_score(truth: Truth, forecast: SeriesForecast) -> Array:
    return Forecast(forecast.mean, forecast.sd).log_score(truth.values, truth.step)
