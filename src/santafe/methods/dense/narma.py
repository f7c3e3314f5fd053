"""The recurrent net that also reads its own past residuals."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from santafe.kernels.dense_codes import LOGISTIC
from santafe.methods.backtest import split_point
from santafe.methods.base import Forecaster
from santafe.methods.dense.network import Network
from santafe.methods.dense.training import Patterns, Schedule, Trial, train
from santafe.methods.iteration import iterate_with_residuals
from santafe.methods.parameters import Count, Fraction, Positive, Whole
from santafe.methods.preprocessing import Preprocessing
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

    _error_bars = "holdout"

    network_: Network = field(init=False, repr=False)
    weights_: Array = field(init=False, repr=False)

    def _preprocessing(self) -> Preprocessing:
        return Preprocessing(scale="peak")

    @classmethod
    def _learn_together(cls, models: Sequence[Self], series: Array, horizon: int) -> None:
        net = models[0]
        training = series[: split_point(series, net.holdout)]
        windows, targets = lag_windows(training, net.p)
        times = window_ends(training, net.p + 1) + net.q
        earlier = times[:, None] + np.arange(-net.q, 0)

        def with_residuals(epoch: int, outputs: Array) -> Array:
            residuals = np.zeros(len(training) + net.q)
            residuals[times] = (targets - outputs)[:, 0] if epoch else 0
            return np.hstack([windows, residuals[earlier]])

        network = Network.stacked(net.p + net.q, [net.hidden], LOGISTIC, direct=False)
        patterns = Patterns(with_residuals(0, targets), targets)
        starts = [network.random_weights(np.random.default_rng(model.seed)) for model in models]
        trials = [Trial(start, patterns, refresh=with_residuals) for start in starts]
        train(network, trials, Schedule(net.epochs, net.learning_rate, net.momentum))
        for model, trial in zip(models, trials, strict=True):
            model.network_, model.weights_ = network, trial.weights

    @property
    def _needs(self) -> int:
        return self.p + self.q

    @property
    def _context(self) -> int:
        return self.p + _MEMORY

    def _extend(self, recent: Array, horizon: int) -> Array:
        return iterate_with_residuals(
            lambda inputs: self.network_(self.weights_, inputs)[:, 0],
            recent,
            horizon,
            self.p,
            self.q,
        )
