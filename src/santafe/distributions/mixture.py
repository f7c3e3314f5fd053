"""A weighted sum of Gaussians for each step."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, ndtr, ndtri

from santafe.distributions.gaussian import Forecast, mean_distance, normal_density
from santafe.distributions.interface import Distribution
from santafe.series import Array

_MOST_ITERATIONS = 200
_NEAR = 1e-5  # Of a tail's mass. One more of Newton's steps then squares the error.


class _Components(NamedTuple):
    weights: Array
    means: Array
    sds: Array


class Mixture(_Components, Distribution):
    """A weighted sum of Gaussians for each step ahead: a distribution of any shape.

    Attributes
    ----------
    weights : ndarray of shape (origins, steps, components)
        They add up to one over the components.
    means, sds : ndarray of shape (origins, steps, components)

    Examples
    --------
    A value near -3 or near 3:

    >>> import numpy as np
    >>> from santafe import Mixture
    >>> two = Mixture(np.full((1, 1, 2), 0.5), np.array([[[-3.0, 3.0]]]), np.full((1, 1, 2), 4.0))
    >>> two.moments()
    Forecast(mean=array([[0.]]), sd=array([[5.]]))
    """

    @classmethod
    def of_paths(cls, means: Array, sds: Array | float) -> "Mixture":
        """The distribution that sampled paths stand for, from their Gaussians on the last axis.

        A few narrow Gaussians would leave holes between them. So they are widened by Silverman's
        rule, and drawn together by as much as keeps the variance.
        """
        paths = means.shape[-1]
        smoothed = min((4 / (3 * paths)) ** 0.4, 1)  # The share of the variance between the paths.
        centre = means.mean(axis=-1, keepdims=True)
        variances = sds**2 + smoothed * means.var(axis=-1, keepdims=True)
        return cls(
            weights=np.full(means.shape, 1 / paths),
            means=centre + np.sqrt(1 - smoothed) * (means - centre),
            sds=np.broadcast_to(np.sqrt(variances), means.shape),
        )

    def moments(self) -> Forecast:
        """Return each step's mean and standard deviation.

        Returns
        -------
        Forecast
        """
        return self._moments

    @cached_property
    def _moments(self) -> Forecast:
        # Relative to one component, so that a large common level costs no digits.
        level = self.means[..., :1]
        mean = level + (self.weights * (self.means - level)).sum(axis=-1, keepdims=True)
        variance = (self.weights * (self.sds**2 + (self.means - mean) ** 2)).sum(axis=-1)
        return Forecast(mean[..., 0], np.sqrt(variance))

    @property
    def mean(self) -> Array:
        return self.moments().mean

    @property
    def sd(self) -> Array:
        return self.moments().sd

    def cdf(self, values: Array) -> Array:
        return np.vecdot(self.weights, ndtr((np.expand_dims(values, -1) - self.means) / self.sds))

    def inverse_cdf(self, levels: Array) -> Array:
        of_components = self.means + self.sds * ndtri(levels)[..., None]
        *shape, count = of_components.shape
        rows = Mixture(
            *(np.broadcast_to(part, [*shape, count]).reshape(-1, count) for part in self)
        )
        wanted = np.broadcast_to(levels, shape).ravel()
        start = self.moments().inverse_cdf(levels).ravel()
        return _solved(rows, wanted, start, of_components.reshape(-1, count)).reshape(shape)

    def crps(self, truth: Array) -> Array:
        weights, means, sds = self
        score = (weights * mean_distance(np.expand_dims(truth, -1) - means, sds)).sum(axis=-1)
        score -= (weights**2 * sds).sum(axis=-1) / np.sqrt(np.pi)  # Both draws from one component.
        for i in range(1, weights.shape[-1]):
            this, earlier = np.s_[..., i : i + 1], np.s_[..., :i]
            spread = np.sqrt(sds[this] ** 2 + sds[earlier] ** 2)
            apart = mean_distance(means[this] - means[earlier], spread)
            score -= weights[..., i] * np.vecdot(weights[earlier], apart)
        return score

    def log_score(self, truth: Array, step: float | None = None) -> Array:
        each = Forecast(self.means, self.sds).log_score(np.expand_dims(truth, -1), step)
        return -logsumexp(-each, axis=-1, b=self.weights)

    def interval(self) -> tuple[Array, Array]:
        """That of its mean and standard deviation, as for the Gaussian."""
        return self.moments().interval()


def _solved(mixtures: Mixture, levels: Array, start: Array, of_components: Array) -> Array:
    """Each row's quantile, which lies between the lowest and the highest of its components'.

    Newton's method finds it. A step that would leave the bracket is replaced by a bisection. So is
    one that is over half as long as the last, or the steps could go back and forth for ever.
    """
    low, high = of_components.min(axis=1), of_components.max(axis=1)
    guess = start.clip(low, high)
    found, unsolved, step = guess.copy(), np.arange(len(guess)), 2 * (high - low)
    weights, means, sds = mixtures
    for _ in range(_MOST_ITERATIONS):
        with np.errstate(all="ignore"):
            z = (guess[:, None] - means) / sds
            excess = np.vecdot(weights, ndtr(z)) - levels
            score = ndtri(excess + levels)  # Against normal scores, the cdf is nearly a line.
            slope = np.vecdot(weights / sds, normal_density(z)) / normal_density(score)
            newton = guess - (score - ndtri(levels)) / slope
        low, high = np.where(excess < 0, guess, low), np.where(excess > 0, guess, high)
        is_safe = (low <= newton) & (newton <= high) & (np.abs(newton - guess) <= step / 2)
        found[unsolved] = better = np.where(is_safe, newton, (low + high) / 2)
        near = is_safe & (np.abs(excess) < _NEAR * np.minimum(levels, 1 - levels))
        step = np.abs(better - guess)
        if not (going := ~near & (step > 0)).any():
            break
        unsolved, levels, guess, step, low, high, weights, means, sds = (
            part[going] for part in (unsolved, levels, better, step, low, high, weights, means, sds)
        )
    return found
