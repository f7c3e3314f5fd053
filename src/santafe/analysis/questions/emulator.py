"""A small net that is fitted closely enough for its slopes to be those of the system."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, cho_solve

from santafe.series import Array

# Noise for the examples, in standard deviations. Without any, nothing would teach a net what
# happens beside the attractor.
JITTER = 0.007
_DECAY = 0.02  # Of the weights, in units of the mean squared error.
_EXAMPLES_PER_WEIGHT = 3


class Emulator(NamedTuple):
    """One layer of tanh units beside a linear model, as in Nychka and others (1992)."""

    weights: Array  # The units' input weights and biases; their output weights; the linear model.
    lags: int
    units: int

    @classmethod
    def random(
        cls, lags: int, most_units: int, examples: int, rng: np.random.Generator
    ) -> "Emulator":
        units = max(min(most_units, examples // (_EXAMPLES_PER_WEIGHT * (lags + 2))), 2)
        hidden = rng.standard_normal((lags + 1, units))
        hidden[:lags] *= 0.7 ** np.arange(lags)[:, None]  # Recent values matter most.
        rest = 0.01 * rng.standard_normal(units + lags + 1)
        return cls(np.concatenate([0.7 * hidden.ravel(), rest]), lags, units)

    def __call__(self, states: Array) -> Array:
        hidden, output, linear = self._layers
        return (
            np.tanh(states @ hidden[:-1] + hidden[-1]) @ output + states @ linear[:-1] + linear[-1]
        )

    def slopes(self, states: Array) -> Array:
        """The derivative of the forecast by each value of each state."""
        hidden, output, linear = self._layers
        activity = np.tanh(states @ hidden[:-1] + hidden[-1])
        return ((1 - activity**2) * output) @ hidden[:-1].T + linear[:-1]

    def trained(self, states: Array, targets: Array, rounds: int) -> "Emulator":
        """By Levenberg and Marquardt's method. scipy's takes ten times as long on this shape."""
        net, damping = self, 1.0
        errors = targets - net(states)
        for _ in range(rounds):
            gradients = net.gradients(states)
            decay = _DECAY * np.mean(errors**2)
            curvature = (gradients @ gradients.T).astype(float)
            downhill = gradients @ errors.astype(np.float32) - decay * net.weights
            loss = errors @ errors + decay * net.weights @ net.weights
            while (damping := 4 * damping) < 1e8:
                try:
                    factor = cho_factor(curvature + (damping + decay) * np.eye(len(downhill)))
                except LinAlgError:
                    continue
                trial = net._replace(weights=net.weights + cho_solve(factor, downhill))
                left = targets - trial(states)
                if left @ left + decay * trial.weights @ trial.weights < loss:
                    net, errors, damping = trial, left, damping / 12
                    break
            else:
                break
        return net

    def gradients(self, states: Array) -> Array:
        """The derivative of each forecast by each weight, shape (weights, states)."""
        hidden, output, _ = (layer.astype(np.float32) for layer in self._layers)
        inputs = np.vstack([states.T, np.ones(len(states))], dtype=np.float32)
        activity = np.tanh(hidden.T @ inputs)
        by_hidden = inputs[:, None] * ((1 - activity**2) * output[:, None])
        return np.vstack([by_hidden.reshape(-1, len(states)), activity, inputs])

    @property
    def _layers(self) -> tuple[Array, Array, Array]:
        size = (self.lags + 1) * self.units
        hidden = self.weights[:size].reshape(self.lags + 1, self.units)
        return hidden, self.weights[size : size + self.units], self.weights[size + self.units :]
