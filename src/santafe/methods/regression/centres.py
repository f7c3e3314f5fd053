"""Kernel regression on a few hundred centres, which stand in for all the examples."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from santafe.model.records import Diverged
from santafe.series import Array


def similarities(points: Array, centres: Array, tails: int = 0) -> Array:
    """The rational quadratic kernel (1 + r^2 / p)^-p with p = 2^tails: from Cauchy toward Gauss.

    One product gives 1 + r^2 / p, and no exp is needed.
    """
    power = 2**tails
    left = np.ones((len(points), points.shape[1] + 2))
    left[:, :-2], left[:, -1] = points, np.vecdot(points, points)
    right = np.ones((left.shape[1], len(centres)))
    right[:-2], right[-2] = -2 * centres.T, np.vecdot(centres, centres) + power
    table = left @ right
    np.divide(power, table, out=table)
    for _ in range(tails):
        table *= table
    return table


def spread_out(points: Array, count: int) -> Array:
    """Centres by farthest-point sampling, so that rare excursions get their share."""
    if len(points) <= count:
        return points
    columns = np.ascontiguousarray(points.T, np.float32)
    halves = (columns**2).sum(axis=0) / 2
    gaps = np.full(len(points), np.inf, np.float32)  # Half the squared distance to any centre.
    chosen = [0]
    for _ in range(count - 1):
        newest = chosen[-1]
        np.minimum(gaps, halves + halves[newest] - columns[:, newest] @ columns, out=gaps)
        chosen.append(int(gaps.argmax()))
    return points[chosen]


class Whitening:
    """By the centres' own kernel matrix. It turns a kernel model into a plain ridge regression."""

    def __init__(self, among_centres: Array, jitter: float) -> None:
        self.root = cholesky(among_centres, jitter)

    def features(self, table: Array) -> Array:
        """From the examples' similarities to the centres."""
        return blas.dtrsm(1, self.root, table.T, lower=True).T

    def weights(self, of_features: Array) -> Array:
        """Those that give the same sums when they multiply the similarities themselves."""
        return blas.dtrsm(1, self.root, of_features, lower=True, trans_a=True)


class NormalEquations(NamedTuple):
    """Of a least-squares problem. Those of some examples can be taken from those of all."""

    gram: Array
    right: Array

    @classmethod
    def of(cls, features: Array, targets: Array) -> "NormalEquations":
        return cls(features.T @ features, features.T @ targets)

    def without(self, part: "NormalEquations") -> "NormalEquations":
        return NormalEquations(self.gram - part.gram, self.right - part.right)

    def solved(self, ridge: float) -> Array:
        return lapack.dpotrs(cholesky(self.gram, ridge), self.right, lower=True)[0]


def cholesky(matrix: Array, added: float) -> Array:
    """The lower factor of a matrix with something added to its diagonal: more, if it needs more."""
    loaded = matrix.copy()
    loaded.flat[:: len(matrix) + 1] += added
    factor, failure = lapack.dpotrf(loaded.T, lower=True, overwrite_a=True)
    if not failure:
        return factor
    if not np.isfinite(matrix).all():
        raise Diverged("The values are too large for a kernel model.")
    return cholesky(matrix, 10 * added)


def downhill(loss: Callable[[float], float], options: Array, first: int) -> float:
    """Walk along the options, from the one with this index, for as long as the loss falls."""
    best, lowest = first, loss(options[first])
    for direction in (-1, 1):
        while 0 <= best + direction < len(options):
            if not (found := loss(options[best + direction])) < lowest:
                break
            best, lowest = best + direction, found
        if best != first:
            break
    return float(options[best])
