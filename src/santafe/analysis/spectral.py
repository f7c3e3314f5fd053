"""All that a linear model can know of a series."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from santafe.series import Array, as_series, autocovariance, one_if_constant, segments


def autocorrelation(series: ArrayLike, lags: int) -> Array:
    """Eq. 4 at lags 0 to `lags`."""
    values = as_series(series)
    covariance = autocovariance(values - np.nanmean(values), lags)
    return covariance / one_if_constant(covariance[0])


def spectrum(series: ArrayLike, window: int = 512) -> tuple[Array, Array]:
    """Frequencies in cycles a step, and Welch's estimate of the one-sided power density."""
    estimate = _welch(series, window)
    return estimate.frequencies, estimate.power


def linear_entropy_rate(series: ArrayLike, window: int = 128) -> float:
    """Eq. 46 in bits a step: the entropy rate of the Gaussian process with this spectrum."""
    from scipy.special import digamma

    estimate = _welch(series, window)
    # Take off the known amount by which the log of an average of few periodograms is too low.
    bias = digamma(estimate.periodograms) - np.log(estimate.periodograms)
    log_power = np.log(estimate.power[1:-1] / 2).mean() - bias
    return float(0.5 * (np.log(2 * np.pi * np.e) + log_power) / np.log(2))


@dataclass(frozen=True)
class _Estimate:
    frequencies: Array
    power: Array
    periodograms: int  # How many were averaged.


def _welch(series: ArrayLike, window: int) -> _Estimate:
    from scipy.signal import welch

    values = as_series(series)
    parts = segments(values - np.nanmean(values))
    longest = max(len(part) for part in parts)
    window = min(window, max(longest // 2, 1))
    powers = []
    counts = []
    for part in parts:
        if len(part) >= window:
            frequencies, power = welch(part, nperseg=window, detrend=False)
            powers.append(power)
            counts.append(2 * len(part) // window - 1)  # The windows overlap by half.
    return _Estimate(frequencies, np.average(powers, axis=0, weights=counts), sum(counts))
