"""The recurrent net that also reads its own past residuals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from santafe.kernels.dense_codes import LOGISTIC
from santafe.methods.core.channels import InputForecast, examples
from santafe.methods.core.iteration import iterate_with_residuals
from santafe.methods.core.preprocessed import Preprocessed
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.networks.dense.early import (
    at_every_rate,
    dense_cost,
    train_and_stop_early,
    validation_rows,
)
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.training import train
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial
from santafe.model.parameters import Count, Fraction, Positive, Whole
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.protocol.backtest import split_point
from santafe.series import Array, width_of, window_ends

_MEMORY = 30  # Steps over which the residuals are built up before a forecast.

Refresh = Callable[[int, Array], Array]


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class NARMANet(Preprocessed):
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
    validation: Fraction = 0.0
    seed: Whole = 0

    traits = Traits(takes_inputs=True, epochs_parameter="epochs")

    network_: Network = field(init=False, repr=False)
    weights_: Array = field(init=False, repr=False)
    input_forecast_: InputForecast = field(init=False, repr=False)

    @property
    def preprocessing(self) -> Preprocessing:
        return Preprocessing(self.transform, self.rate, self.difference, "peak")

    def build_network(self, channels: int) -> Network:
        return Network.stacked(self.p * channels + self.q, [self.hidden], LOGISTIC, direct=False)

    def cost(self, work: Workload) -> float:
        steps = replace(work, horizon=work.horizon + _MEMORY * self.rate)
        refreshing = self.epochs * (2e-4 + work.values * self.p * 2e-8)
        return dense_cost(self.build_network(work.channels), self.epochs, steps) + refreshing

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

        def patterns_of(rows: Array | slice) -> tuple[Patterns, Refresh]:
            """These patterns without residuals, and what fills those in from their outputs."""
            taken = Patterns(windows, targets).take(rows)

            taken_times, taken_earlier = times[rows], earlier[rows]

            def last_residuals(epoch: int, outputs: Array) -> Array:
                residuals = np.zeros(len(learned) + net.q)
                if epoch > 0:
                    residuals[taken_times] = taken.targets[:, 0] - outputs[:, 0]
                return residuals.take(taken_earlier)

            inputs = np.hstack([taken.inputs, last_residuals(0, taken.targets)])
            return Patterns(inputs, taken.targets), last_residuals

        network = net.build_network(width_of(inputs))
        schedule = Schedule(net.epochs, net.learning_rate, net.momentum)
        starts = [network.random_weights(np.random.default_rng(model.seed)) for model in models]
        if net.validation:
            rows = validation_rows(len(windows), net.validation)
            (taught, refresh), (judged, refresh_judged) = patterns_of(~rows), patterns_of(rows)
            template = Trial(
                starts[0], taught, judged, refresh=refresh, refresh_validation=refresh_judged
            )
            trials = [
                trial for w in starts for trial in at_every_rate(replace(template, weights=w))
            ]
            trials = train_and_stop_early(network, trials, schedule)
        else:
            taught, refresh = patterns_of(slice(None))
            trials = [Trial(start, taught, refresh=refresh) for start in starts]
            train(network, trials, schedule)
        for model, trial in zip(models, trials, strict=True):
            model.network_ = network
            model.weights_ = trial.weights
            model.input_forecast_ = input_forecast

    @property
    def min_history(self) -> int:
        return self.preprocessing.span(self.p + self.q)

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
