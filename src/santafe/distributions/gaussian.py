"""A Gaussian for each step."""

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from santafe.distributions.interface import Z95, Distribution
from santafe.series import Array


class _Moments(NamedTuple):
    mean: Array
    sd: Array


class Forecast(_Moments, Distribution):
    """The mean and the standard deviation of each step ahead. As a distribution, their Gaussian.

    Attributes
    ----------
    mean, sd : ndarray of shape (origins, steps) or, for one origin, (steps,)

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import Persistence
    >>> mean, sd = Persistence().fit(np.arange(20.0)).forecast(2)
    >>> mean.round(3), sd.round(3)
    (array([19., 19.]), array([1., 2.]))
    """

    __slots__ = ()

    def cdf(self, values: Array) -> Array:
        return ndtr((values - self.mean) / self.sd)

    def inverse_cdf(self, levels: Array) -> Array:
        return self.mean + self.sd * ndtri(levels)

    def crps(self, truth: Array) -> Array:
        return mean_distance(truth - self.mean, self.sd) - self.sd / np.sqrt(np.pi)

    def log_score(self, truth: Array, step: Array | float | None = None) -> Array:
        """Each value's term of Wan's eq. 18."""
        z = np.abs(truth - self.mean) / self.sd
        if step is None:
            return 0.5 * z**2 + np.log(self.sd) + 0.5 * np.log(2 * np.pi)
        # In logs and in the lower tail, where a 40-sigma miss still has digits.
        near, far = log_ndtr(-z + 0.5 * step / self.sd), log_ndtr(-z - 0.5 * step / self.sd)
        return -near - np.log(-np.expm1(np.minimum(far - near, -1e-300)))

    def interval(self) -> tuple[Array, Array]:
        return self.mean - Z95 * self.sd, self.mean + Z95 * self.sd


def normal_density(z: Array) -> Array:
    return np.exp(-0.5 * z**2) / np.sqrt(2 * np.pi)


def mean_distance(mean: Array, sd: Array) -> Array:
    """The mean absolute value of a Gaussian."""
    z = mean / sd
    return sd * (z * (2 * ndtr(z) - 1) + 2 * normal_density(z))


def normal_nodes(count: int) -> Array:
    """Equally likely values with the mean and the variance of the standard normal."""
    nodes = ndtri((np.arange(count) + 0.5) / count)
    return nodes / nodes.std()
