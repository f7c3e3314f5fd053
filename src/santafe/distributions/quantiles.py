"""A distribution that is known by some of its quantiles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from santafe.distributions.gaussian import Forecast, normal_density
from santafe.distributions.interface import Distribution, checked_levels
from santafe.errors import require
from santafe.labels import as_floats
from santafe.series import Array

_FAR = 40.0  # A normal score beyond which there is no mass.
_LEAST_SLOPE = 1e-9  # In standard deviations. Equal quantiles would have no finite density.
_RULED_OUT = 1e4  # A normal score that only such a slope leads to.


@dataclass(eq=False)
class Quantiles(Distribution):
    """Some quantiles of each step ahead.

    Between the levels, and beyond them, the quantiles follow straight lines against those of the
    standard normal. So a Gaussian's quantiles give back that Gaussian, and the tails are Gaussian.

    Parameters
    ----------
    levels : list of float
        At least two probabilities, in rising order.
    values : ndarray of shape (origins, steps, levels)
        They must not fall from one level to the next.

    Examples
    --------
    >>> from santafe import Quantiles
    >>> skewed = Quantiles([0.1, 0.5, 0.9], [[[9.0, 10.0, 14.0]]])
    >>> skewed.quantiles(0.5), skewed.mean.round(1)
    (array([[10.]]), array([[10.9]]))
    """

    levels: Array
    values: Array

    def __post_init__(self) -> None:
        self.levels, self.values = checked_levels(self.levels), as_floats(self.values)
        require(
            self.levels.ndim == 1 and len(self.levels) > 1 and (np.diff(self.levels) > 0).all(),
            f"Quantiles need two levels or more, in rising order, not {self.levels.tolist()}.",
        )
        require(
            self.values.shape[-1:] == self.levels.shape,
            f"Quantiles at {len(self.levels)} levels need values of shape (histories, horizon, "
            f"{len(self.levels)}), not {self.values.shape}.",
        )
        require(
            not (self.values[..., 1:] < self.values[..., :-1]).any(),
            "A quantile lies below that of a lower level. Sort them: np.sort(values, axis=-1).",
        )

    @property
    def mean(self) -> Array:
        return self._moments.mean

    @property
    def sd(self) -> Array:
        return self._moments.sd

    def cdf(self, values: Array) -> Array:
        return ndtr(self._normal_score(values)[0])

    def inverse_cdf(self, levels: Array) -> Array:
        z = ndtri(levels)
        nearest = np.abs(z[..., None] - self._knots).argmin(axis=-1)  # A given level is exact.
        line = np.searchsorted(self._knots[1:-1], z)
        return entry_at(self.values, nearest) + entry_at(self._slopes, line) * (
            z - self._knots[nearest]
        )

    def crps(self, truth: Array) -> Array:
        """The integral of cdf² below the truth and of (1 - cdf)² above it, line by line."""
        z, _ = self._normal_score(truth)
        ends = np.array([-np.inf, *self._knots[1:-1], np.inf])
        below = np.diff(np.minimum(_squared_cdf_area(ends), _squared_cdf_area(z)[..., None]))
        above = -np.diff(np.minimum(_squared_cdf_area(-ends), _squared_cdf_area(-z)[..., None]))
        return np.vecdot(self._rising_slopes, below + above)

    def log_score(self, truth: Array, step: float | None = None) -> Array:
        """A flat tail rules out all beyond it. A truth there gets the Gaussian's score."""
        truth, half = as_floats(truth), (step or 0) / 2
        standard = Forecast(np.zeros(()), np.ones(()))
        (low, slope), (high, _) = self._normal_score(truth - half), self._normal_score(truth + half)
        if step is None:
            score = standard.log_score(low) + np.log(slope)
        else:  # Beyond _FAR the width would swallow the digits of the end that matters.
            start, end = (
                np.maximum(low, high.clip(max=0) - _FAR),
                np.minimum(high, low.clip(0) + _FAR),
            )
            score = standard.log_score((start + end) / 2, end - start)
        ruled_out = (low > _RULED_OUT) | (high < -_RULED_OUT)
        return np.where(ruled_out, self._moments.log_score(truth, step), score)

    @cached_property
    def _knots(self) -> Array:
        return ndtri(self.levels)

    @cached_property
    def _slopes(self) -> Array:
        """Of the line from each level to the next. The outer two go on without end."""
        return np.diff(self.values) / np.diff(self._knots)

    @cached_property
    def _rising_slopes(self) -> Array:
        return np.maximum(self._slopes, _LEAST_SLOPE * np.where(self.sd > 0, self.sd, 1)[..., None])

    @cached_property
    def _moments(self) -> Forecast:
        z = np.array([-_FAR, *self._knots[1:-1], _FAR])
        # The standard normal's mass, and its first two moments, along each line.
        mass, first = np.diff(ndtr(z)), -np.diff(normal_density(z))
        second = mass - np.diff(z * normal_density(z))
        lowest, slopes = self.values[..., :1], self._slopes
        intercepts = self.values[..., :-1] - lowest - slopes * self._knots[:-1]
        mean = intercepts @ mass + slopes @ first
        intercepts = intercepts - mean[..., None]
        variance = intercepts**2 @ mass + 2 * (intercepts * slopes) @ first + slopes**2 @ second
        return Forecast(lowest[..., 0] + mean, np.sqrt(np.maximum(variance, 0)))

    def _normal_score(self, values: Array) -> tuple[Array, Array]:
        """The standard normal's quantile at each value's level, and the line's slope there."""
        values = as_floats(values)
        line = (self.values[..., 1:-1] <= values[..., None]).sum(axis=-1)
        slope = entry_at(self._rising_slopes, line)
        return self._knots[line] + (values - entry_at(self.values, line)) / slope, slope


@dataclass(eq=False)
class QuantilesWithMean(Quantiles):
    """A library's quantiles, beside the point forecast that it states itself."""

    stated_mean: Array

    @property
    def mean(self) -> Array:
        return self.stated_mean


def entry_at(table: Array, index: Array) -> Array:
    """One entry from the last axis. The index broadcasts with the other axes."""
    shape = np.broadcast_shapes(table.shape[:-1], np.shape(index))
    table = np.broadcast_to(table, (*shape, table.shape[-1]))
    return np.take_along_axis(table, np.broadcast_to(index, shape)[..., None], axis=-1)[..., 0]


def _squared_cdf_area(z: Array) -> Array:
    """The integral of the standard normal's squared cdf, up to z."""
    z = np.maximum(z, -_FAR)
    return (
        z * ndtr(z) ** 2 + 2 * normal_density(z) * ndtr(z) - ndtr(np.sqrt(2) * z) / np.sqrt(np.pi)
    )
