"""Exponential smoothing."""

import warnings
from dataclasses import dataclass

import numpy as np

from santafe.errors import require
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.parameters import Count
from santafe.methods.core.protocol import Past, Training, Traits
from santafe.series import Array, segments


@dataclass(kw_only=True, eq=False)
class ExponentialSmoothing(Forecaster):
    """Holt-Winters smoothing, fitted by statsmodels on the longest unbroken stretch.

    Parameters
    ----------
    trend : bool, default=False
        Add a damped trend.
    period : int, default=1
        The length of an additive season, in steps, or 1 for none.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import ExponentialSmoothing
    >>> quarters = np.tile([10, 20, 40, 30], 12) + np.random.default_rng(0).normal(0, 0.1, 48)
    >>> ExponentialSmoothing(period=4).fit(quarters).forecast(4).mean.round()
    array([10., 20., 40., 30.])
    """

    trend: bool = False
    period: Count = 1

    traits = Traits(sensitive=True)

    def learn(self, training: Training) -> None:
        from statsmodels.tsa.holtwinters import ExponentialSmoothing as HoltWinters

        longest = max(segments(training.values), key=len)
        seasonal = self.period > 1
        require(len(longest) >= 10 + 2 * self.period, "The series is too short to smooth.")
        with warnings.catch_warnings(action="ignore"):  # About the optimiser's last iterations.
            fitted = HoltWinters(
                longest,
                trend="add" if self.trend else None,
                damped_trend=self.trend,
                seasonal="add" if seasonal else None,
                seasonal_periods=self.period if seasonal else None,
                initialization_method="heuristic",
            ).fit(use_brute=False)
        names = "smoothing_level", "smoothing_trend", "smoothing_seasonal", "damping_trend"
        self.constants_ = np.nan_to_num([fitted.params[name] for name in names])

    @property
    def min_history(self) -> int:
        return self.period + 1 if self.trend else self.period

    @property
    def context(self) -> int:
        return self.period * max(10, 300 // self.period)

    def extend(self, past: Past, horizon: int) -> Array:
        alpha, beta, gamma, phi = self.constants_
        known = _without_padding(past.recent)
        level, slope, season = self._starting_state(past.recent, known)
        for t, value in enumerate(past.recent.T):
            error = known[:, t] * (value - level - phi * slope - season[:, t % self.period])
            moving = known[:, t] * phi * slope
            level = level + moving + alpha * error
            slope = np.where(known[:, t], moving + alpha * beta * error, slope)
            season[:, t % self.period] += gamma * error
        steps = np.arange(horizon)
        trend = np.outer(slope, np.cumsum(phi ** (steps + 1)))
        return level[:, None] + trend + season[:, steps % self.period]

    def _starting_state(self, recent: Array, known: Array) -> tuple[Array, Array, Array]:
        """The level and slope just before each history begins, and its season, by least squares."""
        cycles = known.reshape(len(known), -1, self.period)
        times = known.cumsum(axis=1)

        def by_season(values: Array) -> Array:
            sums = (values * known).reshape(cycles.shape).sum(axis=1)
            return sums / np.maximum(cycles.sum(axis=1), 1)

        spread = known * (times - np.tile(by_season(times), cycles.shape[1]))
        slope = (spread * recent).sum(axis=1) / np.maximum((spread**2).sum(axis=1), 1)
        season = by_season(recent - slope[:, None] * times)
        level = season.sum(axis=1) / cycles.any(axis=1).sum(axis=1)
        if not self.trend:
            slope = np.zeros_like(slope)
        return level, slope, (season - level[:, None]) * cycles.any(axis=1)


def _without_padding(recent: Array) -> Array:
    """Which values are data. A short history comes padded with copies of its first value."""
    known = np.ones(recent.shape, bool)
    changes_so_far = (np.diff(recent) != 0).cumsum(axis=1)
    known[:, :-1] = changes_so_far > 0
    return known
