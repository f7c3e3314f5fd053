"""A net that starts as an autoregression. Equation numbers: Drossu and Obradovic (1996)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from santafe.errors import require
from santafe.kernels.dense_codes import LOGISTIC
from santafe.methods.core.parameters import Count, Fraction, NonNegative, Positive
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Traits
from santafe.methods.linear.ar import Order, choose_order, least_squares
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.per_step import NetPerStep
from santafe.methods.networks.dense.training import Patterns, Schedule, Trial
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class ARSeededNet(NetPerStep):
    """The stochastic-prior net: p-p-1 for an AR(p) model, started from its coefficients.

    order: the number of inputs, or the criterion that chooses one up to `max_order`.
    start: "random" gives the paper's control, for which `hidden` may name other layers.
    slope: beta of the logistic units. A smaller one starts closer to the AR model.
    tolerance: errors below it are not corrected.
    scale: "peak" centres the values and scales them into [-1, 1], where eq. 16 holds. The paper
        names no such step: "none" leaves them as the transform and the differences give them.
    """

    order: Order = "aic"
    max_order: Count = 20
    start: Literal["ar", "random"] = "ar"
    hidden: tuple[Count, ...] | None = None
    slope: Positive = 1.0
    epochs: Count = 2000
    learning_rate: Positive = 0.01
    momentum: Fraction = 0.7
    tolerance: NonNegative = 0.02
    scale: Literal["peak", "none"] = "peak"

    traits = Traits(seconds=7)

    def describe(self) -> str:
        return f"order {self.lags_}" if isinstance(self.order, str) else ""

    @property
    def preprocessing(self) -> Preprocessing:
        return Preprocessing(self.transform, self.rate, self.difference, self.scale)

    def _patterns(self, series: Array, horizon: int) -> Patterns:
        order = choose_order(series, self.order, self.max_order)
        return Patterns(*self._examples(series, order, horizon))

    def _network(self, inputs: int) -> Network:
        require(self.start == "random" or not self.hidden, "Give `hidden` with start: random only.")
        hidden = self.hidden if self.hidden else (inputs,)
        return Network.stacked(inputs, hidden, LOGISTIC, direct=False, slope=self.slope)

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        if self.start == "random":
            weights = self.network_.random_weights(rng)
        else:
            intercept, coefficients = least_squares(*training)
            weights = seeded_weights(self.network_, coefficients[:, 0], intercept[0])
        # Each seed gets its own order of patterns: the last few leave their mark on the net.
        return Trial(weights, training.take(rng.permutation(len(training.inputs))))

    def _schedule(self) -> Schedule:
        return Schedule(self.epochs, self.learning_rate, self.momentum, tolerance=self.tolerance)


def seeded_weights(network: Network, coefficients: Array, intercept: float = 0.0) -> Array:
    """Eq. 16: each hidden unit passes one lag through the straight middle of its sigmoid."""
    weights = np.zeros(network.size)
    network.matrix(weights, 1, 0)[:] = np.eye(len(coefficients))
    network.matrix(weights, 2, 1)[:] = 4 / network.slope * coefficients
    network.biases(weights, 2)[:] = intercept - 2 / network.slope * coefficients.sum()
    return weights
