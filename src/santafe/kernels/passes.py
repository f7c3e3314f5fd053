"""Neighbours from different passes of a trajectory, for Sauer's local model."""

import numpy as np

from santafe.kernels.compiling import kernel
from santafe.kernels.heap import Heap, empty, offer
from santafe.series import Array


def nearest_passes(distances: Array, count: int, breaks: Array) -> Array:
    """The closest point of each of the nearest passes: the smallest local minima of distance.

    Points next to each other in time are near-duplicates, and would all come from one pass.
    Those on either side of a gap are not compared: `breaks` are the rows that follow one.
    """
    rows = np.empty(count, np.int64)
    _smallest_minima(distances, breaks, np.empty(count), rows)
    rows.sort()
    return rows if rows[0] >= 0 else np.resize(rows[rows >= 0], count)


@kernel
def _smallest_minima(distances: Array, breaks: Array, smallest: Array, rows: Array) -> None:
    heap = Heap(smallest, rows)
    empty(heap)
    for stretch in range(len(breaks) + 1):
        first = breaks[stretch - 1] if stretch else 0
        own = distances[first : breaks[stretch] if stretch < len(breaks) else len(distances)]
        bound = smallest[0]
        for i in range(len(own)):
            if own[i] > bound or (i > 0 and own[i] >= own[i - 1]):
                continue
            if i + 1 == len(own) or own[i] <= own[i + 1]:
                offer(heap, own[i], first + i)
                bound = smallest[0]
