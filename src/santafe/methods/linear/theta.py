"""The Theta method."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from santafe.errors import require
from santafe.methods.baselines.season import describe_period, season_of
from santafe.methods.core.forecaster import Forecaster
from santafe.model.parameters import Count, Share
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.series import Array, segments, since_last_gap

# The smoothing constant's range is statsmodels'. Its error can have several minima, hence a grid.
_ALPHAS = np.geomspace(1e-4, 1 - 1e-4, 30)


@dataclass(kw_only=True, eq=False)
class Theta(Forecaster):
    """The Theta method: simple exponential smoothing, with half the slope of the trend as a drift.

    The smoothing constant and the slope are learned from the seasonally adjusted training part.
    A forecast reads the values since the last gap, at most as many as it learned from. If they hold
    two cycles, their season is taken out by classical decomposition and put back in the forecast:
    as factors if all of them are positive, and as terms otherwise.

    Parameters
    ----------
    period : int or None, default=None
        The length of the season, in steps, or 1 for none. None finds it in the training part.
    alpha : float or None, default=None
        The share of each error that goes to the level. None takes the best for one step ahead; far
        steps may want a smaller one.

    References
    ----------
    Assimakopoulos and Nikolopoulos (2000), The theta model: a decomposition approach to
    forecasting.

    Hyndman and Billah (2003), Unmasking the Theta method.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import Theta
    >>> Theta().fit(np.arange(0, 100, 2)).forecast(3).mean.round(2)
    array([ 99., 100., 101.])
    >>> quarters = np.tile([10, 20, 40, 30], 12) + np.random.default_rng(0).normal(0, 0.1, 48)
    >>> model = Theta().fit(quarters)
    >>> model.describe(), model.forecast(4).mean.round()
    ('period 4', array([10., 20., 40., 30.]))
    """

    period: Count | None = None
    alpha: Share | None = None

    preprocessing = Preprocessing(scale="none")  # Seasonal factors need the series' own zero.
    traits = Traits(sensitive=True, learns_in_order=True)

    period_: int = field(init=False, repr=False)
    window_: int = field(init=False, repr=False)
    alpha_: float = field(init=False, repr=False)
    slope_: float = field(init=False, repr=False)

    @property
    def context(self) -> int:
        return 2 * self.period_ if self.period_ > 1 else 1  # The least that is sound.

    def describe(self) -> str:
        return describe_period(self.period_) if self.period is None else ""

    def cost(self, work: Workload) -> float:
        finding = 0 if self.period else 0.005 + min(work.values, 5000) * 1.5e-5
        return finding + work.values * (1e-6 + work.origins * 3e-8) + work.origins * 2e-4

    def learn(self, training: Training) -> None:
        self.period_ = self.period or season_of(training)
        needed = 2 * self.period_
        stretches = [part for part in segments(training.values) if len(part) >= needed]
        require(stretches, f"The series is too short: this needs {needed} values in a row.")
        adjusted = [_season_of(part, self.period_).removed_from(part) for part in stretches]
        self.window_ = int(np.count_nonzero(~np.isnan(training.values)))
        self.alpha_ = self.alpha or _best_alpha(adjusted)
        self.slope_ = _common_slope(adjusted)

    def extend(self, past: Past, horizon: int) -> Array:
        return np.array([self._continue(history, horizon) for history in past.histories])

    def _continue(self, history: Array, horizon: int) -> Array:
        values = since_last_gap(history[-self.window_ :])
        season = _season_of(values, self.period_)
        level = _levels(season.removed_from(values), self.alpha_)[-1]
        # Hyndman and Billah's form. The smoothed level lags behind a trend by so many steps.
        lag = (1 - (1 - self.alpha_) ** len(values)) / self.alpha_
        ahead = np.arange(horizon)
        return season.put_on(level + self.slope_ / 2 * (ahead + lag), start=len(values))


class _Season(NamedTuple):
    """One cycle, from the phase of a stretch's first value on."""

    cycle: Array
    multiplies: bool

    def removed_from(self, values: Array) -> Array:
        season = self._along(0, len(values))
        return values / season if self.multiplies else values - season

    def put_on(self, values: Array, start: int) -> Array:
        season = self._along(start, len(values))
        return values * season if self.multiplies else values + season

    def _along(self, start: int, count: int) -> Array:
        return self.cycle[np.arange(start, start + count) % len(self.cycle)]


def _season_of(values: Array, period: int) -> _Season:
    """The season by classical decomposition. Fewer than two cycles get a flat one.

    statsmodels' `seasonal_decompose` gives the same, but is too slow to call at every origin.
    """
    if period == 1 or len(values) < 2 * period:
        return _Season(np.zeros(1), multiplies=False)
    multiplies = bool(values.min() > 0)
    remove = np.divide if multiplies else np.subtract
    # The trend is a centred mean over one cycle. For an even period, its two ends count half.
    window = np.convolve(np.ones(period), [1] if period % 2 else [0.5, 0.5]) / period
    times = np.arange(period // 2, len(values) - period // 2)
    detrended = remove(values[times], np.convolve(values, window, "valid"))
    phases = times % period
    cycle = np.bincount(phases, detrended) / np.bincount(phases)
    return _Season(remove(cycle, cycle.mean()), multiplies)


def _levels(values: Array, alpha: float) -> Array:
    """The smoothed level after each value. It starts at the first."""
    from scipy.signal import lfilter

    return values[0] + lfilter([alpha], [1, alpha - 1], values - values[0])


def _best_alpha(stretches: Sequence[Array]) -> float:
    """The smoothing constant with the least sum of squared one-step errors."""
    from scipy.optimize import minimize_scalar

    def squared_error(alpha: float) -> float:
        return sum(np.sum((part[1:] - _levels(part, alpha)[:-1]) ** 2) for part in stretches)

    best = int(np.argmin([squared_error(alpha) for alpha in _ALPHAS]))
    around = _ALPHAS[max(best - 1, 0) : best + 2]
    return float(minimize_scalar(squared_error, bounds=(around[0], around[-1])).x)


def _common_slope(stretches: Sequence[Array]) -> float:
    """The slope of parallel least-squares lines, one through each stretch."""
    times = np.concatenate([np.arange(len(part)) - (len(part) - 1) / 2 for part in stretches])
    values = np.concatenate([part - part.mean() for part in stretches])
    return float(times @ values / (times @ times))
