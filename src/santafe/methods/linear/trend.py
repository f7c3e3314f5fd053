"""Three kinds of exponential smoothing, which estimate all that they need from each history."""

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from santafe.distributions.gaussian import Forecast
from santafe.errors import require
from santafe.methods.core.forecaster import Forecaster
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.model.stationarity import fastest_pace
from santafe.protocol.guard import size_of
from santafe.series import Array, in_phase

_SHARPNESS = 2.0  # A kind's share is its squared error to the power of minus this.
_LARGEST_LOG = 300  # Beyond, a square would overflow.
_WINDOW = 200  # Of the values that are smoothed.
_ALPHAS = (0.03, 0.12, 0.3, 0.5, 0.75, 1.0)


class _Smoothers(NamedTuple):
    """Holt's method, with each field an array over the candidates."""

    kind: Array  # Candidates of one kind are averaged by their likelihood, and give one forecast.
    alpha: Array  # The share of an error that goes to the level.
    beta: Array  # The share of that which goes to the slope.
    damping: Array
    drift: Array  # The share of the least-squares slope that is added at every step.


_THETA = [(0, alpha, 0, 0, 0.5) for alpha in _ALPHAS]
_DRIFT = [(1, alpha, 0, 0, 1) for alpha in _ALPHAS]
_DAMPED = [
    (2, *constants, 0) for constants in itertools.product(_ALPHAS, (0.04, 0.25), (0.8, 0.9, 0.98))
]
_SMOOTHERS = _Smoothers(*np.array(_THETA + _DRIFT + _DAMPED).T)


@dataclass(kw_only=True, eq=False)
class Trend(Forecaster):
    """The average of three smoothers: the Theta method, a steady drift and a damped trend.

    All three are fitted anew to the last 200 steps of each history, gaps included. Those with
    smaller one-step errors count more. It needs only a few values, and knows no season: for one,
    put it inside `Seasonal`.

    Parameters
    ----------
    exponential : bool, default=False
        Smooth the logarithms, for growth by a steady factor. The forecast is then the median.
        Values of zero or less count as gaps.

    References
    ----------
    Assimakopoulos and Nikolopoulos (2000), The theta model: a decomposition approach to
    forecasting.

    Gardner and McKenzie (1985), Forecasting trends in time series.

    Examples
    --------
    >>> from santafe.methods import Trend
    >>> Trend().fit([10, 20, 30, 40, 50, 60]).forecast(2).mean.round()
    array([70., 80.])
    >>> Trend(exponential=True).fit([1, 2, 4, 8, 16, 32]).forecast(2).mean.round()
    array([ 64., 128.])
    """

    exponential: bool = False

    preprocessing = Preprocessing(scale="none")  # Logarithms need the series' own zero.
    traits = Traits(own_error_bars=True, reads_gaps=True)

    def cost(self, work: Workload) -> float:
        return min(work.values, _WINDOW) * (2e-5 + work.origins * 3e-7)

    def learn(self, training: Training) -> None:
        logs_or_values = self._smoothable(training.values)
        require(np.isfinite(logs_or_values).any(), "Exponential growth needs values above zero.")
        self.centre_, self.size_ = np.nanmean(logs_or_values), size_of(logs_or_values)

    def extend(self, past: Past, horizon: int) -> Forecast:
        tails = [in_phase(history[-_WINDOW:]) for history in past.histories]
        recent = np.full((len(tails), max(map(len, tails))), np.nan)
        for row, tail in zip(recent, tails, strict=True):
            row[-len(tail) :] = tail
        recent = (self._smoothable(recent) - self.centre_) / self.size_
        recent[np.isnan(recent).all(axis=1), -1] = 0  # A history with no value above zero.
        mean, sd = _smoothed(recent, horizon)
        furthest = np.outer(list(map(fastest_pace, recent)), np.arange(1, horizon + 1))
        low, high = (end(recent, axis=1, keepdims=True) for end in (np.nanmin, np.nanmax))
        mean = mean.clip(low - furthest, high + furthest)
        mean, sd = self.centre_ + self.size_ * mean, self.size_ * sd
        if not self.exponential:
            return Forecast(mean, sd)
        median = np.exp(mean.clip(max=_LARGEST_LOG))
        return Forecast(median, median * sd)

    def _smoothable(self, values: Array) -> Array:
        return np.log(np.where(values > 0, values, np.nan)) if self.exponential else values


def _smoothed(recent: Array, horizon: int) -> Forecast:
    """Run every smoother along rows of shape (origins, values), and mix the three kinds."""
    kind, alpha, beta, damping, share_of_slope = _SMOOTHERS
    counts = (~np.isnan(recent)).sum(axis=1, keepdims=True)
    drift = share_of_slope * _slopes(recent)
    level, slope, squares = _filtered(recent, drift)

    steps = np.arange(1, horizon + 1)
    damped = np.cumsum(damping[:, None] ** steps, axis=1)
    # How much of one error is still felt at each later step, and of the error in a fitted slope.
    felt = alpha[:, None] * (1 + beta[:, None] * damped[:, :-1])
    growth = 1 + np.pad(np.cumsum(felt**2, axis=1), [(0, 0), (1, 0)])
    slope_doubt = (alpha[:, None] * steps) ** 2

    errors = np.maximum(counts - 2, 1)
    variance = np.where(counts > 3, squares / errors, 1) + 1e-300  # Else the series' own.
    means, variances, fits = [], [], []
    for alike in (kind == number for number in np.unique(kind)):
        least = variance[:, alike].min(axis=1, keepdims=True)
        weights = (least / variance[:, alike]) ** (errors / 2)
        weights /= weights.sum(axis=1, keepdims=True)
        start = np.vecdot(weights, level[:, alike])[:, None]
        rise = np.vecdot(weights, drift[:, alike])[:, None] * steps
        means.append(start + rise + (weights * slope[:, alike]) @ damped[alike])
        shocks = weights * variance[:, alike]
        variances.append(shocks @ growth[alike] + shocks @ slope_doubt[alike] / counts)
        fits.append(least)
    shares = (np.min(fits, axis=0) / fits) ** _SHARPNESS
    shares /= shares.sum(axis=0)
    mean = (shares * means).sum(axis=0)
    return Forecast(mean, np.sqrt((shares * (variances + (means - mean) ** 2)).sum(axis=0)))


def _filtered(recent: Array, drift: Array) -> tuple[Array, Array, Array]:
    """The last level and slope, and the sum of squared errors: shape (origins, smoothers)."""
    _, alpha, beta, damping, _ = _SMOOTHERS
    known = ~np.isnan(recent)
    seen = known.cumsum(axis=1) * known
    # By the count of values seen. At first the gains are those of a least-squares fit to them all,
    # so no starting values need to be guessed. A missing value counts 0, and has no gain.
    count = np.arange(1, seen.max() + 1)[:, None]
    of_line = 2 * (2 * count - 1) / (count * (count + 1))
    level_gains = np.maximum(alpha, np.where(damping > 0, of_line, 1 / count))
    slope_gains = np.maximum(alpha * beta, 6 / ((count + 2) * (count + 3))) * (count > 1)
    level_gains, slope_gains = np.pad([level_gains, slope_gains], [(0, 0), (1, 0), (0, 0)])

    level, slope, squares = np.zeros((3, *drift.shape))
    for values, number in zip(np.nan_to_num(recent).T, seen.T, strict=True):
        slope *= damping
        level += slope + drift
        error = values[:, None] - level
        level += level_gains[number] * error
        slope += slope_gains[number] * error
        squares += error**2 * (number > 2)[:, None]
    return level, slope, squares


def _slopes(recent: Array) -> Array:
    """Of each row's least-squares line, shape (origins, 1)."""
    times = np.where(np.isnan(recent), np.nan, np.arange(recent.shape[1]))
    times -= np.nanmean(times, axis=1, keepdims=True)
    spread = np.nansum(times**2, axis=1, keepdims=True)
    return np.nansum(times * recent, axis=1, keepdims=True) / np.maximum(spread, 0.5)
