"""Neighbours from different passes of a trajectory, for Sauer's local model."""

import numpy as np

from santafe.kernels.compiling import inline, kernel
from santafe.kernels.heap import Heap, empty, offer
from santafe.series import Array

_STRIDE = 64  # Few stretches of so many points hold one that is near.


def nearest_passes(distances: Array, count: int, breaks: Array) -> Array:
    """The closest point of each of the nearest passes: the smallest local minima of distance.

    `distances` has a row for each query, and so has the result. Points next to each other in time
    are near-duplicates, and would all come from one pass. Those on either side of a gap are not
    compared: `breaks` are the points that follow one.
    """
    nearest = np.empty((len(distances), count), np.int64)
    _smallest_minima(distances, breaks, np.empty(count), nearest)
    nearest.sort()
    for query in np.flatnonzero(nearest[:, 0] < 0):  # It has too few passes, so some come again.
        nearest[query] = np.resize(nearest[query, nearest[query] >= 0], count)
    return nearest


@inline
def _any_within(distances: Array, bound: float) -> bool:
    """Without a branch, so that it is vectorised."""
    found = False
    for i in range(len(distances)):
        found |= distances[i] <= bound
    return found


@inline
def _offer_minima(heap: Heap, distances: Array, first: int) -> None:
    """Those of one unbroken stretch, which starts at the point `first`."""
    for start in range(0, len(distances), _STRIDE):
        stop = min(start + _STRIDE, len(distances))
        if not _any_within(distances[start:stop], heap.distances[0]):
            continue
        for i in range(start, stop):
            if distances[i] > heap.distances[0] or (i > 0 and distances[i] >= distances[i - 1]):
                continue
            if i + 1 == len(distances) or distances[i] <= distances[i + 1]:
                offer(heap, distances[i], first + i)


@kernel
def _smallest_minima(distances: Array, breaks: Array, smallest: Array, nearest: Array) -> None:
    for query in range(len(distances)):
        heap = Heap(smallest, nearest[query])
        empty(heap)
        for stretch in range(len(breaks) + 1):
            first = breaks[stretch - 1] if stretch else 0
            stop = breaks[stretch] if stretch < len(breaks) else distances.shape[1]
            _offer_minima(heap, distances[query][first:stop], first)
