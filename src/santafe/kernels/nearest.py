"""Exact nearest neighbours, from a tree in which every node has eight children.

The points are turned onto their principal axes, along which boxes fit a time series' windows
tightly. Eight boxes or eight points are then measured at once, in float32. Where rounding leaves
any doubt, a second search compares in float64, and of two equally near points the later wins.
So the answer does not depend on the tree, nor on the machine that built it.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from santafe.kernels.compiling import inline, kernel
from santafe.kernels.heap import Heap, empty, offer
from santafe.kernels.lanes import Lanes, as_lanes, at_least, equal, maximum, typed, zero, zeros
from santafe.series import Array, one_if_constant

_WIDTH = 8
_LARGEST_LEAF = 128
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


class _Layout(NamedTuple):
    lows: Lanes
    highs: Lanes
    blocks: Lanes
    rows: Array
    points: Array
    unit: float


class _Room(NamedTuple):
    scratch: Lanes
    each_lane: Array  # The same memory as `scratch`, as eight plain numbers.
    nodes: Array  # A stack, with the nearest on top.
    gaps: Array  # The squared distance to each one's box.


@inline
def _push_children(tree: _Layout, room: _Room, node: int, top: int, x: Array, bound: float) -> int:
    """Stack those whose box is within the bound, and return the new top."""
    squares = zero(tree.lows)
    for j in range(len(x)):
        outside = maximum(maximum(tree.lows[node, j] - x[j], x[j] - tree.highs[node, j]), 0)
        squares += outside * outside
    room.scratch[0] = squares
    inner, nodes, gaps = len(tree.lows), room.nodes, room.gaps
    of_root = inner + len(tree.blocks) - 1 - _WIDTH * (inner - 1)  # How many children it has.
    first, bottom = (1 + of_root + _WIDTH * (node - 1) if node else 1), top
    for child in range(_WIDTH if node else of_root):
        gap = room.each_lane[child]
        if gap <= bound:
            place = top
            while place > bottom and gaps[place - 1] < gap:
                nodes[place], gaps[place] = nodes[place - 1], gaps[place - 1]
                place -= 1
            nodes[place], gaps[place] = first + child, gap
            top += 1
    return top


@inline
def _bound(squared: float, dimensions: int) -> float:
    """The furthest that float32 can put a point that is as near as one it puts at `squared`."""
    # No point is further from the centre than the root of the dimensions.
    slack = 2 * _ROUNDING * math.sqrt(dimensions)
    return float(np.float32((math.sqrt(squared) * (1 + 2 * _ROUNDING * dimensions) + slack) ** 2))


@inline
def _descend(tree: _Layout, room: _Room, query: Array, x: Array, heap: Heap, exact: bool) -> bool:
    """Fill the heap for a query, which is `x` when turned. Returns whether that left any doubt."""
    empty(heap)
    bound = runner_up = np.inf
    room.nodes[0], room.gaps[0], top = 0, 0, 1
    while top:
        top -= 1
        node = room.nodes[top]
        if room.gaps[top] > bound:
            continue
        if node < len(tree.lows):
            top = _push_children(tree, room, node, top, x, bound)
            continue
        leaf = node - len(tree.lows)
        for block in range(tree.blocks.shape[1]):
            squares = zero(tree.lows)
            for j in range(len(x)):
                apart = tree.blocks[leaf, block, j] - x[j]
                squares += apart * apart
            if equal(at_least(bound, squares), zero(tree.lows)):
                continue
            room.scratch[0] = squares
            for lane in range(_WIDTH):
                distance = float(room.each_lane[lane])
                row = tree.rows[leaf, _WIDTH * block + lane]
                if distance > bound or row < 0:
                    continue
                if exact:
                    distance = 0.0
                    for j in range(len(x)):
                        distance += (tree.points[row, j] - query[j]) ** 2
                runner_up = min(runner_up, offer(heap, distance, row))
            furthest = heap.distances[0]
            bound = _bound(furthest / tree.unit / tree.unit if exact else furthest, len(x))
    return runner_up <= bound


@kernel
def _search(
    lows: Array,
    highs: Array,
    blocks: Array,
    scratch: Array,
    each_lane: Array,
    rows: Array,
    points: Array,
    queries: Array,
    turned: Array,
    order: Array,
    unit: float,
    found: Array,
    distances: Array,
    nodes: Array,
    gaps: Array,
) -> None:
    tree = _Layout(as_lanes(lows), as_lanes(highs), as_lanes(blocks), rows, points, unit)
    room = _Room(as_lanes(scratch), each_lane, nodes, gaps)
    for query in order:
        heap = Heap(distances, found[query])
        for exact in (False, True):
            if not _descend(tree, room, queries[query], turned[query], heap, exact):
                break
