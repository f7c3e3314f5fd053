"""The net that predicts its own error bars (Weigend 1994, section 5.1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from santafe.distributions.mixture import Mixture
from santafe.kernels.dense_codes import GAUSSIAN, LINEAR, TANH, VARIANCE
from santafe.methods.core.channels import InputForecast, examples, normal_shocks
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.iteration import iterate_with_shocks
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.networks.dense.early import dense_cost
from santafe.methods.networks.dense.network import Layer, Network
from santafe.methods.networks.dense.training import train
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial
from santafe.model.parameters import Count, NonNegative, Positive, Whole
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.series import Array, join, upsampled_phases

# The full net's layers. Layer 0 is the input.
_MEAN_HIDDEN = 1
_VARIANCE_HIDDEN = 2
_MEAN = 3
_LOG_VARIANCE = 4

_PATHS = 32
_BLOWN_UP = 1.0  # Nats over a constant variance's cost. Such a net goes back to that variance.


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class ErrorBarNet(Forecaster):
    """A net with one output for the mean and one for the variance.

    Phase I trains the mean on one half of the patterns, phase II the variance on the other, and
    phase III both. Each phase keeps the weights that do best on the half that it does not learn
    from. Beyond one step, its distribution is that of paths sampled from the net's predictions.

    Parameters
    ----------
    lags : int, default=25
        The number of past values.
    hidden : int, default=12
        The hidden units for the mean.
    variance_hidden : int, default=30
        The hidden units for the variance.
    upsample : int, default=1
        How many Fourier-interpolated patterns stand for each real one.
    variance_floor : float, default=0.0
        The least variance that it may predict, in the series' units squared.
    epochs : int, default=300
        The most passes through the patterns in phase I.
    variance_epochs : int or None, default=None
        The most in each of phases II and III. None is ``epochs / upsample``, because upsampled
        halves are near twins and cannot show an overconfident variance.
    learning_rate : float, default=0.05
        Of the update after every 20 patterns. Each epoch shuffles the patterns in fixed fours.
    seed : int, default=0
        Draws the starting weights, the halves and the sampled paths.
    bias_range : float, default=0.0
        The hidden units' biases start uniform within plus and minus this. At zero the units start
        in their linear range, as in the paper; above 1 they learn a lopsided shape sooner.

    References
    ----------
    Nix and Weigend (1995), Local error bars for nonlinear regression and time series prediction.

    Weigend (1994), Time series analysis and prediction, section 5.1.

    Examples
    --------
    The noise is five times as large after a positive value.

    >>> import numpy as np
    >>> from santafe.methods import ErrorBarNet
    >>> x = [0.0]
    >>> for shock in np.random.default_rng(0).standard_normal(1000):
    ...     x.append(shock if x[-1] > 0 else 0.2 * shock)
    >>> mean, sd = ErrorBarNet(lags=1, epochs=100).fit(x).predict([[-0.5], [0.5]], horizon=1)
    >>> print(sd[0, 0] < 0.4, sd[1, 0] > 0.7)
    True True
    """

    lags: Count = 25
    hidden: Count = 12
    variance_hidden: Count = 30
    upsample: Count = 1
    variance_floor: NonNegative = 0.0
    epochs: Count = 300
    variance_epochs: Count | None = None
    learning_rate: Positive = 0.05
    difference: bool = False
    seed: Whole = 0
    bias_range: NonNegative = 0.0

    network_: Network = field(init=False, repr=False)
    weights_: Array = field(init=False, repr=False)
    before_phase_3_: Array = field(init=False, repr=False)
    floor_: float = field(init=False, repr=False)
    input_forecast_: InputForecast = field(init=False, repr=False)

    @property
    def traits(self) -> Traits:
        return Traits(
            takes_inputs=True, own_error_bars=True, epochs_parameter="epochs", window=self.lags
        )

    @property
    def preprocessing(self) -> Preprocessing:
        return Preprocessing(difference=self.difference)

    def cost(self, work: Workload) -> float:
        passes = (self.epochs / 4 + 2 * self._later_epochs) * self.upsample * 0.6
        paths = _PATHS if work.horizon > 1 else 1
        return dense_cost(self.build_network(self.lags * work.channels), passes, work, paths)

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        net = models[0]
        patterns = net._patterns(training)
        window = patterns.inputs.shape[1]
        assert training.preprocessing
        floor = max(net.variance_floor / training.preprocessing.spread_**2, 1e-8)
        schedule = Schedule(
            net.epochs, net.learning_rate, batch=20, variance_floor=floor, patience=50
        )
        rngs = [np.random.default_rng(model.seed) for model in models]

        # Phase I: the mean, from half A.
        plain = Network.stacked(window, [net.hidden], TANH, direct=False)
        first = []
        for rng in rngs:
            start = plain.random_weights(rng, power=1, bias_range=net.bias_range)
            half_a, half_b = _halves(patterns, rng)
            first.append(Trial(start, training=half_a, validation=half_b))
        train(plain, first, schedule)

        # Phase II: the variance, from half B, where the mean cannot have been overfitted.
        network = net.build_network(window)
        errors = [max(_validation_error(plain, trial), 2 * floor) for trial in first]
        second = []
        for trial, rng, error in zip(first, rngs, errors, strict=True):
            assert trial.validation is not None
            start = network.random_weights(rng, power=1, bias_range=net.bias_range)
            second.append(
                Trial(
                    _attach_variance(network, start, plain, trial.weights, error - floor),
                    training=_with_typical_error(trial.validation, error),
                    validation=_with_typical_error(trial.training, error),
                    rate_factors=np.array([0, 1, 0, 1]),  # The mean's layers are frozen.
                )
            )
        constant = [trial.weights for trial in second]
        train(network, second, replace(schedule, epochs=net._later_epochs, cost=VARIANCE))

        # Phase III: both, on new halves.
        third = []
        for trial, rng, error in zip(second, rngs, errors, strict=True):
            half_a, half_b = _halves(patterns, rng)
            # Slow the mean's layers: dividing by the variance makes their steps far larger.
            factors = np.array([error / 4, 1, error / 4, 1])
            third.append(Trial(trial.weights, half_a, half_b, rate_factors=factors))
        train(network, third, replace(schedule, epochs=net._later_epochs, cost=GAUSSIAN))
        for trial, start, error in zip(third, constant, errors, strict=True):
            if not trial.validation_cost < 0.5 * (1 + np.log(error)) + _BLOWN_UP:
                trial.weights = start

        input_forecast = InputForecast(training, net.lags)
        for model, earlier, trial in zip(models, second, third, strict=True):
            model.before_phase_3_ = earlier.weights  # Its mean is still that of phase I.
            model.network_ = network
            model.weights_ = trial.weights
            model.floor_ = floor
            model.input_forecast_ = input_forecast

    def _patterns(self, training: Training) -> Patterns:
        def upsampled(channel: Array) -> Array:
            return join(upsampled_phases(channel, self.upsample))

        inputs = training.inputs
        if inputs is not None:
            inputs = np.column_stack([upsampled(channel) for channel in inputs.T])
        return Patterns(*examples(upsampled(training.values), inputs, self.lags))

    @property
    def _later_epochs(self) -> int:
        """The most epochs for each of phases II and III."""
        if self.variance_epochs is None:
            return math.ceil(self.epochs / self.upsample)
        return self.variance_epochs

    def build_network(self, inputs: int) -> Network:
        """Fig. 12.9."""
        layers = [
            Layer(self.hidden, TANH, (0,)),
            Layer(self.variance_hidden, TANH, (0, _MEAN_HIDDEN)),
            Layer(1, LINEAR, (_MEAN_HIDDEN,)),
            Layer(1, LINEAR, (_VARIANCE_HIDDEN,)),
        ]
        return Network(inputs, layers, outputs=2)

    def _step(self, windows: Array) -> tuple[Array, Array]:
        mean, log_variance = self.network_(self.weights_, windows).T
        return mean, np.sqrt(np.exp(log_variance) + self.floor_)

    @property
    def context(self) -> int:
        return self.lags

    def extend(self, past: Past, horizon: int) -> Mixture:
        shocks = normal_shocks(self.seed, _PATHS, horizon)
        inputs = self.input_forecast_.sampled(past, horizon, _PATHS, self.seed)
        means, sds = iterate_with_shocks(self._step, past.recent, shocks, inputs)
        return Mixture.of_paths(means.swapaxes(1, 2), sds.swapaxes(1, 2))


def _halves(patterns: Patterns, rng: np.random.Generator) -> tuple[Patterns, Patterns]:
    order = rng.permutation(len(patterns.inputs))
    half = len(order) // 2
    return patterns.take(order[:half]), patterns.take(order[half : 2 * half])


def _validation_error(network: Network, trial: Trial) -> float:
    """A trained net's mean squared error on the half that it did not learn from."""
    assert trial.validation is not None
    inputs, targets = trial.validation
    return float(np.mean((network(trial.weights, inputs) - targets) ** 2))


def _with_typical_error(patterns: Patterns, error: float) -> Patterns:
    """Add the second column of targets, by which the cost of phase II scales its steps."""
    return Patterns(patterns.inputs, np.insert(patterns.targets, 1, error, axis=1))


def _attach_variance(
    network: Network, start: Array, plain: Network, trained: Array, variance: float
) -> Array:
    """The full net's weights: the trained mean, and a variance that starts out constant."""
    weights = start.copy()
    network.matrix(weights, _MEAN_HIDDEN, 0)[:] = plain.matrix(trained, 1, 0)
    network.biases(weights, _MEAN_HIDDEN)[:] = plain.biases(trained, 1)
    network.matrix(weights, _MEAN, _MEAN_HIDDEN)[:] = plain.matrix(trained, 2, 1)
    network.biases(weights, _MEAN)[:] = plain.biases(trained, 2)
    network.matrix(weights, _LOG_VARIANCE, _VARIANCE_HIDDEN)[:] = 0
    network.biases(weights, _LOG_VARIANCE)[:] = np.log(variance)
    return weights
