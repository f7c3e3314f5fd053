"""How unlike the training part a history is. Nonlinear members cannot be trusted far from it."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Scale
from santafe.series import Array, lag_windows, spread_evenly

_LAGS, _MOST_WINDOWS, _MOST_QUERIES = 8, 20_000, 500


class Novelty:
    def __init__(self, scale: Scale, folds: Folds, ignore_level: bool) -> None:
        self.scale, self.ignore_level = scale, ignore_level
        *trees, self.tree = (
            KDTree(self._windows(part, _MOST_WINDOWS)) for part in folds.masked(scale.series)
        )
        distances = [
            tree.query(
                self._points(scale.recent(histories[:: len(histories) // _MOST_QUERIES + 1], _LAGS))
            )[0]
            for tree, histories in zip(trees, folds.histories, strict=True)
            if histories
        ]
        self.usual = np.quantile(np.concatenate(distances), 0.95) + 1e-6

    def __call__(self, histories: Sequence[Array]) -> Array:
        """The distance to the nearest training window, where 1 is far for a held-out window."""
        return self.tree.query(self._points(self.scale.recent(histories, _LAGS)))[0] / self.usual

    def _windows(self, series: Array, most: int) -> Array:
        return self._points(spread_evenly(lag_windows(series, _LAGS, 0)[0], most))

    def _points(self, windows: Array) -> Array:
        return windows - windows[:, -1:] if self.ignore_level else windows
