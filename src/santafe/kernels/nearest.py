"""Exact nearest neighbours, from a tree in which every node has eight children.

The points are turned onto their principal axes, along which boxes fit a time series' windows
tightly. Eight boxes or eight points are then measured at once, in float32. That only rules points
out: the rest are compared in float64, as they were given, and of two equally near ones the later
wins. So the answer does not depend on the tree, nor on the machine that built it.
"""

import math
from collections.abc import Callable

import numpy as np

from santafe.kernels.compiling import inline, kernel
from santafe.kernels.lanes import as_lanes, at_least, equal, maximum, typed, zero, zeros
from santafe.series import Array, one_if_constant

_WIDTH = 8
_LARGEST_LEAF = 32
_SAMPLE = 1000  # Points that show the principal axes.
_SAMPLE_TO_SPLIT = 8  # Points that show along which axis a group is widest.
_ROUNDING = 1e-6  # More than float32 can lose of a coordinate, and of a sum for each of its terms.
_STACK = 8 * _WIDTH * _WIDTH


class Tree:
    def __init__(self, points: Array) -> None:
        self.points = np.ascontiguousarray(points, float)
        sample = self.points[:: math.ceil(len(points) / _SAMPLE)]
        self.centre = sample[0] + (sample - sample[0]).mean(axis=0)  # Exact for equal points.
        self.unit = one_if_constant(float(np.ptp(self.points)))
        centred = (sample - self.centre) / self.unit
        self.axes = np.linalg.eigh(centred.T @ centred).eigenvectors / self.unit

        turned = self._turned(self.points)
        leaves, self.rows = _in_leaves(turned)
        dimensions = turned.shape[1]
        blocks = leaves.reshape(len(leaves), -1, _WIDTH, dimensions).swapaxes(2, 3)
        self.blocks = np.ascontiguousarray(blocks)
        by_place = np.ascontiguousarray(leaves.swapaxes(0, 1))  # numpy reduces long rows fastest.
        self.lows = _boxes(by_place.min(axis=0), np.min)
        self.highs = _boxes(by_place.max(axis=0), np.max)

    def nearest(self, queries: Array, count: int) -> Array:
        """The rows of each query's nearest points, in rising order: shape (queries, count)."""
        queries = np.ascontiguousarray(queries, float)
        if not np.isfinite(queries).all():
            raise ValueError("A window to look up is NaN or infinite.")
        count = min(count, len(self.points))
        found = np.empty((len(queries), count), np.int64)
        scratch, turned = zeros(1, _WIDTH), self._turned(queries)
        _search(
            *typed(self.lows, self.highs, self.blocks, scratch),
            scratch[0],
            self.rows,
            self.points,
            queries,
            turned,
            turned[:, -1].argsort(),  # Along the main axis: near queries share leaves.
            self.unit,
            found,
            np.empty(count),
            np.empty(_STACK, np.int64),
            np.empty(_STACK, np.float32),
        )
        found.sort()
        return found

    def _turned(self, points: Array) -> Array:
        with np.errstate(over="ignore"):  # An infinite distance rules nothing out.
            return ((points - self.centre) @ self.axes).astype(np.float32)


def _in_leaves(points: Array) -> tuple[Array, Array]:
    """Halve the points along their widest axis, again and again, into leaves of one size.

    Returns the leaves' points and their rows. Copies fill the leaves up, and have the row -1.
    """
    count = len(points)
    depth = max(math.ceil(math.log2(count / _LARGEST_LEAF)), 0)
    size = _WIDTH * math.ceil(count / 2**depth / _WIDTH)
    copied = np.linspace(0, count - 1, size * 2**depth - count).astype(int)
    points = np.vstack([points, points[copied]])
    columns = np.ascontiguousarray(points.T)
    groups = np.arange(len(points))[None]
    for _ in range(depth):
        length = groups.shape[1]
        stride = max(length // max(_SAMPLE_TO_SPLIT, math.isqrt(length)), 1)
        sample = points.take(groups[:, ::stride].T, axis=0)
        widest = sample.var(axis=0).argmax(axis=1)
        keys = columns.take(groups + len(points) * widest[:, None])
        halves = np.argpartition(keys, length // 2) + length * np.arange(len(groups))[:, None]
        groups = groups.take(halves).reshape(-1, length // 2)
    return points.take(groups, axis=0), np.where(groups < count, groups, -1)


def _boxes(corners: Array, extreme: Callable[..., Array]) -> Array:
    """One corner of the boxes of each node's children: shape (nodes, dimensions, 8).

    `corners` are the leaves'. The nodes stand level by level, from the root. That alone may have
    fewer than eight children, and then repeats them.
    """
    levels = []
    while len(corners) > _WIDTH:
        children = corners.reshape(-1, _WIDTH, corners.shape[1])
        levels.append(children)
        corners = extreme(children, axis=1)
    levels.append(np.resize(corners, (1, _WIDTH, corners.shape[1])))
    return np.ascontiguousarray(np.concatenate(levels[::-1]).swapaxes(1, 2))


@inline
def _is_further(distance: float, row: int, other_distance: float, other_row: int) -> bool:
    return distance > other_distance or (distance == other_distance and row < other_row)


@inline
def _replace_furthest(distances: Array, rows: Array, distance: float, row: int) -> None:
    """In a heap that has the furthest point first."""
    place, child = 0, 1
    while child < len(rows):
        other = min(child + 1, len(rows) - 1)
        if _is_further(distances[other], rows[other], distances[child], rows[child]):
            child = other
        if not _is_further(distances[child], rows[child], distance, row):
            break
        distances[place], rows[place] = distances[child], rows[child]
        place, child = child, 2 * child + 1
    distances[place], rows[place] = distance, row


@kernel
def _search(
    lows: Array,
    highs: Array,
    blocks: Array,
    scratch: Array,
    each_lane: Array,  # The same memory as `scratch`, as eight plain numbers.
    rows: Array,
    points: Array,
    queries: Array,
    turned: Array,
    order: Array,
    unit: float,
    found: Array,
    distances: Array,
    nodes: Array,  # A stack, with the nearest on top.
    gaps: Array,  # The squared distance to each one's box.
) -> None:
    low, high, block_of = as_lanes(lows), as_lanes(highs), as_lanes(blocks)
    dimensions, inner, leaves = points.shape[1], len(lows), len(blocks)
    of_root = inner + leaves - 1 - _WIDTH * (inner - 1)  # How many children it has.
    for query in order:
        x, nearest = turned[query], found[query]
        for i in range(len(nearest)):
            distances[i], nearest[i] = np.inf, -1
        # No point is further from the centre than the root of the dimensions.
        slack = _ROUNDING * math.sqrt(dimensions)
        bound = np.float32(np.inf)  # On the squared distance in float32.
        nodes[0], gaps[0], top = 0, 0, 1
        while top:
            top -= 1
            node = nodes[top]
            if gaps[top] > bound:
                continue
            if node < inner:
                squares = zero(low)
                for j in range(dimensions):
                    outside = maximum(maximum(low[node, j] - x[j], x[j] - high[node, j]), 0)
                    squares += outside * outside
                as_lanes(scratch)[0] = squares
                first, bottom = (1 + of_root + _WIDTH * (node - 1) if node else 1), top
                for child in range(_WIDTH if node else of_root):
                    if each_lane[child] <= bound:
                        place = top
                        while place > bottom and gaps[place - 1] < each_lane[child]:
                            nodes[place], gaps[place] = nodes[place - 1], gaps[place - 1]
                            place -= 1
                        nodes[place], gaps[place] = first + child, each_lane[child]
                        top += 1
                continue

            leaf = node - inner
            for block in range(blocks.shape[1]):
                squares = zero(low)
                for j in range(dimensions):
                    apart = block_of[leaf, block, j] - x[j]
                    squares += apart * apart
                if equal(at_least(bound, squares), zero(low)):
                    continue
                as_lanes(scratch)[0] = squares
                for lane in range(_WIDTH):
                    row = rows[leaf, _WIDTH * block + lane]
                    if each_lane[lane] > bound or row < 0:
                        continue
                    distance = 0.0
                    for j in range(dimensions):
                        distance += (points[row, j] - queries[query, j]) ** 2
                    if _is_further(distances[0], nearest[0], distance, row):
                        _replace_furthest(distances, nearest, distance, row)
                        reach = math.sqrt(distances[0]) / unit * (1 + _ROUNDING * dimensions)
                        bound = np.float32((reach + slack) ** 2)
