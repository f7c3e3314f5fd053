"""The blocks of the training part that take turns at being held out."""

import itertools

import numpy as np

from santafe.methods.core.backtest import backtest_origins, split_point
from santafe.series import Array, futures_from, histories_before

_BLOCKS = 5
_LONG = 8000  # From this length on, the last block alone is test enough.


class Folds:
    """Fold i holds out block i. The extra, last fold holds out nothing, for the final model."""

    def __init__(self, series: Array, horizon: int, origins: int) -> None:
        edges = [split_point(series, 1 - i / _BLOCKS) for i in range(_BLOCKS + 1)]
        self.blocks = list(itertools.pairwise(edges))
        if len(series) > _LONG:
            self.blocks = [(max(edges[-2], len(series) - _LONG), len(series))]
        context = min(32, len(series) // 10)
        own = [
            backtest_origins(series, *b, context, origins // len(self.blocks)) for b in self.blocks
        ]
        self.histories = [histories_before(series, block) for block in own]
        # Beyond its block, a fold's model has seen the values that it would be scored on.
        self.truth = np.vstack(
            [
                futures_from(series[:stop], o, horizon)
                for o, (_, stop) in zip(own, self.blocks, strict=True)
            ]
        )

    def __len__(self) -> int:
        return len(self.blocks)

    def masked(self, series: Array) -> list[Array]:
        """What each fold learns from."""
        copies = [series.copy() for _ in self.blocks]
        for copy, block in zip(copies, self.blocks, strict=True):
            copy[slice(*block)] = np.nan
        return [*copies, series]

    def touches(self, fold: int, ends: Array, span: int) -> Array:
        """Which windows, by the times at which they end, reach into a fold's block."""
        start, stop = self.blocks[fold] if fold < len(self) else (0, -span)
        return (ends >= start) & (ends - span + 1 < stop)
