"""What is found out about the training part before any member is fitted."""

from dataclasses import dataclass

import numpy as np

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.seasons import FEWEST_CYCLES, find_seasons, in_phase
from santafe.model.records import Training
from santafe.series import Array, one_if_constant

MOST_VALUES = 100_000
_MOST_STEPS = 200  # That a backtest looks ahead.
_BACKTEST_SIZE = 10_000  # Origins times steps.
_FEWEST_BEFORE_ORIGIN = 4
_DELAYS_IN_SERIES = 80  # At least.
_NEW = 0.1  # The share of the variance by which a value must have moved on to say something new.


@dataclass(frozen=True, kw_only=True)
class Survey:
    series: Array
    count: int  # Of the values that are present.
    horizon: int
    folds: Folds
    periods: list[int]  # Of its seasons.
    trending: bool  # Its fifths differ so much that changes are the first thing to model.
    drifting: bool  # Its level moves enough for changes to be worth modelling too.

    @classmethod
    def of(cls, training: Training, seasonal: bool) -> "Survey":
        last = np.flatnonzero(~np.isnan(training.values))[-1]  # It may end in a gap.
        series = training.values[: last + 1][-MOST_VALUES:]
        count = int(np.isfinite(series).sum())
        steps = max(1, min(training.horizon, count // 10, _MOST_STEPS))
        origins = int(np.clip(_BACKTEST_SIZE // steps, 100, 2000))
        trending = _drift(series, parts=min(5, count)) > 0.4
        return cls(
            series=series,
            count=count,
            horizon=training.horizon,
            folds=Folds(series, steps, origins),
            periods=find_seasons(series, training.seasons) if seasonal else [],
            trending=trending,
            drifting=trending or _drift(series, np.clip(count // 100, min(5, count), 20)) > 0.2,
        )

    @property
    def floor(self) -> float:
        """The lowest value that may be forecast."""
        return 0.0 if np.nanmin(self.series) >= 0 else -np.inf

    @property
    def most_lags(self) -> int:
        """Of an ordinary autoregression."""
        return min(40, self.count // 8)

    @property
    def unbroken(self) -> Array:
        """The end of the series through which a season keeps its phase."""
        return in_phase(self.series)

    @property
    def fair_origins(self) -> Array:
        """Which of the folds' origins have enough values before them for every member."""
        fewest = max(FEWEST_CYCLES * max(self.periods, default=0), _FEWEST_BEFORE_ORIGIN)
        return self.folds.origins >= fewest

    def natural_delay(self) -> int:
        """The steps that the series takes to move on noticeably, beyond what its noise does."""
        variance = np.nanvar(self.series)
        first = _variogram(self.series, 1)
        delay = 1
        while (
            delay < self.count // _DELAYS_IN_SERIES
            and _variogram(self.series, delay + 1) - first < _NEW * variance
        ):
            delay += 1
        return delay


def _variogram(series: Array, lag: int) -> float:
    squares = (series[lag:] - series[:-lag]) ** 2
    return np.nansum(squares) / (2 * np.isfinite(squares).sum() + 1e-300)


def _drift(series: Array, parts: int) -> float:
    """The share of the variance that lies between this many stretches of the series."""
    values = series[~np.isnan(series)]
    levels = [part.mean() for part in np.array_split(values, parts)]
    return float(np.var(levels) / one_if_constant(values.var()))
