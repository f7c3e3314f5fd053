"""From the members' many weighted points to a distribution of a few Gaussians."""

import numpy as np

from santafe.distributions.mixture import Mixture
from santafe.series import Array

_COMPONENTS = 11
_OVERLAP = 0.7  # A component's least sd, over the distance to its neighbours.


def as_mixture(points: Array, weights: Array, variance: Array) -> Mixture:
    """Keep the mean and the shape of points of shape (origins, steps, points), at this variance.

    Each component stands for an equal share of the sorted points. Variance that is missing goes to
    the components in proportion to the room around them, so a sharp median stays where it is.
    """
    means = _slice_means(points, weights)
    mean = means.mean(axis=-1, keepdims=True)
    between = means.var(axis=-1, keepdims=True)
    variance = variance[..., None] + 1e-300
    room = np.gradient(means, axis=-1) ** 2 + 1e-3 * variance
    mean_room = room.mean(axis=-1, keepdims=True)
    shrinkage = np.minimum(variance / (between + _OVERLAP**2 * mean_room), 1)
    return Mixture(
        weights=np.full(means.shape, 1 / _COMPONENTS),
        means=mean + np.sqrt(shrinkage) * (means - mean),
        sds=np.sqrt((variance - shrinkage * between) * (room / mean_room)),
    )


def _slice_means(points: Array, weights: Array) -> Array:
    order = points.argsort(axis=-1)
    points = np.take_along_axis(points, order, axis=-1)
    weights = np.take_along_axis(weights, order, axis=-1)
    lowest = points[..., :1]  # Taken off, so that a large common level costs no digits.
    below = weights.cumsum(axis=-1) - weights
    edges = np.linspace(0, 1, _COMPONENTS + 1)
    integrals = [np.vecdot(points - lowest, (edge - below).clip(0, weights)) for edge in edges]
    return lowest + np.diff(np.stack(integrals, axis=-1)) * _COMPONENTS
