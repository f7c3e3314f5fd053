"""The recurrent net that also reads its own past residuals."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from santafe.kernels.dense_codes import LOGISTIC
from santafe.methods.core.backtest import split_point
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.iteration import iterate_with_residuals
from santafe.methods.core.parameters import Count, Fraction, Positive, Whole
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Past, Training, Traits
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.training import Patterns, Schedule, Trial, train
from santafe.series import Array, lag_windows, window_ends

_MEMORY = 30  # Steps over which the residuals are built up before a forecast.


@dataclass(kw_only=True, eq=False)
class NARMANet(Forecaster):
    """A net on `p` values and `q` residuals (Drossu and Obradovic 1996, eq. 7).

    In training, the residuals at its inputs are those that it left in the epoch before.
    """

    p: Count = 8
    q: Count = 2
    hidden: Count = 8
    epochs: Count = 1000
    learning_rate: Positive = 0.01
    momentum: Fraction = 0.7
    holdout: Fraction = 0.2
    seed: Whole = 0

    preprocessing = Preprocessing(scale="peak")
    traits = Traits(seconds=1)

    network_: Network = field(init=False, repr=False)
    weights_: Array = field(init=False, repr=False)

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        net = models[0]
        learned = training.values[: split_point(training.values, net.holdout)]
        windows, targets = lag_windows(learned, net.p)
        times = window_ends(learned, net.p + 1) + net.q
        earlier = times[:, None] + np.arange(-net.q, 0)

        def with_residuals(epoch: int, outputs: Array) -> Array:
            residuals = np.zeros(len(learned) + net.q)
            if epoch > 0:
                residuals[times] = (targets - outputs)[:, 0]
            return np.hstack([windows, residuals[earlier]])

        network = Network.stacked(net.p + net.q, [net.hidden], LOGISTIC, direct=False)
        patterns = Patterns(with_residuals(0, targets), targets)
        starts = [network.random_weights(np.random.default_rng(model.seed)) for model in models]
        trials = [Trial(start, patterns, refresh=with_residuals) for start in starts]
        train(network, trials, Schedule(net.epochs, net.learning_rate, net.momentum))
        for model, trial in zip(models, trials, strict=True):
            model.network_ = network
            model.weights_ = trial.weights

    @property
    def min_history(self) -> int:
        return self.p + self.q

    @property
    def context(self) -> int:
        return self.p + _MEMORY

    def extend(self, past: Past, horizon: int) -> Array:
        return iterate_with_residuals(
            lambda inputs: self.network_(self.weights_, inputs)[:, 0],
            past.recent,
            horizon,
            self.p,
            self.q,
        )
