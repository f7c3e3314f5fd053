"""Blocked cross-validation: forecasts in each quarter of the training part, learned without it."""

from contextlib import suppress
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from santafe.errors import InputError
from santafe.methods.core.answers import moments_of, restored
from santafe.methods.core.backtest import backtest_origins, split_point
from santafe.methods.core.excerpts import excerpt
from santafe.methods.core.learning import fit_means
from santafe.methods.core.protocol import Training
from santafe.methods.core.runaway import Reins
from santafe.methods.core.variants import seeded, traits_of
from santafe.series import Array, futures_from, histories_before, inputs_before

if TYPE_CHECKING:
    from santafe.methods.core.forecaster import Forecaster

FOLDS = 4
_MOST_RUNAWAYS = 0.1  # Of the forecasts, for a method to count as stable.


class Block(NamedTuple):
    start: int
    stop: int


class Errors(NamedTuple):
    """Arrays of shape (origins, steps). The first two hold NaN where a block has ended."""

    misses: Array
    own_variances: Array  # What the method itself expected of the squared misses; else 0.
    replaced: Array  # Where the forecast had run away.

    @property
    def stable(self) -> bool:
        return bool(self.replaced[:, -1].sum() <= _MOST_RUNAWAYS * len(self.replaced))


class Folds:
    """A training part in its own units, and its blocks, the latest first."""

    def __init__(self, training: Training) -> None:
        self.training = training
        self.reins = Reins(training.values)
        edges = [split_point(training.values, 1 - i / FOLDS) for i in range(FOLDS + 1)]
        self.blocks = [Block(*pair) for pair in pairwise(edges) if pair[0] < pair[1]][::-1]

    def origins(self, context: int, most: int) -> dict[Block, Array]:
        """Up to `most` origins in all, for each block that has any."""
        series = self.training.values
        chosen = backtest_origins(series, 0, len(series), context, most)
        within = {b: chosen[(b.start <= chosen) & (chosen < b.stop)] for b in self.blocks}
        return {block: origins for block, origins in within.items() if origins.size}


class Rehearsal:
    """One method's errors in the blocks. All seeds share them: they are those of seed 0.

    With a `cap`, each copy learns from no more than so many of the values outside its block.
    """

    def __init__(
        self,
        method: "Forecaster",
        folds: Folds,
        origins: dict[Block, Array],
        cap: int | None = None,
    ) -> None:
        (self.method,) = seeded(method, [0])
        self.folds = folds
        self.origins = origins
        self.cap = cap
        self.models: dict[Block, Forecaster] = {}  # By the block that each was kept from.
        self._errors: Errors | None = None

    def learn_all(self) -> None:
        """Fit every block's copy now. Blocks that the method cannot do without are given up."""
        failures = {}
        for block, origins in self.origins.items():
            try:
                self._errors_from(origins[:1], block, 1)
            except Exception as error:  # A user's class may fail in any way on a gap, say.
                failures[block] = error
        self.origins = {block: own for block, own in self.origins.items() if block not in failures}
        if failures and not self.origins:
            raise next(iter(failures.values()))

    def errors_in(self, block: Block, horizon: int) -> Errors:
        return self._errors_from(self.origins[block], block, horizon)

    def errors(self, horizon: int) -> Errors:
        """Those of all blocks in which the method can forecast."""
        if self._errors is None or self._errors.misses.shape[1] < horizon:
            nothing = np.empty((0, horizon))
            parts = [Errors(nothing, nothing, nothing.astype(bool))]
            for block in self.origins:
                with suppress(InputError, ArithmeticError, np.linalg.LinAlgError):
                    parts.append(self.errors_in(block, horizon))
            self._errors = Errors(*map(np.vstack, zip(*parts, strict=True)))
        return Errors(*(part[:, :horizon] for part in self._errors))

    def _errors_from(self, origins: Array, block: Block, horizon: int) -> Errors:
        training = self.folds.training
        histories = histories_before(training.values, origins)
        inputs = inputs_before(training.inputs, origins, histories)
        with np.errstate(all="ignore"):
            mean, sd = moments_of(restored(self._model(block), histories, horizon, inputs))
            mean, replaced = self.folds.reins(mean, histories)
        # The truth ends with the block: the copy has learned the values beyond it.
        misses = futures_from(training.values[: block.stop], origins, horizon) - mean
        expected = 0 if sd is None else np.where(replaced, 0, sd) ** 2
        return Errors(misses, np.where(np.isnan(misses), np.nan, expected), replaced)

    def _model(self, block: Block) -> "Forecaster":
        if block not in self.models:
            training = self.folds.training
            times = np.arange(len(training.values))
            allowed = times < block.start
            if not traits_of(self.method).learns_in_order:
                allowed |= times >= block.stop
            (model,) = seeded(self.method, [0])
            values, inputs = excerpt(training, model, allowed, self.cap)
            fit_means([model], values, training.horizon, inputs, training.seasons)
            self.models[block] = model
        return self.models[block]
