"""Exponential smoothing."""

import warnings
from dataclasses import dataclass

import numpy as np

from santafe.errors import require
from santafe.methods.base import Forecaster
from santafe.methods.parameters import Count
from santafe.series import Array, segments


@dataclass(kw_only=True, eq=False)
class ExponentialSmoothing(Forecaster):
    """Holt-Winters smoothing, fitted by statsmodels on the longest unbroken stretch.

    trend: add a damped trend.
    period: the length of an additive season, or 1 for none.
    """

    trend: bool = False
    period: Count = 1

    def _learn(self, series: Array, horizon: int) -> None:
        from statsmodels.tsa.holtwinters import ExponentialSmoothing as HoltWinters

        longest, seasonal = max(segments(series), key=len), self.period > 1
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
    def _context(self) -> int:
        return self.period * max(10, 300 // self.period)

    def _extend(self, recent: Array, horizon: int) -> Array:
        alpha, beta, gamma, phi = self.constants_
        level, slope = recent.mean(axis=1), np.zeros(len(recent))
        season = recent.reshape(len(recent), -1, self.period).mean(axis=1) - level[:, None]
        for t, value in enumerate(recent.T):
            error = value - level - phi * slope - season[:, t % self.period]
            level, slope = level + phi * slope + alpha * error, phi * slope + alpha * beta * error
            season[:, t % self.period] += gamma * error
        steps = np.arange(horizon)
        trend = np.outer(slope, np.cumsum(phi ** (steps + 1)))
        return level[:, None] + trend + season[:, steps % self.period]
