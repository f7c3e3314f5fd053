"""The blocks of the training part that take turns at being held out."""

import itertools
from typing import NamedTuple

import numpy as np

from santafe.protocol.backtest import backtest_origins, split_point
from santafe.series import Array, futures_from

_BLOCKS = 10
_LONG = 8000  # From this length on, the last block alone is test enough.


class Block(NamedTuple):
    start: int
    stop: int


class Folds:
    """Fold i forecasts from origins in block i, and holds out all that those forecasts reach.

    The extra, last fold holds out nothing: it is the final model's. `origins` are those of all
    blocks, `fold_of` says whose each is, and `truth` has what followed, shape (origins, horizon).
    """

    def __init__(self, series: Array, horizon: int, origins: int) -> None:
        self.horizon = horizon
        self.blocks = _blocks(series)
        context = min(64, len(series) // 4)
        first = self.blocks[0].start
        self.origins = backtest_origins(series, first, len(series), context, origins)
        self.fold_of = np.searchsorted([block.stop for block in self.blocks], self.origins, "right")
        self.histories = [series[:origin] for origin in self.origins]
        self.truth = futures_from(series, self.origins, horizon)

    def __len__(self) -> int:
        return len(self.blocks)

    def held_out(self, times: Array) -> Array:
        """Which of these times each fold must not learn, shape (folds + 1, times)."""
        reached = [
            (times >= start) & (times < stop + self.horizon - 1) for start, stop in self.blocks
        ]
        return np.array([*reached, np.zeros(len(times), bool)])

    def masked(self, series: Array) -> Array:
        """What each fold learns from, shape (folds + 1, time)."""
        return np.where(self.held_out(np.arange(len(series))), np.nan, series)


def _blocks(series: Array) -> list[Block]:
    if len(series) > _LONG:
        return [Block(max(split_point(series, 0.2), len(series) - _LONG), len(series))]
    edges = [split_point(series, 1 - i / _BLOCKS) for i in range(_BLOCKS + 1)]
    return [Block(start, stop) for start, stop in itertools.pairwise(edges)]
