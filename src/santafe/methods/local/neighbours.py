"""Forecasts from the nearest past windows (Weigend 1994, section 4.1)."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from santafe.methods.core.parameters import Count, NonNegative
from santafe.methods.core.protocol import Training, Traits
from santafe.methods.core.windows import WindowForecaster
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class KNN(WindowForecaster):
    """The mean of what followed the nearest training windows.

    One neighbour with `strategy="direct"` copies the stretch after the best match, which Zhang
    and Gilpin (2025) call context parroting.
    """

    lags: Count = 8
    neighbours: Count = 4

    traits = Traits(sensitive=True)

    def learn(self, training: Training) -> None:
        windows, self.targets_ = self._examples(training.values, self.lags, training.horizon)
        self.tree_ = KDTree(windows, leafsize=32)

    def _nearest(self, windows: Array) -> Array:
        count = min(self.neighbours, self.tree_.n)
        _, rows = self.tree_.query(windows, count)
        return rows.reshape(len(windows), count)

    def predict_windows(self, windows: Array) -> Array:
        return self.targets_[self._nearest(windows)].mean(axis=1)


@dataclass(kw_only=True, eq=False)
class LocalLinear(KNN):
    """A hyperplane through the nearest training windows (Farmer and Sidorowich 1987).

    ridge: damps the directions in which the neighbours hardly differ, as a share of their
    variance. Forecasts are kept within a tenth of the training range beyond its ends.
    """

    neighbours: Count = 32
    ridge: NonNegative = 1e-4

    _margin = 0.1

    def predict_windows(self, windows: Array) -> Array:
        nearest = self._nearest(windows)
        return local_plane(self.tree_.data[nearest], self.targets_[nearest], windows, self.ridge)


def local_plane(neighbours: Array, targets: Array, queries: Array, ridge: float) -> Array:
    """Fit a plane for each query and read it off there.

    Shapes: (queries, k, lags), (queries, k, steps) and (queries, lags) give (queries, steps).
    """
    lags = queries.shape[1]
    centre = neighbours.mean(axis=1, keepdims=True)
    level = targets.mean(axis=1, keepdims=True)
    spread = (neighbours - centre).transpose(0, 2, 1)
    gram = spread @ spread.transpose(0, 2, 1)
    damping = (ridge + 1e-13) * np.trace(gram, axis1=1, axis2=2) / lags + 1e-18
    damped = gram + damping[:, None, None] * np.eye(lags)
    slopes = np.linalg.solve(damped, spread @ (targets - level))
    return (level + (queries[:, None] - centre) @ slopes)[:, 0]
