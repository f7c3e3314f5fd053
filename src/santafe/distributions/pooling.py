"""Several distributions as one mixture, and a mixture of many Gaussians as one of a few."""

from collections.abc import Sequence

import numpy as np

from santafe.distributions.floored import Floored
from santafe.distributions.gaussian import Forecast
from santafe.distributions.interface import Distribution
from santafe.distributions.mixture import Mixture
from santafe.series import Array

_COMPONENTS = 11
_COMPONENTS_FOR_QUANTILES = 25
_LEVELS = (np.arange(100) + 0.5) / 100
_OVERLAP = 0.7  # A component's least sd, over the distance to its neighbours.


def pooled(distributions: Sequence[Distribution], weights: Array) -> Mixture:
    """Their mixture. The weights have the shape (distributions, origins, steps or 1)."""
    parts = [as_mixture(distribution) for distribution in distributions]
    weighted = [
        (weight[..., None] * part.weights, part.means, part.sds)
        for weight, part in zip(weights, parts, strict=True)
    ]
    return Mixture(*(np.concatenate(arrays, axis=-1) for arrays in zip(*weighted, strict=True)))


def as_mixture(distribution: Distribution) -> Mixture:
    """With the same mean and sd. Quantiles and paths keep their shape approximately."""
    match distribution:
        case Mixture():
            return distribution
        case Floored(unfloored, _):
            return as_mixture(unfloored)
        case Forecast(mean, sd):
            return Mixture(np.ones((*mean.shape, 1)), mean[..., None], sd[..., None])
    points = distribution.quantiles(_LEVELS)
    points += distribution.mean[..., None] - points.mean(axis=-1, keepdims=True)
    comb = Mixture(np.full(points.shape, 1 / len(_LEVELS)), points, np.zeros_like(points))
    return condensed(comb, distribution.sd**2, _COMPONENTS_FOR_QUANTILES)


def condensed(mixture: Mixture, variance: Array | None = None, count: int = _COMPONENTS) -> Mixture:
    """The same mean and shape in `count` components, at this variance or else at its own.

    Each stands for an equal share of the sorted components, and overlaps its neighbours. Variance
    that is missing goes to them in proportion to their own, so a sharp peak stays sharp.
    """
    centre = mixture.mean[..., None]
    means, variances = _slices(mixture._replace(means=mixture.means - centre), count)
    wanted = (mixture.sd**2 if variance is None else variance)[..., None] + 1e-300
    between = np.mean(means**2, axis=-1, keepdims=True)
    variances = np.maximum(variances, (_OVERLAP * np.gradient(means, axis=-1)) ** 2) + 1e-4 * wanted
    within = variances.mean(axis=-1, keepdims=True)
    shrinkage = np.minimum(wanted / (between + within), 1)
    return Mixture(
        weights=np.full(means.shape, 1 / count),
        means=centre + np.sqrt(shrinkage) * means,
        sds=np.sqrt((wanted - shrinkage * between) * (variances / within)),
    )


def _slices(mixture: Mixture, count: int) -> tuple[Array, Array]:
    """The mean and the variance of each equal share of the components, sorted by their means."""
    order = mixture.means.argsort(axis=-1)
    weights, means, sds = (np.take_along_axis(part, order, axis=-1) for part in mixture)
    below, squares = weights.cumsum(axis=-1) - weights, means**2 + sds**2
    integrals = []
    for edge in np.linspace(0, 1, count + 1):
        covered = (edge - below).clip(0, weights)
        integrals.append([np.vecdot(covered, means), np.vecdot(covered, squares)])
    first, second = np.diff(np.stack(integrals, axis=-1)) * count
    return first, second - first**2
