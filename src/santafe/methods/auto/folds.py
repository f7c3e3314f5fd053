"""The blocks of the training part that take turns at being held out."""

import itertools
from typing import NamedTuple

import numpy as np

from santafe.methods.core.backtest import backtest_origins, split_point
from santafe.series import Array, futures_from, histories_before

_BLOCKS = 5
_LONG = 8000  # From this length on, the last block alone is test enough.


class Block(NamedTuple):
    start: int
    stop: int


class Folds:
    """Fold i holds out block i. The extra, last fold holds out nothing, for the final model.

    `histories` has a list for each block, with the history before each of its origins. `truth`
    has what followed them all, shape (origins, horizon).
    """

    def __init__(self, series: Array, horizon: int, origins: int) -> None:
        self.horizon = horizon
        self.blocks = _blocks(series)
        self.histories: list[list[Array]] = []
        context = min(32, len(series) // 10)
        per_block = origins // len(self.blocks)
        futures = []
        for block in self.blocks:
            chosen = backtest_origins(series, block.start, block.stop, context, per_block)
            self.histories.append(histories_before(series, chosen))
            # The truth ends with the block: the fold's model has seen the values beyond it.
            futures.append(futures_from(series[: block.stop], chosen, horizon))
        self.truth = np.vstack(futures)

    def __len__(self) -> int:
        return len(self.blocks)

    def masked(self, series: Array) -> list[Array]:
        """What each fold learns from."""
        copies = [series.copy() for _ in self.blocks]
        for copy, block in zip(copies, self.blocks, strict=True):
            copy[block.start : block.stop] = np.nan
        return [*copies, series]

    def touches(self, fold: int, ends: Array, span: int) -> Array:
        """Which windows, by the times at which they end, reach into a fold's block."""
        if fold == len(self):
            return np.zeros(len(ends), bool)
        block = self.blocks[fold]
        return (ends >= block.start) & (ends - span + 1 < block.stop)


def _blocks(series: Array) -> list[Block]:
    edges = [split_point(series, 1 - i / _BLOCKS) for i in range(_BLOCKS + 1)]
    if len(series) > _LONG:
        return [Block(max(edges[-2], len(series) - _LONG), len(series))]
    return [Block(start, stop) for start, stop in itertools.pairwise(edges)]
