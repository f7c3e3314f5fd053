"""Counts of close pairs of delay vectors, for the correlation sum."""

import numpy as np

from santafe.kernels.compiling import inline, kernel
from santafe.series import Array


def close_pairs(values: Array, stride: int, dimensions: int, lags: Array, radii: Array) -> Array:
    """How many pairs lie within each radius, shape (dimensions, radii), for 1 value in a vector on.

    A pair's vectors stand one of the `lags` apart in time. Their distance is the largest difference
    of a coordinate. The radii must fall, and a vector that holds NaN is in no pair.
    """
    counts = np.zeros((dimensions, len(radii)), np.int64)
    differences, distances = np.empty((2, len(values)), np.float32)
    values, radii = values.astype(np.float32), radii.astype(np.float32)
    _count(values, stride, np.ascontiguousarray(lags), radii, differences, distances, counts)
    return counts


@inline
def _within(distances: Array, radius: float) -> int:
    count = np.int32(0)  # In 32 bits, twice as many are compared at once.
    for i in range(len(distances)):
        count = np.int32(count + np.int32(distances[i] <= radius))
    return int(count)


@inline
def _raise_to(distances: Array, differences: Array) -> None:
    for i in range(len(distances)):
        distances[i] = max(distances[i], differences[i])


@kernel
def _count(
    values: Array,
    stride: int,
    lags: Array,
    radii: Array,
    differences: Array,
    distances: Array,
    counts: Array,
) -> None:
    for lag in lags:
        later = values[lag:]
        for i in range(len(later)):
            difference = abs(later[i] - values[i])
            differences[i] = np.float32(np.inf) if np.isnan(difference) else difference
            distances[i] = 0
        for dimension in range(len(counts)):
            pairs = max(len(later) - dimension * stride, 0)
            _raise_to(distances[:pairs], differences[dimension * stride :])
            for place in range(len(radii)):
                found = _within(distances[:pairs], radii[place])
                if not found:
                    break
                counts[dimension, place] += found
