"""The nearest rows so far, as a heap. Of two equally near rows, the later counts as nearer."""

from typing import NamedTuple

import numpy as np

from santafe.kernels.compiling import inline
from santafe.series import Array


class Heap(NamedTuple):
    distances: Array  # The furthest is first.
    rows: Array  # -1 in a place that is still empty.


@inline
def empty(heap: Heap) -> None:
    for i in range(len(heap.rows)):
        heap.distances[i], heap.rows[i] = np.inf, -1


@inline
def _is_further(distance: float, row: int, other_distance: float, other_row: int) -> bool:
    return (distance > other_distance) | ((distance == other_distance) & (row < other_row))


@inline
def offer(heap: Heap, distance: float, row: int) -> float:
    """Let a row replace the furthest, if it is nearer. Returns the distance of the one left out."""
    distances, rows = heap
    furthest = distances[0]
    if not _is_further(furthest, rows[0], distance, row):
        return distance
    place, child = 0, 1
    while child < len(rows):
        other = min(child + 1, len(rows) - 1)
        child += _is_further(distances[other], rows[other], distances[child], rows[child])
        if not _is_further(distances[child], rows[child], distance, row):
            break
        distances[place], rows[place] = distances[child], rows[child]
        place, child = child, 2 * child + 1
    distances[place], rows[place] = distance, row
    return furthest
