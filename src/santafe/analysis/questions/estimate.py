"""A value with an interval."""

from typing import NamedTuple

import numpy as np

from santafe.evaluation.significance import bootstrap_weights, interval_quantiles
from santafe.series import Array, spread_evenly


class Estimate(NamedTuple):
    """A value and the ends of its interval, from `characterise`.

    Attributes
    ----------
    value, low, high : float

    Examples
    --------
    >>> from santafe.analysis import Estimate
    >>> Estimate(0.42, 0.39, 0.45).low > 0
    True
    """

    value: float
    low: float
    high: float


def scaled(estimate: Estimate, factor: float) -> Estimate:
    return Estimate(*(float(factor * each) for each in estimate))


def with_resamples(value: float, resampled: Array, count: int, overlap: int = 1) -> Estimate:
    """With a 95% interval, from the same statistic under `bootstrap_weights(count, overlap)`."""
    low, high = np.quantile(resampled, interval_quantiles(count, overlap))
    return Estimate(float(value), float(min(low, value)), float(max(high, value)))


def root_mean_square(errors: Array) -> Estimate:
    squares = spread_evenly(errors, 2000) ** 2
    resampled = np.sqrt(bootstrap_weights(len(squares), 1) @ squares)
    return with_resamples(np.sqrt(squares.mean()), resampled, len(squares))
