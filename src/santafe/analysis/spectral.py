"""All that a linear model can know of a series."""

import numpy as np
from numpy.typing import ArrayLike

from santafe.series import Array, as_series, autocovariance, segments


def autocorrelation(series: ArrayLike, lags: int) -> Array:
    """Eq. 4 at lags 0 to `lags`."""
    values = as_series(series)
    covariance = autocovariance(values - np.nanmean(values), lags)
    return covariance / (covariance[0] or 1)


def spectrum(series: ArrayLike, window: int = 512) -> tuple[Array, Array]:
    """Frequencies in cycles a step, and Welch's estimate of the one-sided power density."""
    return _welch(series, window)[:2]


def linear_entropy_rate(series: ArrayLike, window: int = 128) -> float:
    """Eq. 46 in bits a step: the entropy rate of the Gaussian process with this spectrum."""
    from scipy.special import digamma

    _, power, averaged = _welch(series, window)
    # The log of an average of few periodograms is too low by a known amount.
    log_power = np.log(power[1:-1] / 2).mean() - (digamma(averaged) - np.log(averaged))
    return float(0.5 * (np.log(2 * np.pi * np.e) + log_power) / np.log(2))


def _welch(series: ArrayLike, window: int) -> tuple[Array, Array, int]:
    from scipy.signal import welch

    values = as_series(series)
    parts = segments(values - np.nanmean(values))
    window = min(window, max(map(len, parts)) // 2 or 1)
    parts = [part for part in parts if len(part) >= window]
    frequencies, powers = zip(
        *(welch(p, nperseg=window, detrend=False) for p in parts), strict=True
    )
    counts = [2 * len(part) // window - 1 for part in parts]
    return frequencies[0], np.average(powers, axis=0, weights=counts), sum(counts)
