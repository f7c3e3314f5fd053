"""The feedforward net of Weigend (1994): Fig. 12.6, Table 12.1 and section 5.4."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from santafe.errors import require
from santafe.kernels.dense_codes import LOGISTIC, TANH
from santafe.methods.core.parameters import Count, NonNegative, Positive
from santafe.methods.core.protocol import Traits
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.per_step import NetPerStep
from santafe.methods.networks.dense.training import Patterns, Schedule, Trial
from santafe.series import Array, lag_windows


@dataclass(kw_only=True, eq=False)
class FeedforwardNet(NetPerStep):
    """A net on lagged values, with direct linear connections from its inputs to its output.

    Those can be unstable, so forecasts stay within one training range of that range.

    strategy, unroll: the three cases of Table 12.1 are "iterated", "iterated" with the error
        taken after `unroll` iterations, and "direct".
    early_stopping: keep the weights that do best on the hold-out.
    input_noise: the sd of the noise added to the standardised inputs, anew in each epoch.
    weight_elimination, weight_scale: the weight of eq. 40 beside the summed half squared
        errors, and its w0.
    desired_error, penalty_step: given a training error to hold, as a share of the variance, that
        weight adapts. It starts at `weight_elimination`, rises by `penalty_step` an epoch while
        the error is lower or still falling, and falls otherwise.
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

    traits = Traits(seconds=1)
    _margin = 1.0

    def _patterns(self, series: Array, horizon: int) -> Patterns:
        require(self.unroll == 1 or self.strategy == "iterated", "Only iterated nets unroll.")
        examples = self._examples(series, self.lags, horizon)
        if self.unroll == 1:
            return Patterns(*examples)
        windows, futures = lag_windows(series, self.lags, self.unroll)
        return Patterns(windows, futures[:, -1:])

    def _network(self, inputs: int) -> Network:
        activation = TANH if self.activation == "tanh" else LOGISTIC
        return Network.stacked(inputs, self.hidden, activation, self.direct_connections)

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        def noisy(epoch: int, outputs: Array) -> Array:
            return training.inputs + self.input_noise * rng.standard_normal(training.inputs.shape)

        stop_early = self.early_stopping and len(held_out.inputs) > 0
        return Trial(
            self.network_.random_weights(rng, power=1),  # Small: the units start out linear.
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
