"""What the protocol does to a distribution of any kind. Arrays have the shape (origins, steps)."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtri

from santafe.distributions.floored import Floored
from santafe.distributions.gaussian import Forecast, normal_nodes
from santafe.distributions.interface import Distribution
from santafe.distributions.mixture import Mixture
from santafe.distributions.quantiles import Quantiles
from santafe.distributions.samples import Samples
from santafe.series import Array

# A distribution that goes through a curve is known by its quantiles at these levels.
_TAIL = np.array([1e-7, 1e-6, 1e-5, 1e-4, 3e-4, 0.001, 0.0025, 0.005, 0.025])
_LEVELS = np.concatenate([_TAIL, np.arange(1, 100) / 100, 1 - _TAIL])


def moments_of(distribution: Distribution) -> Forecast:
    if isinstance(distribution, Floored):
        return moments_of(distribution.unfloored)
    if isinstance(distribution, Mixture):
        return distribution.moments()
    return Forecast(distribution.mean, distribution.sd)


def rescaled(distribution: Distribution, factor: float, offset: float) -> Distribution:
    """That of the values times a positive factor, plus an offset."""
    match distribution:
        case Forecast(mean, sd):
            return Forecast(mean * factor + offset, sd * factor)
        case Mixture(weights, means, sds):
            return Mixture(weights, means * factor + offset, sds * factor)
        case Floored(unfloored, floor):
            return Floored(rescaled(unfloored, factor, offset), floor * factor + offset)
        case Quantiles(levels, values):
            return Quantiles(levels, values * factor + offset)
    return mapped(distribution, lambda values: values * factor + offset)


def mapped(distribution: Distribution, rising: Callable[[Array], Array]) -> Distribution:
    """That of a rising function of the values, which maps each path and each quantile."""
    if isinstance(distribution, Samples):
        return Samples(rising(distribution.paths))
    given = distribution.levels if isinstance(distribution, Quantiles) else _LEVELS
    levels = np.unique(np.round([*_LEVELS, *given], 12))
    return Quantiles(levels, rising(np.sort(distribution.quantiles(levels))))


def summed(changes: Distribution, start: Array) -> Distribution:
    """That of the running sum of changes. Unless they are paths, they count as independent."""
    if isinstance(changes, Samples):
        return Samples(start[:, None] + changes.paths.cumsum(axis=-1))
    mean, sd = moments_of(changes)
    return with_moments(changes, Forecast(start + mean.cumsum(1), np.sqrt((sd**2).cumsum(1))))


def with_moments(
    distribution: Distribution,
    wanted: Forecast,
    gaussian: Array | bool = False,
    least_sd: float = 0.0,
) -> Distribution:
    """Moved to another mean and widened to another sd. Steps marked `gaussian` lose their shape.

    A mixture gets Gaussian noise added, at least `least_sd`. Quantiles and paths are stretched.
    """
    if isinstance(distribution, Floored):
        unfloored = with_moments(distribution.unfloored, wanted, gaussian, least_sd)
        return Floored(unfloored, distribution.floor)
    if isinstance(distribution, Forecast):
        return wanted
    mean, sd = (part[..., None] for part in moments_of(distribution))
    new_mean, new_sd = (part[..., None] for part in wanted)
    gaussian = np.asarray(gaussian)[..., None]
    if isinstance(distribution, Mixture):
        weights, means, sds = distribution
        added = np.maximum(new_sd**2 - sd**2, least_sd**2)
        return Mixture(
            np.where(gaussian, 1 / weights.shape[-1], weights),
            np.where(gaussian, new_mean, means + (new_mean - mean)),
            np.where(gaussian, new_sd, np.sqrt(sds**2 + added)),
        )

    def stretched(points: Array, normal: Array) -> Array:
        with np.errstate(all="ignore"):  # Written so that a step that stays keeps every digit.
            moved = points + (new_mean - mean) + (new_sd / sd - 1) * (points - mean)
        return np.where(gaussian | (sd <= least_sd), new_mean + new_sd * normal, moved)

    if isinstance(distribution, Samples):
        points = distribution.paths.swapaxes(1, 2)
        return Samples(stretched(points, normal_nodes(points.shape[-1])).swapaxes(1, 2))
    assert isinstance(distribution, Quantiles)
    values = stretched(distribution.values, ndtri(distribution.levels))
    return Quantiles(distribution.levels, np.sort(values))  # Rounding may swap close ones.


def interleaved(phases: Sequence[Any]) -> Any:
    """Means or distributions as one, which takes its steps from each in turn."""
    first = phases[0]
    if len(phases) == 1:
        return first
    if isinstance(first, Samples):
        paths = [phase.paths.swapaxes(1, 2) for phase in phases]
        return Samples(interleaved(paths).swapaxes(1, 2))
    if isinstance(first, Quantiles):
        return Quantiles(first.levels, interleaved([phase.values for phase in phases]))
    if isinstance(first, Forecast | Mixture):
        return type(first)(*map(interleaved, zip(*phases, strict=True)))
    origins, _, *rest = first.shape
    whole = np.empty((origins, sum(phase.shape[1] for phase in phases), *rest))
    for start, phase in enumerate(phases):
        whole[:, start :: len(phases)] = phase
    return whole
