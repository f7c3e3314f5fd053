"""Exponential smoothing."""

import warnings
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from santafe.errors import require
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.linear.filtering import Filter, forecasts, multiplying_by
from santafe.model.parameters import Count, Share
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.series import Array, segments

# Faint priors on the start, which decide only what a short history leaves open: a level explains
# its values first, then a season, and a slope last.
_SEASON_PRIOR = 1e-6
_SLOPE_PRIOR = 1e-3
_MOST_EVALUATIONS = 100_000  # A gradient takes one for each phase, so long seasons need many.
_EXACT = 1e-12  # A mean squared error, as a share of the variance.
_ROUNDING = 1e-8  # A fixed season has roots on the unit circle, give or take this much.


class Constants(NamedTuple):
    """The shares of an error that go to each part of the state, and the trend's damping."""

    level: float
    trend: float  # A share of what goes to the level.
    season: float
    damping: float  # 0 for no trend.


@dataclass(kw_only=True, eq=False)
class ExponentialSmoothing(Forecaster):
    """Holt-Winters smoothing, fitted by statsmodels on the longest unbroken stretch.

    A forecast smooths all values since the last gap, from the starting level, slope and season that
    fit them best. `describe` says if the search for the smoothing constants did not converge.

    Parameters
    ----------
    trend : bool, default=False
        Add a damped trend.
    period : int, default=1
        The length of an additive season, in steps, or 1 for none.
    alpha : float or None, default=None
        The share of each error that goes to the level. None takes the best for one step ahead; far
        steps may want a smaller one.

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
    alpha: Share | None = None

    traits = Traits(sensitive=True, learns_in_order=True)

    constants_: Constants = field(init=False, repr=False)
    filter_: Filter = field(init=False, repr=False)
    preprocessing_: Preprocessing = field(init=False, repr=False)
    converged_: bool = field(init=False, repr=False)

    @property
    def context(self) -> int:
        # The least that is sound. The filter reads all there is.
        return self.period + 1 if self.trend else self.period

    def describe(self) -> str:
        return "" if self.converged_ else "did not converge"

    def cost(self, work: Workload) -> float:
        unknowns = 2 + (3 if self.trend else 0) + (self.period + 1 if self.period > 1 else 0)
        return 0.008 + 20 * unknowns * (4e-5 + work.values * 2e-8) + work.origins * 1.5e-4

    def learn(self, training: Training) -> None:
        from statsmodels.tools.sm_exceptions import ConvergenceWarning
        from statsmodels.tsa.holtwinters import ExponentialSmoothing as HoltWinters

        longest = max(segments(training.values), key=len)
        seasonal = self.period > 1
        require(len(longest) >= 10 + 2 * self.period, "The series is too short to smooth.")
        model = HoltWinters(
            longest,
            trend="add" if self.trend else None,
            damped_trend=self.trend,
            seasonal="add" if seasonal else None,
            seasonal_periods=self.period if seasonal else None,
            initialization_method="estimated",
        )
        # `describe` passes the warning on. An exact fit makes statsmodels take the log of zero.
        with (
            warnings.catch_warnings(action="ignore", category=ConvergenceWarning),
            np.errstate(divide="ignore"),
        ):
            fitted = model.fit(
                smoothing_level=self.alpha,
                use_brute=False,
                method="L-BFGS-B",
                minimize_kwargs={"options": {"maxfun": _MOST_EVALUATIONS}},
            )
        # At an exact fit the search fails too, for there is nothing left to gain.
        self.converged_ = bool(fitted.mle_retvals.success or fitted.sse < _EXACT * len(longest))
        names = "smoothing_level", "smoothing_trend", "smoothing_seasonal", "damping_trend"
        self.constants_ = Constants(*np.nan_to_num([fitted.params[name] for name in names]))
        assert training.preprocessing
        self.preprocessing_ = training.preprocessing
        self.filter_ = smoothing_filter(self.constants_, self.period)

    def extend(self, past: Past, horizon: int) -> Array:
        return forecasts(self.filter_, past.histories, self.preprocessing_, horizon)


def smoothing_filter(constants: Constants, period: int) -> Filter:
    """Holt-Winters smoothing as a filter, whose unknown start is the level, season and slope."""
    # The change over a period has no level and no season; the second factor removes the slope.
    ar = np.convolve([1, *[0] * (period - 1), -1], [1, -constants.damping])

    # What a unit of each part of the state adds to the forecasts of the next steps.
    steps = np.arange(1, len(ar))
    level = np.ones(len(steps))
    season = steps[:, None] % period == np.arange(period)
    slope = np.cumsum(constants.damping**steps)

    # An error moves the state, and so the values that follow it.
    response = constants.level * (level + constants.trend * slope) + constants.season * season[:, 0]
    ma = np.convolve(ar, [1, *response])[: len(ar)]
    state = -multiplying_by(ar) @ np.column_stack([level, season, slope])
    prior = np.diag([0, *[_SEASON_PRIOR] * period, _SLOPE_PRIOR])
    return Filter.before_any_value(ar, _invertible(ma), state, prior)


def _invertible(ma: Array) -> Array:
    """The moving average with the same autocorrelations whose filter is stable.

    With both a trend and a season, some constants within the usual bounds make old errors weigh
    ever more. Mirroring their roots in the unit circle mends that.
    """
    roots = np.roots(ma)
    unstable = roots[np.abs(roots) > 1 + _ROUNDING]
    rest, _ = np.polydiv(ma, np.poly(unstable))
    return np.convolve(rest, np.poly(1 / unstable)).real
