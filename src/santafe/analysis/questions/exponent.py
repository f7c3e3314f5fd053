"""Is it chaotic? The largest Lyapunov exponent, from the slopes of nets along the series."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from santafe.analysis.questions.emulator import Emulator
from santafe.analysis.questions.estimate import Estimate
from santafe.analysis.questions.models import Models
from santafe.analysis.questions.states import States
from santafe.series import Array, runs, spread_evenly

_OVER_LINEAR = 0.6  # The most that a net's error may be of a linear model's,
_LARGEST_ERROR = 0.25  # and in standard deviations.
_LEAST_SPREAD = 0.3  # Of the held-out values. A flat end tests nothing.
_STEEPEST = 16  # Times the usual slope.
_SETTLING = 10  # Delays, in which a nudge turns into the direction that grows fastest.
_FEWEST_DELAYS = 100
_BLOCKS = 8
_FREE_RUNS, _FREE_DELAYS = 50, 100
# What all nets get wrong alike. Set by judgement, from their errors on the development systems.
_SHARED_DOUBT = 0.05  # As a share of the exponent,
_LEAST_DOUBT = 0.003  # and in nats a delay.
_NOISE_BIAS = 3  # Noise flattens the slopes: by up to so many times its share of the sd.


class Exponent(NamedTuple):
    estimate: Estimate  # In nats for each of the series' steps.
    growth: Array  # The log of a nudge's growth in each delay, shape (nets, delays).
    when_free: float  # The exponent when the nets run on their own output, with no noise.

    @property
    def holds_without_noise(self) -> bool:
        return self.estimate.value / 4 < self.when_free < 2 * self.estimate.value


def nets_forecast(models: Models) -> bool:
    """Whether they have learned enough for their slopes to be trusted."""
    limit = min(_OVER_LINEAR * models.error(models.linear), _LARGEST_ERROR)
    return models.error(models.nets[0]) < limit and models.spread > _LEAST_SPREAD


def has_jumps(models: Models) -> bool:
    """A net turns a jump, as in a sawtooth, into a steep slope. That would pass for chaos."""
    net, states = models.nets[0], models.states
    steepness = np.linalg.norm(net.slopes(states.before(states.times(net.lags), net.lags)), axis=1)
    return bool(np.quantile(steepness, 0.998) > _STEEPEST * np.median(steepness))


def largest_exponent(models: Models, noise: float) -> Exponent | None:
    """None if gaps leave too few states in a row."""
    states, span = models.imputed(), max(net.lags for net in models.nets)
    has_state = np.zeros(len(states.values), bool)
    has_state[states.times(span)] = True
    stretches = [np.arange(run.start, run.stop) for run in runs(has_state)]
    growth = np.array(
        [
            np.concatenate([_growth_along(net, states, times)[_SETTLING:] for times in stretches])
            for net in models.nets
        ]
    )
    if growth.shape[1] < _FEWEST_DELAYS:
        return None
    by_net = growth.mean(axis=1)
    by_block = [block.mean() for block in np.array_split(growth, _BLOCKS, axis=1)]
    value = np.median(by_net)
    from_data = stdtrit(_BLOCKS - 1, 0.975) * np.std(by_block, ddof=1) / np.sqrt(_BLOCKS)
    doubts = [from_data, np.ptp(by_net), _SHARED_DOUBT * value, _LEAST_DOUBT]
    below, above = np.linalg.norm(doubts), np.linalg.norm([*doubts, _NOISE_BIAS * noise * value])
    ends = np.array([value, value - below, value + above]) / states.delay
    when_free = np.median([_free_growth(net, states) for net in models.nets]) / states.delay
    return Exponent(Estimate(*ends.tolist()), growth, float(when_free))


def _growth_along(net: Emulator, states: States, times: Array) -> Array:
    """Each phase of the delay is a path of its own."""
    times = times[: len(times) // states.stride * states.stride]
    slopes = net.slopes(states.before(times, net.lags))
    return _growth(slopes.reshape(-1, states.stride, net.lags))


def _free_growth(net: Emulator, states: States) -> float:
    """The mean over the second half of many short runs, which are kept within the data's range."""
    state, slopes = states.before(spread_evenly(states.times(net.lags), _FREE_RUNS), net.lags), []
    lowest, highest = np.nanmin(states.values), np.nanmax(states.values)
    for _ in range(2 * _FREE_DELAYS):
        slopes.append(net.slopes(state))
        state = np.column_stack([net(state).clip(lowest, highest), state[:, :-1]])
    return float(_growth(np.array(slopes))[_FREE_DELAYS:].mean())


def _growth(slopes: Array) -> Array:
    """Carry a nudge through the Jacobians that slopes of shape (delays, paths, lags) make."""
    nudges, sizes = np.ones(slopes.shape[1:]), np.empty(slopes.shape[:2])
    for slope, size in zip(slopes, sizes, strict=True):
        nudges = np.column_stack([np.vecdot(slope, nudges), nudges[:, :-1]])
        size[:] = np.sqrt(np.vecdot(nudges, nudges)) + 1e-12
        nudges /= size[:, None]
    return np.log(sizes).mean(axis=1)
