"""The recurrent net that also reads its own past residuals."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from santafe.kernels.dense_codes import LOGISTIC
from santafe.methods.core.backtest import split_point
from santafe.methods.core.channels import InputForecast, examples
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.iteration import iterate_with_residuals
from santafe.methods.core.parameters import Count, Fraction, Positive, Whole
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Past, Training, Traits
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.training import Patterns, Schedule, Trial, train
from santafe.series import Array, window_ends

_MEMORY = 30  # Steps over which the residuals are built up before a forecast.


@dataclass(kw_only=True, eq=False)
class NARMANet(Forecaster):
    """A recurrent net on past values and its own past residuals.

    In training, the residuals at its inputs are those that it left in the epoch before.

    Parameters
    ----------
    p : int, default=8
        The number of past values.
    q : int, default=2
        The number of past residuals.
    hidden : int, default=8
        The logistic units in its one hidden layer.
    epochs : int, default=1000
        The passes through the training patterns.
    learning_rate : float, default=0.01
        Of the update after each pattern.
    momentum : float, default=0.7
        The share of each update that is added to the next.
    holdout : float, default=0.2
        The share at the end of the training part that is kept for the error bars.
    seed : int, default=0
        Draws the starting weights.

    References
    ----------
    Drossu and Obradovic (1996), Rapid design of neural networks for time series prediction, eq. 7.

    Examples
    --------
    Each value is a new shock plus 0.8 of the last, so the one-step error is that of the shocks.

    >>> import numpy as np
    >>> from santafe.methods import NARMANet
    >>> shocks = np.random.default_rng(0).standard_normal(1001)
    >>> series = shocks[1:] + 0.8 * shocks[:-1]
    >>> mean, sd = NARMANet(p=1, q=1, epochs=100).fit(series).forecast(1)
    >>> print(sd[0] < 1.15 < series.std())
    True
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
    traits = Traits(takes_inputs=True, seconds=1)

    network_: Network = field(init=False, repr=False)
    weights_: Array = field(init=False, repr=False)
    input_forecast_: InputForecast = field(init=False, repr=False)

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        net = models[0]
        stop = split_point(training.values, net.holdout)
        learned = training.values[:stop]
        inputs = None if training.inputs is None else training.inputs[:stop]
        input_forecast = InputForecast(replace(training, values=learned, inputs=inputs), net.p)
        windows, targets = examples(learned, inputs, net.p)
        times = window_ends(learned, net.p + 1) + net.q
        earlier = times[:, None] + np.arange(-net.q, 0)

        def with_residuals(epoch: int, outputs: Array) -> Array:
            residuals = np.zeros(len(learned) + net.q)
            if epoch > 0:
                residuals[times] = (targets - outputs)[:, 0]
            return np.hstack([windows, residuals[earlier]])

        network = Network.stacked(windows.shape[1] + net.q, [net.hidden], LOGISTIC, direct=False)
        patterns = Patterns(with_residuals(0, targets), targets)
        starts = [network.random_weights(np.random.default_rng(model.seed)) for model in models]
        trials = [Trial(start, patterns, refresh=with_residuals) for start in starts]
        train(network, trials, Schedule(net.epochs, net.learning_rate, net.momentum))
        for model, trial in zip(models, trials, strict=True):
            model.network_ = network
            model.weights_ = trial.weights
            model.input_forecast_ = input_forecast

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
            self.input_forecast_(past, horizon),
        )
