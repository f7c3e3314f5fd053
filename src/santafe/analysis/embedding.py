"""Lag space, and how well local models forecast in it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.errors import require
from santafe.methods.core.backtest import split_point
from santafe.methods.linear.ar import least_squares
from santafe.methods.local.neighbours import local_plane
from santafe.series import (
    Array,
    as_series,
    lag_windows,
    one_if_constant,
    spread_evenly,
    window_ends,
)


def delay_embedding(series: ArrayLike, dimension: int, delay: int = 1) -> Array:
    """Eq. 16: rows of (x(t), x(t - delay), ...), shape (vectors, dimension)."""
    oldest_first, _ = lag_windows(as_series(series), dimension, 0, delay)
    return oldest_first[:, ::-1]


class DVSCurve(NamedTuple):
    neighbours: Array
    errors: Array

    @property
    def mean_error(self) -> Array:
        return self.errors.mean(axis=1)

    @property
    def best(self) -> int:
        """The neighbourhood size that forecasts best."""
        return int(self.neighbours[self.mean_error.argmin()])


def dvs_curve(
    series: ArrayLike,
    dimension: int,
    delay: int = 1,
    queries: int = 400,
    most_neighbours: int = 2000,
) -> DVSCurve:
    """Deterministic versus stochastic: local linear errors `delay` steps ahead, by neighbours.

    The first four fifths of the series are the library, and the queries come from the rest. A
    minimum at few neighbours speaks for determinism; one at the far end for a linear process.
    """
    values = as_series(series)
    values = (values - np.nanmean(values)) / one_if_constant(float(np.nanstd(values)))
    windows, targets = lag_windows(values, dimension, 1, delay)
    ends = window_ends(values, dimension * delay + 1)
    split = split_point(values, 0.2)
    size = int(np.searchsorted(ends, split))  # Of the library.
    fewest = 2 * (dimension + 1)
    require(
        len(ends) > size > 2 * fewest,
        f"The series is too short for a DVS curve in {dimension} dimensions.",
    )
    # Choose the queries by time, so that curves of different dimensions share them.
    times = spread_evenly(split + np.flatnonzero(~np.isnan(values[split:])), queries)
    asked = np.searchsorted(ends, times).clip(max=len(ends) - 1)
    library = windows[:size]
    most = min(most_neighbours, size // 2)
    sizes = np.unique(np.geomspace(fewest, most, 12).round().astype(int))

    nearest = _nearest_first(library, windows[asked], most)
    forecasts = [
        local_plane(library[nearest[:, :k]], targets[nearest[:, :k]], windows[asked], 1e-6)
        for k in sizes
    ]
    intercept, coefficients = least_squares(library, targets[:size])
    forecasts.append(intercept + windows[asked] @ coefficients)
    errors = np.abs(np.array(forecasts) - targets[asked])[:, :, 0]
    return DVSCurve(neighbours=np.append(sizes, size), errors=errors)


def _nearest_first(library: Array, queries: Array, count: int) -> Array:
    """The rows of the library that are nearest to each query, shape (queries, count)."""
    lengths = (library**2).sum(axis=1)
    nearest = np.empty((len(queries), count), int)
    for row, query in enumerate(queries):
        distances = lengths - 2 * library @ query  # Squared, less the query's own length.
        unsorted = np.argpartition(distances, count)[:count]
        nearest[row] = unsorted[np.argsort(distances[unsorted])]
    return nearest
