"""The base of nets with one output, of which a direct forecast needs one for each step."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from santafe.methods.core.parameters import Count, Fraction, Whole
from santafe.methods.core.protocol import Training
from santafe.methods.core.windows import WindowForecaster
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.training import Patterns, Schedule, Trial, train
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class NetPerStep(WindowForecaster):
    """holdout: the share at the end of the training part that the net does not learn from.
    direct_steps: the steps that get a net of their own, by default all. The first and the last
        always do, and forecasts between them are interpolated.
    """

    holdout: Fraction = 0.2
    direct_steps: tuple[Count, ...] | None = None
    seed: Whole = 0

    network_: Network = field(init=False, repr=False)
    trained_steps_: list[int] = field(init=False, repr=False)
    weights_: list[Array] = field(init=False, repr=False)
    learning_curve_: Array = field(init=False, repr=False)

    def _patterns(self, series: Array, horizon: int) -> Patterns:
        raise NotImplementedError

    def _network(self, inputs: int) -> Network:
        raise NotImplementedError

    def trial(self, training: Patterns, held_out: Patterns, rng: np.random.Generator) -> Trial:
        raise NotImplementedError

    def _schedule(self) -> Schedule:
        raise NotImplementedError

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        splits = []
        for model in models:
            patterns = model._patterns(training.values, training.horizon)
            # With a rate, the patterns come phase after phase. The end of each is held out.
            count = len(patterns.inputs)
            kept = np.arange(count) * model.rate % count < round(count * (1 - model.holdout))
            splits.append((patterns.take(kept), patterns.take(~kept)))
        cls.train_on(models, splits)

    @classmethod
    def train_on(cls, models: Sequence[Self], splits: Sequence[tuple[Patterns, Patterns]]) -> None:
        """Train each model on its own training and held-out patterns, whatever their inputs are."""
        trials = []
        for model, split in zip(models, splits, strict=True):
            inputs, last = split[0].inputs.shape[1], split[0].targets.shape[1]
            wanted = model.direct_steps or range(1, last)
            model.network_ = model._network(inputs)
            model.trained_steps_ = sorted({1, last, *(step for step in wanted if step < last)})
            trials.append([model._trial_for(step, *split) for step in model.trained_steps_])
        train(models[0].network_, [t for own in trials for t in own], models[0]._schedule())
        for model, own in zip(models, trials, strict=True):
            model.weights_ = [trial.weights for trial in own]
            model.learning_curve_ = np.array(own[0].curve)

    def _trial_for(self, step: int, *split: Patterns) -> Trial:
        training, held_out = (Patterns(inputs, targets[:, [step - 1]]) for inputs, targets in split)
        return self.trial(training, held_out, np.random.default_rng([self.seed, step]))

    def predict_windows(self, windows: Array) -> Array:
        outputs = np.hstack([self.network_(weights, windows) for weights in self.weights_])
        steps = np.arange(self.trained_steps_[-1]) + 1
        shares = [np.interp(steps, self.trained_steps_, row) for row in np.eye(outputs.shape[1])]
        return outputs @ np.array(shares)
