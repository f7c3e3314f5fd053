"""A distribution of values that cannot lie below some limit, as counts cannot lie below zero."""

from dataclasses import dataclass

import numpy as np

from santafe.distributions.interface import Distribution
from santafe.series import Array

_NODES = 16
_NEGLIGIBLE = 1e-4  # A mass below the floor. CRPS goes by its square.


@dataclass(eq=False)
class Floored(Distribution):
    """Another distribution, whose mass below the floor lies on the floor.

    The mean and the standard deviation stay the other one's: they are what the method predicts.
    """

    unfloored: Distribution
    floor: Array  # It broadcasts with the mean.

    @property
    def mean(self) -> Array:
        return self.unfloored.mean

    @property
    def sd(self) -> Array:
        return self.unfloored.sd

    def cdf(self, values: Array) -> Array:
        return np.where(values < self.floor, 0, self.unfloored.cdf(values))

    def inverse_cdf(self, levels: Array) -> Array:
        return np.maximum(self.unfloored.inverse_cdf(levels), self.floor)

    def interval(self) -> tuple[Array, Array]:
        low, high = self.unfloored.interval()
        return np.maximum(low, self.floor), np.maximum(high, self.floor)

    def crps(self, truth: Array) -> Array:
        """CRPS is an integral over the values, and the floor takes away its part below."""
        allowed = np.maximum(truth, self.floor)
        return self.unfloored.crps(allowed) - self._squared_cdf_below() + (allowed - truth)

    def log_score(self, truth: Array, step: float | None = None) -> Array:
        """A truth on the floor gets the floor's mass.

        One below it would score infinity, and keeps the score that it has without the floor.
        """
        truth = np.asarray(truth)
        score, half = self.unfloored.log_score(truth, step), (step or 0) / 2
        mass = self.unfloored.cdf(truth + half)
        on_floor = (truth - half <= self.floor) & (self.floor <= truth + half) & (mass > 0)
        return np.where(on_floor, -np.log(np.where(on_floor, mass, 1)), score)

    def _squared_cdf_below(self) -> Array | float:
        """By Gauss's quadrature. It needs few nodes, since what lies below a floor is a tail."""
        if not (self.unfloored.cdf(self.floor) > _NEGLIGIBLE).any():
            return 0.0
        nodes, weights = np.polynomial.legendre.leggauss(_NODES)
        distances, weights = (1 + nodes) / (1 - nodes), 2 * weights / (1 - nodes) ** 2
        unit = self.sd / 2
        squares = [self.unfloored.cdf(self.floor - unit * distance) ** 2 for distance in distances]
        return unit * np.tensordot(weights, squares, axes=1)
