"""Distributions of the steps ahead, their quantiles, and paths drawn from them."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from santafe.methods.core.protocol import Forecast
from santafe.series import Array


class Mixture(NamedTuple):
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

    weights: Array
    means: Array
    sds: Array

    def moments(self) -> Forecast:
        """Return each step's mean and standard deviation.

        Returns
        -------
        Forecast
        """
        # Relative to one component, so that a large common level costs no digits.
        level = self.means[..., :1]
        mean = level + (self.weights * (self.means - level)).sum(axis=-1, keepdims=True)
        variance = (self.weights * (self.sds**2 + (self.means - mean) ** 2)).sum(axis=-1)
        return Forecast(mean[..., 0], np.sqrt(variance))


def gaussian(forecast: Forecast) -> Mixture:
    return Mixture(np.ones((*forecast.mean.shape, 1)), *(part[..., None] for part in forecast))


def of_paths(means: Array, sds: Array) -> Mixture:
    """The distribution that sampled paths stand for, given each one's Gaussian on the last axis.

    A few narrow Gaussians would leave holes between them. So they are widened by Silverman's rule,
    and drawn together by as much as keeps the variance.
    """
    paths = means.shape[-1]
    smoothed = min((4 / (3 * paths)) ** 0.4, 1)  # The share of the variance between the paths.
    centre = means.mean(axis=-1, keepdims=True)
    return Mixture(
        weights=np.full(means.shape, 1 / paths),
        means=centre + np.sqrt(1 - smoothed) * (means - centre),
        sds=np.sqrt(sds**2 + smoothed * means.var(axis=-1, keepdims=True)),
    )


def quantiles_of(mixture: Mixture, levels: Array, bisections: int = 40) -> Array:
    """The values under which these shares lie. `levels` broadcasts with (origins, steps)."""
    weights, means, sds = mixture
    of_components = means + sds * ndtri(levels)[..., None]
    low, high = of_components.min(axis=-1), of_components.max(axis=-1)
    if weights.shape[-1] > 1:
        for _ in range(bisections):
            middle = (low + high) / 2
            too_low = (weights * ndtr((middle[..., None] - means) / sds)).sum(axis=-1) < levels
            low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    return (low + high) / 2


def median_of(mixture: Mixture) -> Array:
    """To a millionth of the distance between the outermost components."""
    return quantiles_of(mixture, np.array(0.5), bisections=20)


def normal_shocks(seed: int | list[int], paths: int, horizon: int, *channels: int) -> Array:
    """Standard normal shocks of shape (paths, horizon, *channels), in opposite pairs.

    A longer horizon begins with the same ones.
    """
    shape = horizon, paths // 2, *channels
    half = np.random.default_rng(seed).standard_normal(shape).swapaxes(0, 1)
    return np.vstack([half, -half])


def correlated_levels(errors: Array, paths: int, rng: np.random.Generator) -> Array:
    """Uniform numbers of shape (paths, steps), whose steps go together as past errors' do.

    This is a Gaussian copula. `errors` has shape (origins, steps), with NaN where none is known.
    A step without any is drawn independently.
    """
    known = np.nan_to_num(errors)
    lengths = np.linalg.norm(known, axis=0)
    # A random sum of the error paths is a Gaussian path with their correlations.
    sums = rng.standard_normal((paths, len(known))) @ known
    normal = np.divide(sums, lengths, out=rng.standard_normal(sums.shape), where=lengths > 0)
    return ndtr(normal)
