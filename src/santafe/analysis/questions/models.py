"""Models of the dynamics, which learn from the first three quarters and are judged on the last."""

from typing import NamedTuple

import numpy as np

from santafe.analysis.questions.emulator import JITTER, Emulator
from santafe.analysis.questions.states import States
from santafe.methods.linear.ar import least_squares
from santafe.series import Array, sd_of, spread_evenly, unbroken_length

# Lags and units. A long window averages the noise away; a short one is learned more easily.
_SHAPES = (3, 12), (6, 16), (9, 20), (12, 20), (16, 16), (22, 12)
_ROUNDS = 25, 50  # For all shapes, and then for the best.
_KEPT = 3
_MOST_EXAMPLES = 3000
_LONGEST_IMPUTED = 2  # Delays.


class Models(NamedTuple):
    states: States
    held_out: Array  # Times.
    linear: Emulator
    nets: list[Emulator]  # The best first.

    @classmethod
    def fit(cls, states: States, with_nets: bool) -> "Models":
        most = states.lags_that_fit(_SHAPES[-1][0])
        times = states.times(most)
        learned, held_out = np.split(times, [3 * len(times) // 4])
        past, targets = states.before(learned, most), states.values[learned]
        intercept, coefficients = least_squares(past, targets[:, None])
        linear = Emulator(np.append(coefficients, intercept), most, units=0)
        models = cls(states, held_out, linear, [])
        return models._replace(nets=models._best_nets()) if with_nets else models

    def errors(self, model: Emulator) -> Array:
        """One delay ahead, on the held-out values."""
        forecasts = model(self.states.before(self.held_out, model.lags))
        return self.states.values[self.held_out] - forecasts

    def error(self, model: Emulator) -> float:
        return float(np.abs(self.errors(model)).mean())

    @property
    def spread(self) -> float:
        """The held-out values' standard deviation."""
        return sd_of(self.states.values[self.held_out])

    @property
    def best(self) -> Emulator:
        return min([self.linear, *self.nets], key=self.error)

    def imputed(self) -> States:
        """With the best model's forecasts in the short gaps."""
        states, model = self.states._replace(values=self.states.values.copy()), self.best
        missing = np.isnan(states.values)
        since_known = unbroken_length(np.where(missing, 0.0, np.nan))
        is_short = since_known <= _LONGEST_IMPUTED * states.stride
        for time in np.flatnonzero(missing & is_short & ~states.breaks):
            if time >= model.lags * states.stride:
                states.values[time] = model(states.before(np.array([time]), model.lags))[0]
        return states

    def _best_nets(self) -> list[Emulator]:
        rng, states = np.random.default_rng(0), self.states
        jitter = JITTER * rng.standard_normal(len(states.values))
        noisy = states._replace(values=states.values + jitter)

        def learned(lags: int) -> Array:
            times = states.times(lags)
            return spread_evenly(times[times < self.held_out[0]], _MOST_EXAMPLES)

        def trained(net: Emulator, rounds: int) -> Emulator:
            times = learned(net.lags)
            return net.trained(noisy.before(times, net.lags), noisy.values[times], rounds)

        nets = []
        for lags, units in _SHAPES:
            lags = min(lags, self.linear.lags)
            net = Emulator.random(lags, units, len(learned(lags)), rng)
            nets.append(trained(net, _ROUNDS[0]))
        best = sorted(nets, key=self.error)[: _KEPT + 1]
        return sorted((trained(net, _ROUNDS[1]) for net in best), key=self.error)[:_KEPT]
