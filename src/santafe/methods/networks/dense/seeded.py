"""A net that starts as an autoregression. Equation numbers: Drossu and Obradovic (1996)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from santafe.errors import require
from santafe.kernels.dense_codes import LOGISTIC
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.linear.ar import Order, choose_order, least_squares
from santafe.methods.networks.dense.early import dense_cost
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.per_step import NetPerStep
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial
from santafe.model.parameters import Count, Fraction, NonNegative, Positive
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Training, Traits, Workload
from santafe.series import Array


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class ARSeededNet(NetPerStep):
    """The stochastic-prior net: p-p-1 for an AR(p) model, started from its coefficients.

    Parameters
    ----------
    seed : int, default=0
        Draws the order of the patterns, and the weights of a random start.
    order : int or {"aic", "fpe", "holdout"}, default="aic"
        The number of inputs, or the criterion that chooses it, as in `AR`.
    max_order : int, default=20
        The most inputs that a criterion may choose.
    start : {"ar", "random"}, default="ar"
        The starting weights: those of eq. 16, or the paper's random control.
    hidden : tuple of int or None, default=None
        The units in each hidden layer, for a random start only. None is one layer of p units.
    slope : float, default=1.0
        Beta of the logistic units. A smaller one starts closer to the AR model.
    epochs : int, default=2000
        The passes through the training patterns.
    learning_rate : float, default=0.01
        Of the update after each pattern.
    momentum : float, default=0.7
        The share of each update that is added to the next.
    tolerance : float, default=0.02
        Errors below it, in scaled units, are not corrected.
    scale : {"peak", "none"}, default="peak"
        "peak" centres the values and scales them into [-1, 1], where eq. 16 holds. The paper names
        no such step: "none" leaves them as the transform and the differences give them.

    References
    ----------
    Drossu and Obradovic (1996), Rapid design of neural networks for time series prediction.

    Examples
    --------
    It starts as an autoregression, so a few epochs are enough for a wave.

    >>> import numpy as np
    >>> from santafe.methods import ARSeededNet
    >>> wave = np.sin(0.5 * np.arange(203))
    >>> net = ARSeededNet(order=2, epochs=20).fit(wave[:200])
    >>> print(np.abs(net.forecast(3).mean - wave[200:]).max() < 0.1)
    True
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

    traits = Traits(takes_inputs=True, epochs_parameter="epochs")

    def describe(self) -> str:
        return f"order {self.lags_}" if isinstance(self.order, str) else ""

    @property
    def preprocessing(self) -> Preprocessing:
        return Preprocessing(self.transform, self.rate, self.difference, self.scale)

    def cost(self, work: Workload) -> float:
        order = self.max_order if isinstance(self.order, str) else self.order
        network = self.build_network(order * work.channels)
        return dense_cost(network, self.epochs * self._outputs(work), work)

    def _patterns(self, training: Training) -> Patterns:
        order = choose_order(training.values, self.order, self.max_order, training.inputs)
        return Patterns(*self._examples(training, order))

    def build_network(self, inputs: int) -> Network:
        require(self.start == "random" or not self.hidden, "Give `hidden` with start: random only.")
        hidden = self.hidden if self.hidden else (inputs,)
        return Network.stacked(inputs, hidden, LOGISTIC, direct=False, slope=self.slope)

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        if self.start == "random":
            # The paper starts them with "small random values", and counts biases as weights.
            weights = self.network_.random_weights(rng, bias_range=self.network_.inputs**-0.5)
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
