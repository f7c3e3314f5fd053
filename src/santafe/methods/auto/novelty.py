"""How unlike the training part a history is. Nonlinear members cannot be trusted far from it."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Scale
from santafe.series import Array, lag_windows, spread_evenly

_LAGS = 8
_MOST_WINDOWS = 20_000
_MOST_QUERIES = 500  # For each fold.


class Novelty:
    """The distance to the nearest training window, in units that held-out windows set."""

    def __init__(self, scale: Scale, folds: Folds, ignore_level: bool) -> None:
        self.scale = scale
        self.ignore_level = ignore_level
        trees = [self._tree(part) for part in folds.masked(scale.series)]
        self.tree = trees[-1]
        distances = []
        for fold in np.unique(folds.fold_of):
            rows = spread_evenly(np.flatnonzero(folds.fold_of == fold), _MOST_QUERIES)
            distances.append(self._distances(trees[fold], [folds.histories[row] for row in rows]))
        self.usual = np.quantile(np.concatenate(distances), 0.95) + 1e-6

    def __call__(self, histories: Sequence[Array]) -> Array:
        """The novelty of each history. 95% of the held-out ones were under 1."""
        return self._distances(self.tree, histories) / self.usual

    def _tree(self, series: Array) -> KDTree:
        windows, _ = lag_windows(series, _LAGS, 0)
        return KDTree(self._points(spread_evenly(windows, _MOST_WINDOWS)))

    def _distances(self, tree: KDTree, histories: Sequence[Array]) -> Array:
        distances, _ = tree.query(self._points(self.scale.recent(histories, _LAGS)))
        return distances

    def _points(self, windows: Array) -> Array:
        return windows - windows[:, -1:] if self.ignore_level else windows
