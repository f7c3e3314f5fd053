"""Is it more than linear noise seen through a curve? A test against surrogates."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from santafe.analysis.questions.estimate import Estimate
from santafe.analysis.questions.states import States
from santafe.analysis.questions.stationarity import normal_scores
from santafe.analysis.surrogates import surrogate
from santafe.methods.linear.ar import least_squares
from santafe.series import Array, spread_evenly

SURROGATES = 39
_ROUNDS = 20  # Of each surrogate. The statistic hardly depends on the spectrum's last detail.
_MOST_VALUES = 4000
_QUERIES = 600
_NEIGHBOURS = 8
_LINEAR_LAGS = 12
_VIEWS = (2, 1), (5, 3)  # The lags of a state, and the delays ahead: for maps, and for flows.
_LEAST_GAIN = 0.03  # Rounding and imperfect surrogates give up to so much.
_SURE_GAIN = 0.05
# Where a curve crowds the values together, noise on top of it scrambles their ranks. Local models
# gain from that too, but less than this.
_CLEAR_GAIN = 0.2
_CROWDED = 0.25  # Standard deviations that hold a fifth of the values. A Gaussian's take 0.5.


class SurrogateTest(NamedTuple):
    """Each figure is the error of a local model over that of a linear one."""

    series: float
    surrogates: Array
    is_crowded: bool

    @property
    def p(self) -> float:
        return float(1 + np.sum(self.surrogates <= self.series)) / (1 + len(self.surrogates))

    @property
    def gain(self) -> Estimate:
        """By what share the local model does better on the series than on the surrogates."""
        gains = 1 - self.series / self.surrogates
        return Estimate(float(np.median(gains)), float(gains.min()), float(gains.max()))

    @property
    def rejects(self) -> bool:
        return self.p < 0.05 and self.gain.value > _LEAST_GAIN

    @property
    def is_clear(self) -> bool:
        return self.rejects and self.gain.value > _CLEAR_GAIN

    @property
    def is_nonlinear(self) -> bool:
        return self.rejects and self.gain.value > (_CLEAR_GAIN if self.is_crowded else _SURE_GAIN)


def surrogate_test(series: Array, delay: int) -> SurrogateTest:
    states = States.of(normal_scores(series), delay).first(_MOST_VALUES)
    rng, known = np.random.default_rng(0), ~np.isnan(states.values)
    ratios = []
    for _ in range(SURROGATES):
        values = states.values.copy()  # A surrogate has the same gaps.
        values[known] = surrogate(values[known], rng, _ROUNDS)
        ratios.append(_local_over_linear(states._replace(values=values)))
    return SurrogateTest(_local_over_linear(states), np.array(ratios), _is_crowded(series))


def _is_crowded(series: Array) -> bool:
    ordered = np.sort(series[~np.isnan(series)])
    fifth = len(ordered) // 5
    return bool(np.min(ordered[fifth:] - ordered[:-fifth]) < _CROWDED * ordered.std())


def _local_over_linear(states: States) -> float:
    """What is left of a linear model's error, once the errors at similar states correct it."""
    span = states.lags_that_fit(_LINEAR_LAGS + _VIEWS[-1][1])
    times = states.times(span)
    past, targets = states.before(times, span), states.values[times, None]
    # Alternate stretches, so that a state's neighbours are not those next to it in time.
    is_library = np.arange(len(times)) * 8 // len(times) % 2 == 0
    queries = spread_evenly(np.flatnonzero(~is_library), _QUERIES)
    count = min(_NEIGHBOURS * states.stride, int(is_library.sum()))
    ratios = []
    for lags, ahead in _VIEWS:
        known = past[:, min(ahead, span) - 1 :]
        intercept, coefficients = least_squares(known, targets)
        errors = (targets - intercept - known @ coefficients)[:, 0]
        _, nearest = KDTree(known[is_library, :lags]).query(known[queries, :lags], count)
        left = errors[queries] - errors[is_library][nearest].mean(axis=1)
        ratios.append((np.std(left) + 1e-9) / (np.std(errors[queries]) + 1e-9))
    return float(min(ratios))
