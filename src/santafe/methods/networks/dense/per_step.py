"""The base of nets with one output, of which a direct forecast needs one for each step."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self, TypeVar

import numpy as np

from santafe.methods.core.forecaster import fit_together
from santafe.methods.core.windows import WindowForecaster
from santafe.methods.networks.dense.early import (
    at_every_rate,
    train_and_stop_early,
    validation_rows,
)
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.training import train
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial
from santafe.model.parameters import Count, Fraction, Whole
from santafe.model.records import Training
from santafe.model.variants import seeded, variant
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class NetPerStep(WindowForecaster):
    """The base of dense nets with one output. A direct forecast trains one for each step.

    A subclass says what its patterns, network, trials and schedule are.
    """

    holdout: Fraction = 0.2
    direct_steps: tuple[Count, ...] | None = None
    validation: Fraction = 0.0
    seed: Whole = 0

    network_: Network = field(init=False, repr=False)
    trained_steps_: list[int] = field(init=False, repr=False)
    weights_: list[Array] = field(init=False, repr=False)
    learning_curve_: Array = field(init=False, repr=False)

    def _patterns(self, training: Training) -> Patterns:
        raise NotImplementedError

    def build_network(self, inputs: int) -> Network:
        raise NotImplementedError

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        raise NotImplementedError

    def _schedule(self) -> Schedule:
        raise NotImplementedError

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        first = models[0]
        patterns = first._patterns(training)
        for model in models:
            model._take_windows_of(first)
        # Hold out the end of each phase: with a rate, the patterns come phase after phase.
        count = len(patterns.inputs)
        place_in_phase = np.arange(count) * first.rate % count
        kept = place_in_phase < round(count * (1 - first.holdout))
        learned, held_out = patterns.take(kept), patterns.take(~kept)
        if first.validation:
            rows = validation_rows(len(learned.inputs), first.validation)
            learned, held_out = learned.take(~rows), learned.take(rows)
        cls.train_on(models, [(learned, held_out)] * len(models))

    @classmethod
    def train_on(cls, models: Sequence[Self], splits: Sequence[tuple[Patterns, Patterns]]) -> None:
        """Train each model on its own training and held-out patterns, whatever their inputs are.

        The models may differ in their learning rate, and in what only their `trial` reads.
        """
        first = models[0]
        every = []
        for model, (training, held_out) in zip(models, splits, strict=True):
            model.network_ = model.build_network(training.inputs.shape[1])
            model.trained_steps_ = model._steps_to_train(last=training.targets.shape[1])
            factor = model._schedule().rate / first._schedule().rate
            every += [
                replace(model._trial_for(step, training, held_out), rate_factors=factor)
                for step in model.trained_steps_
            ]
        if first.validation:
            every = [copy for trial in every for copy in at_every_rate(trial)]
            every = train_and_stop_early(first.network_, every, first._schedule())
        else:
            train(first.network_, every, first._schedule())
        trained = iter(every)
        for model in models:
            trials = [next(trained) for _ in model.trained_steps_]
            model.weights_ = [trial.weights for trial in trials]
            model.learning_curve_ = np.array(trials[0].curve)

    def _steps_to_train(self, last: int) -> list[int]:
        if not self.direct_steps:
            return list(range(1, last + 1))
        return sorted({1, last, *(step for step in self.direct_steps if step < last)})

    def _trial_for(self, step: int, training: Patterns, held_out: Patterns) -> Trial:
        training, held_out = (Patterns(x, y[:, [step - 1]]) for x, y in (training, held_out))
        trial = self.trial(training, held_out, np.random.default_rng([self.seed, step]))
        return replace(trial, validation=held_out) if self.validation else trial

    def predict_windows(self, windows: Array) -> Array:
        outputs = np.hstack([self.network_(weights, windows) for weights in self.weights_])
        if outputs.shape[1] == self.trained_steps_[-1]:
            return outputs
        steps = np.arange(self.trained_steps_[-1]) + 1
        shares = [np.interp(steps, self.trained_steps_, row) for row in np.eye(outputs.shape[1])]
        return outputs @ np.array(shares)


Net = TypeVar("Net", bound=NetPerStep)


def fit_at_rates(
    net: Net, rates: Sequence[float], series: Array, horizon: int, seeds: Sequence[int]
) -> list[list[Net]]:
    """For each learning rate, a fitted copy for each seed. Together they fill more lanes."""
    by_rate = [seeded(variant(net, learning_rate=rate), seeds) for rate in rates]
    fit_together([copy for nets in by_rate for copy in nets], series, horizon)
    return by_rate
