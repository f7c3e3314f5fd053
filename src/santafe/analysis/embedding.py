"""Lag space, and how well local models forecast in it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.errors import require
from santafe.methods.core.backtest import split_point
from santafe.methods.linear.ar import least_squares
from santafe.methods.local.neighbours import local_plane
from santafe.series import Array, as_series, lag_windows, spread_evenly, window_ends


def delay_embedding(series: ArrayLike, dimension: int, delay: int = 1) -> Array:
    """Eq. 16: rows of (x(t), x(t - delay), ...), shape (vectors, dimension)."""
    return lag_windows(as_series(series), dimension, 0, delay)[0][:, ::-1]


class DVSCurve(NamedTuple):
    neighbours: Array  # The last is the whole library: one global linear model.
    errors: Array  # Absolute, in standard deviations of the series; shape (neighbours, queries).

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
    values = (values - np.nanmean(values)) / (np.nanstd(values) or 1)
    windows, targets = lag_windows(values, dimension, 1, delay)
    ends, split = window_ends(values, dimension * delay + 1), split_point(values, 0.2)
    size, fewest = int(np.searchsorted(ends, split)), 2 * (dimension + 1)
    require(
        len(ends) > size > 2 * fewest,
        f"The series is too short for a DVS curve in {dimension} dimensions.",
    )
    # Chosen by time, so that curves of different dimensions answer the same questions.
    times = spread_evenly(split + np.flatnonzero(~np.isnan(values[split:])), queries)
    library, asked = windows[:size], np.searchsorted(ends, times).clip(max=len(ends) - 1)
    most = min(most_neighbours, size // 2)
    sizes = np.unique(np.geomspace(fewest, most, 12).round().astype(int))

    lengths, nearest = (library**2).sum(axis=1), np.empty((len(asked), most), int)
    for row, query in zip(nearest, windows[asked], strict=True):
        distances = lengths - 2 * library @ query
        row[:] = np.argpartition(distances, most)[:most]
        row[:] = row[np.argsort(distances[row])]
    forecasts = [
        local_plane(library[nearest[:, :k]], targets[nearest[:, :k]], windows[asked], 1e-6)
        for k in sizes
    ]
    intercept, coefficients = least_squares(library, targets[:size])
    forecasts.append(intercept + windows[asked] @ coefficients)
    return DVSCurve(np.append(sizes, size), np.abs(np.array(forecasts) - targets[asked])[:, :, 0])
