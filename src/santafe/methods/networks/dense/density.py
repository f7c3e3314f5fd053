"""The net that predicts a whole distribution (Weigend 1994, section 5.2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from santafe.distributions.mixture import Mixture
from santafe.kernels.dense_codes import LINEAR, LOGISTIC, SOFTMAX
from santafe.methods.core.channels import InputForecast
from santafe.methods.core.forecaster import Forecaster, checked_histories
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.networks.dense.early import (
    at_every_rate,
    dense_cost,
    train_and_stop_early,
    validation_rows,
)
from santafe.methods.networks.dense.network import Layer, Network
from santafe.methods.networks.dense.training import train
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial
from santafe.methods.networks.stopping import RATE_FACTORS
from santafe.model.parameters import Count, Fraction, Positive, Whole, checked_horizon
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.series import Array, lag_windows, width_of, window_ends

_INPUT_PATHS = 16
_NARROWEST = 0.01  # Of a bin, in standard deviations of the series.


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class DensityNet(Forecaster):
    """A net from the fractionally binned past to a binned distribution of the next value.

    Beyond one step its predicted distribution is its next input. Further channels are not binned.
    As a density, each bin is a Gaussian as wide as the training values around its centre.

    Parameters
    ----------
    lags : int, default=3
        The number of past values. Each takes one input for each bin.
    bins : int, default=13
        The number of bins of equal mass. Ties among the values can make them fewer.
    hidden : int, default=25
        The logistic units in each of its two hidden layers.
    epochs : int, default=150
        The passes through the training patterns.
    learning_rate : float, default=0.1
        Of the update after each pattern.
    feedback : float, default=0.2
        Stochastic teacher forcing. The chance that an input in training is the net's own
        prediction from the epoch before, not the truth, rises from zero to this.
    seed : int, default=0
        Draws the starting weights and the inputs that are fed back.

    References
    ----------
    Srivastava and Weigend (1994), Computing the probability density in connectionist regression.

    Weigend (1994), Time series analysis and prediction, section 5.2.

    Examples
    --------
    After a 1 always comes a 2, but after a 2 either a 1 or a 3.

    >>> from santafe.methods import DensityNet
    >>> net = DensityNet(lags=1, bins=4, epochs=50).fit([1, 2, 3, 2] * 50)
    >>> mean, sd = net.predict([[1], [2]], horizon=1)
    >>> mean.round()
    array([[2.],
           [2.]])
    >>> print(sd[0, 0] < 0.4, sd[1, 0] > 0.8)
    True True
    """

    lags: Count = 3
    bins: Count = 13
    hidden: Count = 25
    epochs: Count = 150
    learning_rate: Positive = 0.1
    feedback: Fraction = 0.2
    validation: Fraction = 0.0
    difference: bool = False
    seed: Whole = 0

    network_: Network = field(init=False, repr=False)
    weights_: Array = field(init=False, repr=False)
    centres_: Array = field(init=False, repr=False)
    spreads_: Array = field(init=False, repr=False)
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
        network = self.build_network(self.bins, work.channels)
        refreshing = self.epochs * work.values * network.inputs * 1e-8
        paths = _INPUT_PATHS if work.channels > 1 else 1
        return dense_cost(network, self.epochs, work, paths) + refreshing

    def build_network(self, bins: int, channels: int) -> Network:
        """Fig. 12.11."""
        layers = [
            Layer(self.hidden, LOGISTIC, (0,)),
            Layer(self.hidden, LOGISTIC, (1,)),
            Layer(bins, SOFTMAX, (2,)),
            Layer(1, LINEAR, (1,)),
        ]
        return Network(self.lags * (bins + channels - 1), layers, outputs=bins + 1)

    def densities(
        self,
        histories: Sequence[ArrayLike],
        horizon: int,
        inputs: Sequence[ArrayLike] | None = None,
    ) -> tuple[Array, Array]:
        """Predict the whole distribution of each step ahead.

        Parameters
        ----------
        histories : list of array-like
            The values known at each origin, oldest first.
        horizon : int
            The steps ahead.
        inputs : list of array-like, or None, default=None
            As for `predict`.

        Returns
        -------
        centres : ndarray of shape (bins,)
            The bins' centres, in the series' own units. With `difference`, they are changes.
        probabilities : ndarray of shape (histories, horizon, bins)
            They add up to one over the bins.

        Examples
        --------
        After a 2 comes a 1 or a 3, and never their mean.

        >>> from santafe.methods import DensityNet
        >>> net = DensityNet(lags=1, bins=4, epochs=50).fit([1, 2, 3, 2] * 50)
        >>> centres, probabilities = net.densities([[2]], horizon=1)
        >>> centres.round(3)
        array([1., 2., 3.])
        >>> probabilities[0, 0] > 0.3
        array([ True, False,  True])
        """
        checked = checked_histories(self, histories, inputs)
        past, _ = self.protocol_.transformed.past(*checked)
        probabilities = self._chances(past, checked_horizon(horizon))
        scaling = self.protocol_.transformed.preprocessing
        return self.centres_ * scaling.spread_ + scaling.centre_, probabilities

    def _chances(self, past: Past, horizon: int) -> Array:
        futures = self.input_forecast_.sampled(past, horizon, _INPUT_PATHS, self.seed)
        if futures is None:
            return self._iterate(past.recent, horizon, None)
        each = [self._iterate(past.recent, horizon, inputs) for inputs in futures.swapaxes(0, 1)]
        return np.mean(each, axis=0)

    def _iterate(self, recent: Array, horizon: int, inputs: Array | None) -> Array:
        path = list(fractional_bins(recent, self.centres_).transpose(1, 0, 2))
        for k in range(horizon):
            shown = path[-self.lags :]
            if inputs is not None:
                shown.append(inputs[:, k : k + self.lags].reshape(len(inputs), -1))
            path.append(self.network_(self.weights_, np.hstack(shown))[:, :-1])
        return np.stack(path[self.lags :], axis=1)

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        net = models[0]
        centres = bin_centres(training.values, net.bins)
        network = net.build_network(len(centres), width_of(training.inputs))
        schedule = Schedule(net.epochs, net.learning_rate)
        if net.validation:
            # Each rate draws its own feedback, so each needs a trial built anew.
            trials = [
                at_every_rate(model._trial(network, training, centres))[index]
                for model in models
                for index in range(len(RATE_FACTORS))
            ]
            trials = train_and_stop_early(network, trials, schedule)
        else:
            trials = [model._trial(network, training, centres) for model in models]
            train(network, trials, schedule)
        spreads = bin_spreads(training.values, centres)
        input_forecast = InputForecast(training, net.lags)
        for model, trial in zip(models, trials, strict=True):
            model.network_ = network
            model.weights_ = trial.weights
            model.centres_ = centres
            model.spreads_ = spreads
            model.input_forecast_ = input_forecast

    def _trial(self, network: Network, training: Training, centres: Array) -> Trial:
        series = training.values
        rng = np.random.default_rng(self.seed)
        _, following = lag_windows(series, self.lags)
        binned = fractional_bins(np.nan_to_num(series), centres).astype(np.float32)
        times = window_ends(series, self.lags + 1)
        targets = np.hstack([binned[times], following])

        def inputs_at(ends: Array, shown: Array) -> Array:
            earlier = ends[:, None] + np.arange(-self.lags, 0)
            windows = shown.take(earlier, axis=0).reshape(len(ends), -1)
            if training.inputs is None:
                return windows
            return np.hstack([windows, training.inputs[earlier].reshape(len(ends), -1)])

        held_out = None
        if self.validation:
            rows = validation_rows(len(times), self.validation)
            held_out = Patterns(inputs_at(times[rows], binned), targets[rows])
            times, targets = times[~rows], targets[~rows]

        def mixed(epoch: int, outputs: Array) -> Array:
            fed_back = rng.random(len(times)) < self.feedback * epoch / self.epochs
            shown = binned.copy()
            shown[times[fed_back]] = outputs[fed_back, :-1]
            return inputs_at(times, shown)

        # The mean's output learns more slowly: its error is far steeper than the probabilities'.
        factors = np.array([1, 1, 1, 0.1])
        start = 4 * network.random_weights(rng)
        patterns = Patterns(mixed(0, targets), targets)
        return Trial(start, patterns, held_out, rate_factors=factors, refresh=mixed)

    @property
    def context(self) -> int:
        return self.lags

    def extend(self, past: Past, horizon: int) -> Mixture:
        chances = self._chances(past, horizon)
        return Mixture(*np.broadcast_arrays(chances, self.centres_, self.spreads_))


def bin_centres(series: Array, bins: int) -> Array:
    """The means of bins of equal mass. Ties can make them fewer."""
    values = np.sort(series[~np.isnan(series)])
    means = [part.mean() for part in np.array_split(values, min(bins, len(values)))]
    return np.unique(np.round(means, 9))


def bin_spreads(series: Array, centres: Array) -> Array:
    """How far from each centre the values lie that give it weight, as a root mean square."""
    values = series[~np.isnan(series)]
    shares = fractional_bins(values, centres)
    squares = (shares * (values[:, None] - centres) ** 2).sum(axis=0)
    spreads = np.sqrt(squares / np.maximum(shares.sum(axis=0), 1e-300))
    # A bin of equal values, such as a rest, must still allow a value beside them.
    return np.maximum(spreads, _NARROWEST * values.std())


def fractional_bins(values: Array, centres: Array) -> Array:
    """Eq. 37: on a new last axis, split a weight of one between the centres around each value."""
    return np.stack([np.interp(values, centres, row) for row in np.eye(len(centres))], axis=-1)
