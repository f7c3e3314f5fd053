"""The network with filters for synapses that won the laser contest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, Self

import numpy as np

from santafe.errors import require
from santafe.methods.core.channels import InputForecast, side_by_side
from santafe.methods.core.preprocessed import Preprocessed
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.linear.ar import least_squares
from santafe.methods.networks.fir_shape import FIRShape
from santafe.methods.networks.stopping import RATE_FACTORS, best_of_each, held_out_mask, stop_early
from santafe.model.parameters import Count, Fraction, NonNegative, Positive, Whole
from santafe.model.records import Past, Training, Traits, Workload
from santafe.protocol.backtest import split_point
from santafe.series import Array, futures_from, lag_windows, unbroken_length, width_of, window_ends


class _Trial(NamedTuple):
    """One net to train."""

    start: Array
    noise_seed: tuple[int, ...]
    rate_factor: float = 1.0


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class FIRNet(Preprocessed):
    """A net with filters for synapses, trained online by temporal backpropagation.

    Parameters
    ----------
    hidden : tuple of int, default=(12, 12)
        The units in each hidden layer.
    taps : tuple of int, default=(25, 5, 5)
        The coefficients per filter in every layer, the output's too: one entry more than `hidden`.
    epochs : int, default=3000
        The passes through the training values.
    learning_rate : float, default=0.005
        The rate in the first epoch, as in eq. 10. Wan's toolbox leaves out that equation's factor
        of 2, so the default is probably the 0.01 of his paper.
    final_learning_rate : float, default=0.0001
        The rate in the last epoch.
    holdout : float, default=0.1
        The share at the end of the training part that the nets do not learn from.
    candidates : int, default=4
        The nets trained per seed. As Wan did, the one is kept that iterates best through the
        hold-out and across the training part's hardest moment.
    selection_steps : int, default=100
        How many steps the candidates iterate for that choice.
    seed : int, default=0
        Draws the starting weights and the input noise.
    constant_rate_share : float, default=0.8333
        The share of the epochs for which the first rate is held. Over the rest it falls
        geometrically to the last.
    zero_biases : bool, default=False
        Start all biases at zero, and not at random as Wan's toolbox does. On the laser, such nets
        learn the training values as well but forecast far worse.
    input_noise : float, default=0.0
        The sd of the noise that is added to the standardised inputs, anew in each epoch. Wan used
        none.

    References
    ----------
    Wan (1994), Time series prediction by using a connectionist network with internal delay lines.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import FIRNet
    >>> wave = np.sin(0.5 * np.arange(210))
    >>> net = FIRNet(hidden=(4,), taps=(6, 2), epochs=200).fit(wave[:200])
    >>> print(np.abs(net.forecast(10).mean - wave[200:]).max() < 0.1)
    True
    """

    hidden: tuple[Count, ...] = (12, 12)
    taps: tuple[Count, ...] = (25, 5, 5)
    epochs: Count = 3000
    learning_rate: Positive = 0.005
    final_learning_rate: Positive = 0.0001
    holdout: Fraction = 0.1
    candidates: Count = 4
    selection_steps: Count = 100
    validation: Fraction = 0.0
    seed: Whole = 0
    constant_rate_share: Fraction = 0.8333  # 2,500 of the 3,000 epochs.
    zero_biases: bool = False
    input_noise: NonNegative = 0.0

    traits = Traits(takes_inputs=True, epochs_parameter="epochs")

    candidates_: Array = field(init=False, repr=False)
    selection_errors_: Array = field(init=False, repr=False)
    weights_: Array = field(init=False, repr=False)
    width_: int = field(default=1, init=False, repr=False)  # The target and the inputs.
    input_forecast_: InputForecast = field(init=False, repr=False)

    @property
    def shape(self) -> FIRShape:
        return self._shape_for(self.width_)

    def _shape_for(self, channels: int) -> FIRShape:
        require(len(self.taps) == len(self.hidden) + 1, "Give one more tap count than hidden.")
        return FIRShape((channels, *self.hidden, 1), tuple(self.taps))

    def cost(self, work: Workload) -> float:
        shape = self._shape_for(work.channels)
        size = shape.coefficients + 25 * sum(self.hidden)  # A unit's tanh costs as many weights do.
        learning = self.candidates * (self.epochs + 4) * work.values * size * 1.2e-9
        if self.input_noise:
            learning += self.candidates * self.epochs * (1e-4 + work.values * work.channels * 5e-8)
        step = 1.5e-4 + work.origins * size * 1e-9
        return 0.004 + learning + (work.horizon + shape.window / 4) * step

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        first = models[0]
        input_forecast = InputForecast(training, first.context)
        for model in models:
            model.width_ = width_of(training.inputs)
            model.input_forecast_ = input_forecast
        shape = first.shape
        learned = training.values[: split_point(training.values, first.holdout)]
        lag_windows(learned, shape.window)  # It refuses too short a series.
        channels = side_by_side(training.values, training.inputs)[: len(learned) - 1]
        # A value is taught only if a whole window stands before it.
        desired = np.where(unbroken_length(learned) > shape.window, learned, np.nan)[1:, None]
        trials = [model._trial(index) for model in models for index in range(first.candidates)]
        train = first._train_and_stop_early if first.validation else first._train
        trained = np.array(train(trials, channels, desired))
        for model, candidates in zip(models, np.split(trained, len(models)), strict=True):
            model.candidates_ = candidates
            model.weights_ = candidates[0]
        if first.candidates > 1:
            origins = first._selection_origins(training.values, len(learned))
            for model in models:
                errors = [model._iterated_error(training, origins, w) for w in model.candidates_]
                model.selection_errors_ = np.nan_to_num(errors, nan=np.inf)
                model.weights_ = model.candidates_[model.selection_errors_.argmin()]

    def _trial(self, candidate: int) -> _Trial:
        rng = np.random.default_rng([self.seed, candidate])
        return _Trial(self.shape.random_weights(rng, self.zero_biases), (self.seed, candidate, 1))

    @property
    def _rates(self) -> Array:
        # However short the training is, its last two epochs bring the rate down.
        held = min(round(self.constant_rate_share * self.epochs), max(self.epochs - 2, 0))
        falling = np.geomspace(self.learning_rate, self.final_learning_rate, self.epochs - held)
        return np.append(np.full(held, self.learning_rate), falling)

    def _trainer(
        self, trials: Sequence[_Trial], channels: Array, desired: Array
    ) -> tuple[Array, Callable[[Array], None]]:
        """The trials' weights in lanes, and what trains them in place for an epoch at each rate."""
        from santafe.kernels import fir, lanes

        weights = lanes.pack([trial.start for trial in trials])
        factors = lanes.pack([trial.rate_factor for trial in trials])
        rngs = [np.random.default_rng(trial.noise_seed) for trial in trials]
        clean = channels.reshape(-1, 1)
        train_on = partial(fir.train, weights, self.shape.nodes, self.shape.taps)

        def train(rates: Array) -> None:
            if not self.input_noise:
                train_on(clean, desired, rates, rate_factors=factors)
                return
            for rate in rates:
                noise = lanes.pack([rng.standard_normal(len(clean)) for rng in rngs])
                noisy = clean + self.input_noise * noise
                train_on(noisy, desired, np.array([rate]), rate_factors=factors)

        return weights, train

    def _train(self, trials: Sequence[_Trial], channels: Array, desired: Array) -> list[Array]:
        from santafe.kernels import lanes

        trained: list[Array] = []
        for batch in lanes.batches(trials):
            weights, train = self._trainer(batch, channels, desired)
            train(self._rates)
            trained.extend(weights.T[: len(batch)].astype(float))
        return trained

    def _train_and_stop_early(
        self, trials: Sequence[_Trial], channels: Array, desired: Array
    ) -> list[Array]:
        """For each trial, the best weights that any of its learning rates came to."""
        from santafe.kernels import fir, lanes

        nodes, taps = self.shape.nodes, self.shape.taps
        usable = np.flatnonzero(~np.isnan(desired))
        held_out = np.isin(
            np.arange(len(desired)), usable[held_out_mask(len(usable), self.validation)]
        )
        require(held_out.any(), "The series is too short to hold out any of it. Give more values.")
        taught = np.where(held_out[:, None], np.nan, desired)
        # The held-out times, with the window before each.
        shown = np.convolve(held_out, np.ones(self.shape.window))[self.shape.window - 1 :] > 0
        judged = np.where(held_out[:, None], desired, np.nan)[shown]

        def best_of(batch: Sequence[_Trial]) -> list[tuple[float, Array]]:
            weights, train = self._trainer(batch, channels, taught)

            def judge() -> Array:
                inputs = channels[shown].reshape(-1, 1)
                squares = fir.train(weights, nodes, taps, inputs, judged, rates=np.zeros(1))
                return squares[held_out[shown]].mean(axis=0)

            with np.errstate(all="ignore"):  # The highest rate may diverge.
                best = stop_early(weights, self._rates, train, judge)
            return list(zip(best.errors, best.weights.T.astype(float), strict=True))[: len(batch)]

        every = [trial._replace(rate_factor=factor) for trial in trials for factor in RATE_FACTORS]
        return best_of_each([best for batch in lanes.batches(every) for best in best_of(batch)])

    def _selection_origins(self, series: Array, holdout_start: int) -> Array:
        """Where the hold-out starts, and half a run before a linear model's worst miss.

        On the laser these are sample 900 and the approach to the collapse near sample 600.
        """
        window = self.shape.window
        windows, targets = lag_windows(series[:holdout_start], window)
        intercept, coefficients = least_squares(windows, targets)
        usable = window_ends(series, window + 1)
        hardest = usable[np.abs(intercept + windows @ coefficients - targets).argmax()]
        wanted = [hardest - self.selection_steps // 2]
        if self.holdout > 0:
            wanted.append(holdout_start)
        return usable[np.searchsorted(usable, wanted).clip(max=len(usable) - 1)]

    def _iterated_error(self, training: Training, origins: Array, weights: Array) -> float:
        times = origins[:, None] + np.arange(-self.shape.window, 0)
        inputs = None if training.inputs is None else training.inputs[times]
        past = Past(recent=training.values[times], histories=[], inputs=inputs)
        truth = futures_from(training.values, origins, self.selection_steps)
        errors = self._iterate(weights, past, self.selection_steps) - truth
        return float(np.mean(errors[~np.isnan(truth)] ** 2))

    @property
    def context(self) -> int:
        return self.shape.window

    def extend(self, past: Past, horizon: int) -> Array:
        return self._iterate(self.weights_, past, horizon)

    def _iterate(self, weights: Array, past: Past, horizon: int) -> Array:
        return self.shape.extend(weights, past.recent, horizon, self.input_forecast_(past, horizon))
