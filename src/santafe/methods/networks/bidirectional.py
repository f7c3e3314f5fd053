"""Two recurrent nets, one predicting the future and one the past, that share their states."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Literal, NamedTuple, Self

import numpy as np

from santafe.errors import require
from santafe.methods.core.preprocessed import Preprocessed
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.networks.stopping import (
    RATE_FACTORS,
    RATE_FALL,
    best_of_each,
    held_out_mask,
    stop_early,
)
from santafe.model.parameters import Count, Fraction, NonNegative, Positive, Whole
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.protocol.backtest import split_point
from santafe.series import Array, unbroken_length

FUTURE = 0
PAST = 1
_ROUNDING = 1e-4  # Of a float32 sum.
_PAPERS_LENGTH = 100  # The paper's rate and goal are for errors summed over this many points.


class Response(NamedTuple):
    """Both subnetworks' signals at every inner step. Index 0 is the future's, 1 the past's."""

    outputs: Array  # Shape (2, sequences, time, inner steps).
    states: Array  # Shape (2, sequences, time, inner steps, units).


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class BidirectionalNet(Preprocessed):
    """Two coupled recurrent nets, one for the future and one for the past.

    They are trained in turn, by truncated real-time recurrent learning (RTRL).

    Parameters
    ----------
    units : int, default=9
        The units in each of a subnetwork's two hidden layers, and its number of states.
    coupled : bool, default=True
        False cuts the links between the subnetworks, which gives the paper's lone nets.
    lead : int, default=1
        How many steps ahead the net is taught to look. Further steps are iterated.
    time_constant : float, default=10.0
        How slowly the states follow the first hidden layer, in inner steps: tau of eqs. 3 and 8.
    inner_steps : int, default=5
        How often the net is updated while one value is presented.
    settling_steps : int, default=500
        The inner steps for which the net runs without input before a sequence.
    epochs : int, default=20000
        The most passes through the training values, each with one update of each subnetwork.
    learning_rate : float, default=0.005
        For errors that are summed over 100 training points, as in the paper.
    goal : float, default=0.2
        Learning stops under this sum of squared scaled errors, also per 100 training points.
    batch : int or None, default=None
        Update the weights after so many values, and not only at the end of an epoch. The learning
        rate is then for the error summed over a batch.
    scale : float, "sd" or None, default=None
        What the values are divided by. None maps the training range onto [0, 1], and "sd"
        standardises.
    seed : int, default=0
        Draws the starting weights.

    References
    ----------
    Wakuya and Zurada (2001), Bi-directional computing architecture for time series prediction.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import BidirectionalNet
    >>> wave = np.sin(0.5 * np.arange(53))
    >>> net = BidirectionalNet(settling_steps=50, epochs=1500).fit(wave[:50])
    >>> print(np.abs(net.forecast(3).mean - wave[50:]).max() < 0.25)
    True
    """

    units: Count = 9
    coupled: bool = True
    lead: Count = 1
    time_constant: Positive = 10.0
    inner_steps: Count = 5
    settling_steps: Whole = 500
    epochs: Count = 20_000
    learning_rate: Positive = 0.005
    goal: NonNegative = 0.2
    batch: Count | None = None
    scale: Positive | Literal["sd"] | None = None
    holdout: Fraction = 0.2
    validation: Fraction = 0.0
    seed: Whole = 0

    traits = Traits(epochs_parameter="epochs")
    _phases = 2  # A study that looks at the future's subnetwork alone teaches only that one.

    weights_: Array = field(init=False, repr=False)
    errors_: Array = field(init=False, repr=False)
    settled_: dict[tuple[int, bytes], Array] = field(default_factory=dict, init=False, repr=False)

    @property
    def preprocessing(self) -> Preprocessing:
        return Preprocessing(self.transform, self.rate, self.difference, self.scale or "range")

    def cost(self, work: Workload) -> float:
        inner_step = (self.units**2 + 10 * self.units) * (2.4e-9 if self.coupled else 1.2e-9)
        per_value = 2 * inner_step * (self.inner_steps + (1 if self.batch else 0.2))
        learning = (self.epochs + 3) * (
            work.values * per_value + 2 * self.settling_steps * inner_step
        )
        steps = self.inner_steps * (self.context * self.rate + work.horizon) + self.settling_steps
        return 0.004 + learning + steps * (5e-5 + work.origins * self.units * 4e-8)

    def _starting_weights(self) -> Array:
        """Uniform on [-1, 1]. A seed's lone nets start as its coupled net, less the links."""
        n = self.units
        rng = np.random.default_rng(self.seed)
        # A first-layer unit sees the input, a bias, its own net's states, and then the other's.
        first = rng.uniform(-1, 1, (2, n, 2 + 2 * n))
        if not self.coupled:
            first = first[:, :, : 2 + n]
        upper = rng.uniform(-1, 1, (2, (n + 1) * (n + 1)))
        return np.hstack([first.reshape(2, -1), upper])

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        """Without `validation`, the nets may differ in their lead and time constant too.

        They then all learn from the same first values, as many as the longest lead allows.
        """
        from santafe.kernels import lanes

        net, longest = models[0], max(model.lead for model in models)
        learned = training.values[: split_point(training.values, net.holdout)]
        usable = unbroken_length(learned)[longest:] > longest
        require(usable.any(), "The series is too short for this lead. Give more values.")

        def pairs_of(model: Self) -> Array:
            now, later = learned[: len(usable)], learned[model.lead :][: len(usable)]
            return np.where(usable, [now, later], np.nan)

        if net.validation:
            pairs = pairs_of(net)
            trials = list(product([model._starting_weights() for model in models], RATE_FACTORS))
            outcomes = [
                outcome
                for some in lanes.batches(trials)
                for outcome in net._stop_early(some, pairs)
            ]
            for model, weights in zip(models, best_of_each(outcomes), strict=True):
                model.weights_ = weights
            return
        for some in lanes.batches(models):
            weights = lanes.pack([model._starting_weights() for model in some])
            pairs = lanes.pack([pairs_of(model) for model in some])
            time_constants = lanes.pack([model.time_constant for model in some]).astype(float)
            errors = net._train(weights, pairs, net.epochs, net.learning_rate, time_constants)
            for lane, model in enumerate(some):
                model.weights_ = weights[..., lane].astype(float)
                model.errors_ = errors[..., lane].copy()

    def _train(
        self,
        weights: Array,
        pairs: Array,
        epochs: int,
        rate: Array | float,
        time_constants: Array | None = None,
    ) -> Array:
        """Train lanes of weights in place, and return their errors in each epoch and mode."""
        from santafe.kernels import bidirectional

        length = max(np.isfinite(np.atleast_3d(pairs)[0, :, 0]).sum(), 1) / _PAPERS_LENGTH
        design = bidirectional.Design(
            self.units,
            self.coupled,
            self.time_constant if time_constants is None else time_constants,
            self.inner_steps,
            self.settling_steps,
            self._phases,
        )
        rate = rate if self.batch else rate / length
        return bidirectional.train(
            design, weights, pairs, epochs, rate, self.goal * length, self.batch
        )

    def _stop_early(
        self, trials: Sequence[tuple[Array, float]], pairs: Array
    ) -> list[tuple[float, Array]]:
        """The lowest held-out error of each start and rate factor, with its weights."""
        from santafe.kernels import lanes

        held_out = held_out_mask(pairs.shape[1], self.validation)
        taught = np.where(held_out, np.nan, pairs)
        # A net needs some values to find its state. Their errors are taken off again.
        lead_in = np.convolve(held_out, np.ones(self._memory + 1))[self._memory :] > 0
        with_lead_in = np.where(lead_in, pairs, np.nan)
        lead_in_alone = np.where(held_out, np.nan, with_lead_in)
        weights, factors = (lanes.pack(part) for part in zip(*trials, strict=True))

        def train(rates: Array) -> None:
            self._train(weights, taught, len(rates), rates.mean() * factors)

        def judge() -> Array:
            whole, before = (
                self._train(weights, shown, 1, 0) for shown in (with_lead_in, lead_in_alone)
            )
            # A net that has blown up would owe its difference to rounding.
            return ((1 + _ROUNDING) * whole - before)[0, FUTURE]

        rates = self.learning_rate * np.geomspace(1, RATE_FALL, self.epochs)
        with np.errstate(all="ignore"):  # The highest rate may diverge.
            best = stop_early(weights, rates, train, judge)
        kept = np.moveaxis(best.weights, -1, 0).astype(float)
        return list(zip(best.errors, kept, strict=True))[: len(trials)]

    def respond(self, mode: int, inputs: Array, beyond: int = 0) -> Response:
        """Present sequences of shape (sequences, time) to one subnetwork, from the settled state.

        For `beyond` further steps, it is fed its own predictions.
        """
        states = np.repeat(self._settled(mode), len(inputs), axis=1)
        shape = (2, len(inputs), inputs.shape[1] + beyond, self.inner_steps)
        response = Response(np.empty(shape), np.empty((*shape, self.units), np.float32))
        step = self._stepper(mode)
        for t in range(shape[2]):
            known = t < inputs.shape[1]
            value = inputs[:, t] if known else response.outputs[mode, :, t - self.lead, -1]
            for inner in range(self.inner_steps):
                response.outputs[:, :, t, inner], states = step(value, states)
                response.states[:, :, t, inner] = states
        return response

    def _settled(self, mode: int) -> Array:
        """The states after the settling steps without input. They are kept, being slow to find."""
        key = mode, self.weights_.tobytes()
        if key not in self.settled_:
            states, step = np.zeros((2, 1, self.units)), self._stepper(mode)
            for _ in range(self.settling_steps):
                _, states = step(np.zeros(1), states)
            self.settled_[key] = states
        return self.settled_[key]

    def _stepper(self, mode: int) -> Callable[[Array, Array], tuple[Array, Array]]:
        """One inner step, from an input and the states to the outputs and the next states."""
        from santafe.kernels.exponentials import logistic

        n = self.units
        # The upper layers share one square: n second-layer units, then the output unit.
        first = self.weights_[:, : -((n + 1) ** 2)].reshape(2, n, -1).swapaxes(1, 2)
        upper = self.weights_[:, -((n + 1) ** 2) :].reshape(2, n + 1, n + 1).swapaxes(1, 2)
        running = [mode, 1 - mode] if self.coupled else [mode]

        def step(value: Array, states: Array) -> tuple[Array, Array]:
            """Eqs. 1-12. The idle subnetwork is fed the active one's output, never the data."""
            outputs = np.zeros(states.shape[:2])
            hidden = np.zeros(states.shape)
            for net in running:
                w1, w2 = first[net], upper[net]
                total = value[:, None] * w1[0] + w1[1] + states[net] @ w1[2 : 2 + n]
                if self.coupled:
                    total += states[1 - net] @ w1[2 + n :]
                hidden[net] = logistic(total)
                second = logistic(hidden[net] @ w2[:n, :n] + w2[n, :n])
                outputs[net] = value = second @ w2[:n, n] + w2[n, n]
            return outputs, states + (hidden - states) / self.time_constant

        return step

    @property
    def _memory(self) -> int:
        """Five time constants, in values."""
        return int(5 * self.time_constant / self.inner_steps)

    @property
    def min_history(self) -> int:
        return self.preprocessing.span(self.lead + self._memory)

    @property
    def context(self) -> int:
        # Twenty time constants, after which the settled state is forgotten.
        return self.lead + int(20 * self.time_constant / self.inner_steps)

    def extend(self, past: Past, horizon: int) -> Array:
        beyond = max(horizon - self.lead, 0)
        taught = self.respond(FUTURE, past.recent, beyond).outputs[FUTURE, :, :, -1]
        return taught[:, past.recent.shape[1] - self.lead :][:, :horizon]
