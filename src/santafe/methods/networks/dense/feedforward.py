"""The feedforward net of Weigend (1994): Fig. 12.6, Table 12.1 and section 5.4."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from santafe.errors import require
from santafe.kernels.dense_codes import LOGISTIC, TANH
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.networks.dense.early import dense_cost
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.per_step import NetPerStep
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial
from santafe.model.parameters import Count, NonNegative, Positive
from santafe.model.records import Training, Traits, Workload
from santafe.series import Array, lag_windows


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class FeedforwardNet(NetPerStep):
    """A net on lagged values, with direct linear connections from its inputs to its output.

    The three cases of Weigend's Table 12.1 are the iterated strategy, the same with `unroll`
    above 1, and the direct strategy.

    Parameters
    ----------
    seed : int, default=0
        Draws the starting weights and the input noise.
    lags : int, default=12
        The number of past values.
    hidden : tuple of int, default=(12,)
        The units in each hidden layer.
    activation : {"tanh", "logistic"}, default="tanh"
        Of the hidden units. The output is linear.
    direct_connections : bool, default=True
        Whether the inputs also feed the output.
    unroll : int, default=1
        In training, take the error after this many iterations. For the iterated strategy only,
        and without inputs.
    epochs : int, default=500
        The passes through the training patterns.
    learning_rate : float, default=0.005
        Of the update after each pattern.
    early_stopping : bool, default=True
        Keep the weights that do best on the hold-out.
    input_noise : float, default=0.0
        The sd of the noise that is added to the standardised inputs, anew in each epoch.
    weight_elimination : float, default=0.0
        The weight of the penalty of eq. 40, beside the summed half squared errors.
    weight_scale : float, default=1.0
        The w0 of eq. 40. Weights far above it all cost the same.
    desired_error : float or None, default=None
        A training error to hold, as a share of the variance. Given one, the penalty's weight
        adapts: it starts at `weight_elimination`, rises while the error is lower or still falling,
        and falls otherwise.
    penalty_step : float, default=0.002
        How much that weight rises in an epoch.
    bias_range : float, default=0.0
        The hidden units' biases start uniform within plus and minus this. At zero the units start
        in their linear range, as in the paper; near 1 they learn a lopsided shape sooner.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, Fig. 12.6 and sections 5.3 and 5.4.

    Examples
    --------
    The quadratic map takes 0.25 to 4 * 0.25 * (1 - 0.25).

    >>> from santafe.methods import FeedforwardNet
    >>> x = [0.3]
    >>> for _ in range(300):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> net = FeedforwardNet(lags=1, learning_rate=0.02).fit(x)
    >>> mean, sd = net.predict([[0.25]], horizon=1)
    >>> print(abs(mean[0, 0] - 0.75) < 0.03)
    True
    """

    lags: Count = 12
    hidden: tuple[Count, ...] = (12,)
    activation: Literal["tanh", "logistic"] = "tanh"
    direct_connections: bool = True
    unroll: Count = 1
    epochs: Count = 500
    learning_rate: Positive = 0.005
    early_stopping: bool = True
    input_noise: NonNegative = 0.0
    weight_elimination: NonNegative = 0.0
    weight_scale: Positive = 1.0
    desired_error: Positive | None = None
    penalty_step: Positive = 0.002
    bias_range: NonNegative = 0.0

    @property
    def traits(self) -> Traits:
        # Unrolled, the net would have to forecast its inputs too.
        return Traits(takes_inputs=self.unroll == 1, epochs_parameter="epochs", window=self.lags)

    def cost(self, work: Workload) -> float:
        passes = self.epochs * self.unroll * self._outputs(work)
        return dense_cost(self.build_network(self.lags * work.channels), passes, work)

    def _patterns(self, training: Training) -> Patterns:
        require(self.unroll == 1 or self.strategy == "iterated", "Only iterated nets unroll.")
        examples = self._examples(training, self.lags)
        if self.unroll == 1:
            return Patterns(*examples)
        windows, futures = lag_windows(training.values, self.lags, self.unroll)
        return Patterns(windows, futures[:, -1:])

    def build_network(self, inputs: int) -> Network:
        activation = TANH if self.activation == "tanh" else LOGISTIC
        return Network.stacked(inputs, self.hidden, activation, self.direct_connections)

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        def noisy(epoch: int, outputs: Array) -> Array:
            return training.inputs + self.input_noise * rng.standard_normal(training.inputs.shape)

        stop_early = self.early_stopping and len(held_out.inputs) > 0
        return Trial(
            self.network_.random_weights(rng, power=1, bias_range=self.bias_range),
            training,
            held_out if stop_early else None,
            refresh=noisy if self.input_noise else None,
        )

    def _schedule(self) -> Schedule:
        return Schedule(
            self.epochs,
            self.learning_rate / self.unroll,  # The copies' gradients add up.
            penalty=self.weight_elimination,
            desired_error=self.desired_error,
            penalty_step=self.penalty_step,
            weight_scale=self.weight_scale,
            copies=self.unroll,
        )
