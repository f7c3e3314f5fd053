"""The blend's variance: the members' own and a constant one, weighted to fit the backtests."""

from dataclasses import dataclass

import numpy as np

from santafe.methods.auto.weights import bands
from santafe.protocol.backtest import rms_by_step
from santafe.series import Array

_LOCAL_SHARES = np.array([0, 0.25, 0.5, 0.75, 0.9, 0.97, 0.99, 0.997])
_FEWEST_ORIGINS = 100  # From which the backtests alone decide.
_PRIOR_SIZE = 2.5  # Without a backtest, errors are taken to have this many times the own variance.
_PRIOR_WORTH = 15  # In independent errors.
_LARGEST_SIZE = 25
_MEMORY = 0.75  # Of the trailing average over the steps.


@dataclass
class ErrorBars:
    """Each array has an entry for each backtested step, and later steps use the last."""

    local: Array  # The variance is `local` times the members' own, plus `constant`.
    constant: Array
    evens: bool = True  # Whether the own variance is first evened out over the steps.

    def __call__(self, variance: Array) -> Array:
        """From the members' own variance, shape (origins, steps)."""
        rows = np.arange(variance.shape[1]).clip(max=len(self.local) - 1)
        if self.evens:
            variance = _evened(variance)
        # Past the last step, the constant part grows as the members' own variance does.
        growth = np.maximum(variance / (variance[:, rows] + 1e-300), 1)
        return self.local[rows] * variance + self.constant[rows] * growth

    @classmethod
    def fit(cls, misses: Array, variance: Array, may_be_local: bool) -> "ErrorBars":
        """From backtests of shape (origins, steps)."""
        if len(misses) < _FEWEST_ORIGINS:
            return cls._from_few(misses, variance)
        # Scale the squared errors and the variances to a mean of one, so that steps can be pooled.
        variance = _evened(variance)
        mean_variance = variance.mean(axis=0) + 1e-300
        mean_square = rms_by_step(misses) ** 2
        mean_square = np.where(mean_square > 0, mean_square, mean_variance)
        squares, shape = misses**2 / mean_square, variance / mean_variance
        shares = _LOCAL_SHARES if may_be_local else _LOCAL_SHARES[:1]
        local, constant = np.empty((2, misses.shape[1]))
        for band in bands(len(local)):
            known = ~np.isnan(misses[:, band])
            local[band], constant[band] = _calibrate(
                squares[:, band][known], shape[:, band][known], shares
            )
        return cls(local * mean_square / mean_variance, constant * mean_square)

    @classmethod
    def _from_few(cls, misses: Array, variance: Array) -> "ErrorBars":
        """The members' own variance, times a size between a prior and what the backtests show."""
        origins, steps = misses.shape
        sizes = rms_by_step((misses / np.sqrt(variance + 1e-300)).clip(-1e100, 1e100)) ** 2
        independent = origins / np.arange(1, steps + 1)
        trust = independent / (independent + _PRIOR_WORTH)
        sizes = np.nan_to_num(sizes, nan=_PRIOR_SIZE).clip(max=_LARGEST_SIZE)
        return cls(trust * sizes + (1 - trust) * _PRIOR_SIZE, np.zeros(steps), evens=False)


def _evened(variance: Array) -> Array:
    """Halfway to its trailing average: paths that have parted may cross by chance at some step."""
    trailing = variance.copy()
    for step in range(1, variance.shape[1]):
        trailing[:, step] += _MEMORY * (trailing[:, step - 1] - variance[:, step])
    return (variance + trailing) / 2


def _calibrate(squares: Array, shape: Array, shares: Array) -> tuple[float, float]:
    """How much of the members' own variance, and how much of a constant one, fits the errors."""
    if not squares.any():
        return 0, 1
    options = shares[:, None] * shape + 1 - shares[:, None]
    sizes = (squares / options).mean(axis=1)
    best = np.argmin(np.log(sizes) + np.log(options).mean(axis=1))  # The Gaussian likelihood.
    # Go halfway to the size that covers 95%: with heavy tails the likeliest covers too much.
    covering = np.quantile(squares / options[best], 0.95) / 1.96**2
    size = np.sqrt(sizes[best] * np.clip(covering, sizes[best] / 25, 4 * sizes[best]))
    return size * shares[best], size * (1 - shares[best])
