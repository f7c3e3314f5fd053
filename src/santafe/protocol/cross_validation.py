"""Blocked cross-validation: forecasts in each quarter of the training part, learned without it."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from santafe.errors import InputError
from santafe.model.hooks import Model
from santafe.model.records import Training
from santafe.model.variants import seeded, traits_of
from santafe.protocol.backtest import backtest_origins, split_point
from santafe.protocol.guard import DivergenceGuard
from santafe.protocol.subsample import subsample
from santafe.protocol.transforms import Transformed, mean_and_sd
from santafe.series import Array, futures_from, histories_before, inputs_before

FOLDS = 4
_MOST_DIVERGED = 0.1  # Of the forecasts, for a model to count as stable.


class Block(NamedTuple):
    start: int
    stop: int

    def touches(self, first: Array, last: Array) -> Array:
        """Which of the stretches from `first` to `last`, both included, reach into the block."""
        return (first < self.stop) & (last >= self.start)


class LeavesOutBlocks(Model):
    """A model that chooses its settings in the folds, and so has their copies at no further cost.

    Only the blocks that it has a copy for are used.
    Its preprocessing must keep the times of the values: no differences, and a rate of 1.
    """

    without_block_: Mapping[Block, Model]


class Errors(NamedTuple):
    """Arrays of shape (origins, steps). The first two hold NaN where a block has ended."""

    misses: Array
    predicted_variances: Array  # What the model itself expected of the squared misses; else 0.
    replaced: Array  # Where the guard stepped in.
    times: Array  # Of the values that were forecast. The first column has the origins.

    @property
    def stable(self) -> bool:
        return bool(self.replaced[:, -1].sum() <= _MOST_DIVERGED * len(self.replaced))


class Folds:
    """A training part in the series' units, and its blocks, the latest first."""

    def __init__(self, training: Training, count: int = FOLDS) -> None:
        self.training = training
        self.guard = DivergenceGuard(training.values)
        edges = [split_point(training.values, 1 - i / count) for i in range(count + 1)]
        self.blocks = [Block(*pair) for pair in pairwise(edges) if pair[0] < pair[1]][::-1]

    def origins(self, context: int, most: int) -> dict[Block, Array]:
        """Up to `most` origins in all, for each block that has any."""
        series = self.training.values
        return self.by_block(backtest_origins(series, 0, len(series), context, most))

    def by_block(self, origins: Array) -> dict[Block, Array]:
        within = {block: origins[block.touches(origins, origins)] for block in self.blocks}
        return {block: origins for block, origins in within.items() if origins.size}

    def truth(self, block: Block, origins: Array, horizon: int) -> Array:
        """It ends with the block, since a copy has learned the values beyond that."""
        return futures_from(self.training.values[: block.stop], origins, horizon, across_gaps=True)


class CrossValidation:
    """One model's errors in the blocks. All seeds share them: they are those of seed 0.

    With a `cap`, each copy learns from no more than so many of the values outside its block.
    """

    def __init__(
        self, model: Model, folds: Folds, origins: dict[Block, Array], cap: int | None = None
    ) -> None:
        (self.model,) = seeded(model, [0])
        self.folds = folds
        self.origins = origins
        self.cap = cap
        self.copies: dict[Block, Transformed] = {}  # By the block that each was kept from.
        self._errors = _no_errors(0)

    @classmethod
    def of(
        cls, fitted: Transformed, folds: Folds, origins: dict[Block, Array]
    ) -> "CrossValidation":
        """That of a fitted model, with every block's copy fitted too."""
        validation = cls(fitted.model, folds, origins)
        if isinstance(fitted.model, LeavesOutBlocks):
            validation.copies = {
                block: Transformed(copy, fitted.preprocessing)
                for block, copy in fitted.model.without_block_.items()
            }
            validation = validation.at({b: origins[b] for b in origins if b in validation.copies})
        validation.learn_all()
        return validation

    def at(self, origins: dict[Block, Array]) -> "CrossValidation":
        """The same copies, to forecast from other origins."""
        shared = {block: origins[block] for block in origins if block in self.origins}
        other = CrossValidation(self.model, self.folds, shared, self.cap)
        other.copies = self.copies
        return other

    def learn_all(self) -> None:
        """Fit every block's copy. Blocks that the model cannot do without are given up."""
        failures = {}
        for block, origins in self.origins.items():
            try:
                self.learn_without(block)
                self._errors_from(origins[:1], block, 1)
            except Exception as error:  # A user's class may fail in any way on a gap, say.
                failures[block] = error
        self.origins = {b: origins for b, origins in self.origins.items() if b not in failures}
        if failures and not self.origins:
            raise next(iter(failures.values()))

    def learn_without(self, block: Block) -> None:
        if block not in self.copies:
            times = np.arange(len(self.folds.training.values))
            allowed = times < block.start
            if not traits_of(self.model).learns_in_order:
                allowed |= times >= block.stop
            copy = seeded(self.model, [0])
            training = subsample(self.folds.training, self.model, allowed, self.cap)
            (self.copies[block],) = Transformed.learn(copy, training)

    def errors_in(self, block: Block, horizon: int) -> Errors:
        return self._errors_from(self.origins[block], block, horizon)

    def errors(self, horizon: int) -> Errors:
        """Those of all blocks in which the model can forecast. Nothing is fitted for them."""
        if self._errors.misses.shape[1] < horizon:
            if self.origins and not self.copies:
                raise InputError("This fit was stored for a shorter horizon. Fit it for this one.")
            parts = [_no_errors(horizon)]
            for block in self.origins:
                with suppress(InputError, ArithmeticError, np.linalg.LinAlgError):
                    parts.append(self.errors_in(block, horizon))
            self._errors = Errors(*map(np.vstack, zip(*parts, strict=True)))
        return Errors(*(part[:, :horizon] for part in self._errors))

    def drop_copies_if_done(self, horizon: int) -> None:
        """They are large, and once the errors are known only a longer horizon would need them."""
        if self._errors.misses.shape[1] >= horizon:
            self.copies = {}

    def _errors_from(self, origins: Array, block: Block, horizon: int) -> Errors:
        training = self.folds.training
        if traits_of(self.model).reads_gaps:
            histories = [training.values[:origin] for origin in origins]
        else:
            histories = histories_before(training.values, origins)
        inputs = inputs_before(training.inputs, origins, histories)
        with np.errstate(all="ignore"):
            mean, sd = mean_and_sd(self.copies[block].predict(histories, horizon, inputs))
            mean, replaced = self.folds.guard(mean, histories)
        misses = self.folds.truth(block, origins, horizon) - mean
        variances = 0 if sd is None else np.where(replaced, 0, sd) ** 2
        times = origins[:, None] + np.arange(horizon)
        return Errors(misses, np.where(np.isnan(misses), np.nan, variances), replaced, times)


def _no_errors(horizon: int) -> Errors:
    nothing = np.empty((0, horizon))
    return Errors(nothing, nothing, nothing.astype(bool), nothing.astype(int))
