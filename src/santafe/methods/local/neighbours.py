"""Forecasts from the nearest past windows (Weigend 1994, section 4.1)."""

from dataclasses import dataclass

import numpy as np

from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.core.windows import WindowForecaster
from santafe.model.parameters import Count, NonNegative
from santafe.model.records import Training, Traits, Workload
from santafe.series import Array


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class KNN(WindowForecaster):
    """The mean of what followed the nearest training windows.

    One neighbour with ``strategy="direct"`` copies the stretch after the best match, which Zhang
    and Gilpin call context parroting.

    Parameters
    ----------
    lags : int, default=8
        The length of a window, in steps.
    neighbours : int, default=4
        How many windows are averaged. They are the nearest by Euclidean distance, and of equally
        near ones the latest.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, section 4.1.

    Zhang and Gilpin (2025).

    Examples
    --------
    >>> from santafe.methods import KNN
    >>> model = KNN(lags=2, neighbours=1).fit([3, 1, 4, 1, 5, 9] * 5)
    >>> model.predict([[4, 1], [3, 1]], horizon=3).mean.round(3)
    array([[5., 9., 3.],
           [4., 1., 5.]])
    """

    lags: Count = 8
    neighbours: Count = 4

    @property
    def traits(self) -> Traits:
        return Traits(takes_inputs=True, sensitive=True, window=self.lags)

    def cost(self, work: Workload) -> float:
        size = self.lags * work.channels
        learning = work.values * (3e-7 + (size + self._outputs(work)) * 1e-8)
        # In noise, a search visits most of the tree once the window has a dozen values.
        visited = work.values * min(1, (size / 12) ** 2)
        search = (
            2e-6
            + visited * (2e-9 + size * 4e-10)
            + self.neighbours * (3e-7 + self._outputs(work) * 2e-9)
        )
        return 0.001 + learning + self._calls(work) * (5e-5 + work.origins * search)

    def learn(self, training: Training) -> None:
        from santafe.kernels.nearest import Tree  # Not earlier: numba is slow to import.

        windows, self.targets_ = self._examples(training, self.lags)
        self.tree_ = Tree(windows)

    def predict_windows(self, windows: Array) -> Array:
        return self.targets_[self.tree_.nearest(windows, self.neighbours)].mean(axis=1)


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class LocalLinear(KNN):
    """A hyperplane through the nearest training windows.

    Parameters
    ----------
    lags : int, default=8
        The length of a window, in steps.
    neighbours : int, default=32
        How many windows each plane is fitted to.
    ridge : float, default=1e-4
        Damps the directions in which the neighbours hardly differ, as a share of their variance.

    References
    ----------
    Farmer and Sidorowich (1987), Predicting chaotic time series.

    Examples
    --------
    The quadratic map takes 0.25 to 4 * 0.25 * (1 - 0.25).

    >>> from santafe.methods import LocalLinear
    >>> x = [0.3]
    >>> for _ in range(300):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> LocalLinear(lags=1, neighbours=6).fit(x).predict([[0.25]], horizon=1).mean.round(2)
    array([[0.75]])
    """

    neighbours: Count = 32
    ridge: NonNegative = 1e-4

    def cost(self, work: Workload) -> float:
        size = self.lags * work.channels
        plane = 3e-6 + self.neighbours * (size + self._outputs(work)) * (6e-9 + size * 2e-10)
        return super().cost(work) + self._calls(work) * (1e-4 + work.origins * plane)

    def predict_windows(self, windows: Array) -> Array:
        nearest = self.tree_.nearest(windows, self.neighbours)
        return local_plane(self.tree_.points[nearest], self.targets_[nearest], windows, self.ridge)


def local_plane(neighbours: Array, targets: Array, queries: Array, ridge: float) -> Array:
    """Fit a plane for each query and read it off there.

    Shapes: (queries, k, lags), (queries, k, steps) and (queries, lags) give (queries, steps).
    """
    count, lags = neighbours.shape[1:]
    ones = np.ones((1, count))  # `mean` is slow along a middle axis.
    centre, level = ones @ neighbours / count, ones @ targets / count
    spread = (neighbours - centre).transpose(0, 2, 1)
    gram = spread @ spread.transpose(0, 2, 1)
    damping = (ridge + 1e-13) * np.trace(gram, axis1=1, axis2=2) / lags + 1e-18
    damped = gram + damping[:, None, None] * np.eye(lags)
    slopes = np.linalg.solve(damped, spread @ (targets - level))
    return (level + (queries[:, None] - centre) @ slopes)[:, 0]
