"""The echo state network."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from santafe.errors import require
from santafe.methods.core.preprocessed import Preprocessed
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.model.parameters import Count, Positive, Whole
from santafe.model.records import Past, Training, Workload
from santafe.series import Array, segments


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class EchoStateNet(Preprocessed):
    """A random reservoir with a ridge readout. reservoirpy draws the one and fits the other.

    Parameters
    ----------
    units : int, default=200
        The size of the reservoir.
    spectral_radius : float, default=0.9
        The largest absolute eigenvalue of the recurrent weights. A larger one remembers longer.
    leak_rate : float, default=0.5
        The share of each unit's state that one step replaces.
    input_scaling : float, default=0.5
        The size of the weights from the standardised input.
    ridge : float, default=1e-6
        The weight of the readout's squared coefficients beside its summed squared errors.
    warmup : int, default=50
        The steps that the reservoir runs before its state is used.
    seed : int, default=0
        Draws the reservoir.

    References
    ----------
    Jaeger (2001).

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import EchoStateNet
    >>> wave = np.sin(0.3 * np.arange(320))
    >>> mean, sd = EchoStateNet(units=50).fit(wave[:300]).forecast(20)
    >>> print(np.abs(mean - wave[300:]).max() < 0.05)
    True
    """

    units: Count = 200
    spectral_radius: Positive = 0.9
    leak_rate: Positive = 0.5
    input_scaling: Positive = 0.5
    ridge: Positive = 1e-6
    warmup: Count = 50
    seed: Whole = 0

    def cost(self, work: Workload) -> float:
        learning = 0.01 + self.units**2 * 5e-7 + work.values * (1e-5 + self.units**2 * 2e-10)
        step = 2e-5 + work.origins * self.units * (6e-9 + self.units * 4e-11)
        return learning + (self.warmup * self.rate + work.horizon) * step

    def learn(self, training: Training) -> None:
        from reservoirpy.nodes import Ridge

        parts = [part for part in segments(training.values) if len(part) > self.warmup + 1]
        require(parts, f"The series is too short: the reservoir needs over {self.warmup} values.")
        self.recurrent_, self.input_, self.bias_ = _drawn_weights(
            self.units, self.spectral_radius, self.input_scaling, self.seed
        )
        states = np.vstack([self._states_along(part[:-1])[self.warmup - 1 :] for part in parts])
        targets = np.concatenate([part[self.warmup :] for part in parts])
        readout = Ridge(ridge=self.ridge)
        readout.fit(states, targets[:, None])
        self.readout_ = np.ravel(readout.Wout)
        self.offset_ = np.ravel(readout.bias)

    @property
    def min_history(self) -> int:
        return self.preprocessing.span(self.warmup // 2 + 1)

    @property
    def context(self) -> int:
        return self.warmup

    def extend(self, past: Past, horizon: int) -> Array:
        state = np.zeros((len(past.recent), self.units))
        path = np.hstack([past.recent, np.empty((len(past.recent), horizon))])
        for t in range(path.shape[1] - 1):
            state = self._advanced(state, np.outer(path[:, t], self.input_) + self.bias_)
            if t + 1 >= self.warmup:
                path[:, t + 1] = state @ self.readout_ + self.offset_
        return path[:, self.warmup :]

    def _states_along(self, values: Array) -> Array:
        """The state after each value, from rest."""
        from santafe.kernels.reservoir import states_along

        drives = np.outer(values, self.input_) + self.bias_
        return states_along(self.recurrent_, drives, self.leak_rate)

    def _advanced(self, state: Array, drive: Array) -> Array:
        """reservoirpy's step, but for any number of sequences at once."""
        from santafe.kernels.exponentials import tanh

        return state + self.leak_rate * (tanh(state @ self.recurrent_.T + drive) - state)


@lru_cache(maxsize=8)  # Tuning asks for the same ones again, and the radius is slow to find.
def _drawn_weights(
    units: int, spectral_radius: float, input_scaling: float, seed: int
) -> tuple[Array, Array, Array]:
    """The recurrent weights, those from the input, and the biases."""
    from reservoirpy.nodes import Reservoir

    reservoir = Reservoir(
        units,
        sr=spectral_radius,
        input_scaling=input_scaling,
        input_connectivity=1.0,
        bias=np.random.default_rng(seed).uniform(-0.5, 0.5, units),
        seed=seed,
    )
    reservoir.initialize(np.zeros((1, 1)))
    recurrent = reservoir.W.toarray() if hasattr(reservoir.W, "toarray") else reservoir.W
    return recurrent, np.ravel(reservoir.Win), reservoir.bias
