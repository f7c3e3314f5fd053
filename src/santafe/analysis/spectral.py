"""The autocorrelation and the spectrum: all that a linear model can know of a series."""

import numpy as np
from numpy.typing import ArrayLike

from santafe.series import Array, as_series, autocovariance, one_if_constant, segments


def autocorrelation(series: ArrayLike, lags: int) -> Array:
    """The correlation of a series with its own past.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    lags : int
        The greatest lag, in steps.

    Returns
    -------
    ndarray of shape (lags + 1,)
        At lags 0 to `lags`. Pairs of values with a gap between them are left out.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eq. 4.

    Examples
    --------
    >>> from santafe.analysis import autocorrelation
    >>> autocorrelation([1, -1] * 50, lags=2).round(2)
    array([ 1.  , -0.99,  0.98])
    """
    values = as_series(series)
    covariance = autocovariance(values - np.nanmean(values), lags)
    return covariance / one_if_constant(covariance[0])


def spectrum(series: ArrayLike, window: int = 512) -> tuple[Array, Array]:
    """Welch's estimate of the one-sided power density.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    window : int, default=512
        The length of the pieces whose periodograms are averaged, in steps. It is cut to half of
        the longest unbroken stretch.

    Returns
    -------
    frequencies : ndarray of shape (window // 2 + 1,)
        In cycles a step, from 0 to 0.5.
    power : ndarray of shape (window // 2 + 1,)
        The density, whose integral over the frequencies is the variance.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.analysis import spectrum
    >>> frequencies, power = spectrum(np.sin(2 * np.pi * np.arange(2000) / 8))
    >>> print(frequencies[power.argmax()])
    0.125
    """
    frequencies, power, _ = _welch(series, window)
    return frequencies, power


def linear_entropy_rate(series: ArrayLike, window: int = 128) -> float:
    """The entropy rate of the Gaussian process that has this series' spectrum.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    window : int, default=128
        The length of the pieces for the spectrum, in steps, as in `spectrum`.

    Returns
    -------
    float
        In bits a step. It depends on the series' units: doubling the values adds one bit.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eq. 46.

    Examples
    --------
    White noise of variance 1 has log2(2 pi e) / 2 = 2.05 bits a step.

    >>> import numpy as np
    >>> from santafe.analysis import linear_entropy_rate
    >>> noise = np.random.default_rng(0).standard_normal(10_000)
    >>> abs(linear_entropy_rate(noise) - 2.05) < 0.03
    True
    """
    from scipy.special import digamma

    _, power, periodograms = _welch(series, window)
    # Take off the known amount by which the log of an average of few periodograms is too low.
    bias = digamma(periodograms) - np.log(periodograms)
    log_power = np.log(power[1:-1] / 2).mean() - bias
    return float(0.5 * (np.log(2 * np.pi * np.e) + log_power) / np.log(2))


def _welch(series: ArrayLike, window: int) -> tuple[Array, Array, int]:
    """The frequencies, the power, and how many periodograms it is the average of."""
    from scipy.signal import welch

    values = as_series(series)
    parts = segments(values - np.nanmean(values))
    longest = max(len(part) for part in parts)
    window = min(window, max(longest // 2, 1))
    powers, counts = [], []
    for part in parts:
        if len(part) >= window:
            frequencies, power = welch(part, nperseg=window, detrend=False)
            powers.append(power)
            counts.append(2 * len(part) // window - 1)  # The windows overlap by half.
    return frequencies, np.average(powers, axis=0, weights=counts), sum(counts)
