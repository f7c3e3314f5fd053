"""What the protocol does to a distribution of any kind. Arrays have the shape (origins, steps)."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtri

from santafe.distributions.floored import Floored
from santafe.distributions.gaussian import Forecast, normal_nodes
from santafe.distributions.interface import Distribution
from santafe.distributions.mixture import Mixture
from santafe.distributions.quantiles import Quantiles, QuantilesWithMean
from santafe.distributions.samples import Samples
from santafe.series import Array

# A distribution that goes through a curve is known by its quantiles at these levels.
_TAIL = np.array([1e-7, 1e-6, 1e-5, 1e-4, 3e-4, 0.001, 0.0025, 0.005, 0.025])
_LEVELS = np.concatenate([_TAIL, np.arange(1, 100) / 100, 1 - _TAIL])


class _MappedGaussians(Quantiles):
    """Quantiles that stand for a Gaussian or a mixture that has gone through a curve."""


def stands_as_given(distribution: Distribution) -> bool:
    """Whether a method has stated it as quantiles or paths, which tuning does not widen."""
    if isinstance(distribution, Floored):
        return stands_as_given(distribution.unfloored)
    return not isinstance(distribution, Forecast | Mixture | _MappedGaussians)


def rescaled(distribution: Distribution, factor: float, offset: float) -> Distribution:
    """That of the values times a positive factor, plus an offset."""
    match distribution:
        case Forecast(mean, sd):
            return Forecast(mean * factor + offset, sd * factor)
        case Mixture(weights, means, sds):
            return Mixture(weights, means * factor + offset, sds * factor)
        case Floored(unfloored, floor):
            return Floored(rescaled(unfloored, factor, offset), floor * factor + offset)
        case QuantilesWithMean(levels, values, mean):
            return QuantilesWithMean(levels, values * factor + offset, mean * factor + offset)
        case Quantiles(levels, values):
            return Quantiles(levels, values * factor + offset)
    return mapped(distribution, lambda values: values * factor + offset)


def mapped(distribution: Distribution, rising: Callable[[Array], Array]) -> Distribution:
    """That of a rising function of the values, which maps each path and each quantile."""
    if isinstance(distribution, Samples):
        return Samples(rising(distribution.paths))
    given = distribution.levels if isinstance(distribution, Quantiles) else _LEVELS
    levels = np.unique(np.round([*_LEVELS, *given], 12))
    kind = Quantiles if stands_as_given(distribution) else _MappedGaussians
    return kind(levels, rising(np.sort(distribution.quantiles(levels))))


def summed(changes: Distribution, start: Array) -> Distribution:
    """That of the running sum of changes. Unless they are paths, they count as independent."""
    if isinstance(changes, Samples):
        return Samples(start[:, None] + changes.paths.cumsum(axis=-1))
    mean, sd = changes.mean, changes.sd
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
        unfloored = with_moments(_spread_in_logs(distribution, wanted), wanted, gaussian, least_sd)
        return Floored(unfloored, distribution.floor)
    if isinstance(distribution, Forecast):
        return wanted
    mean, sd = distribution.mean[..., None], distribution.sd[..., None]
    new_mean, new_sd = (part[..., None] for part in wanted)
    gaussian = np.asarray(gaussian)[..., None]
    if isinstance(distribution, Mixture):
        weights, means, sds = distribution
        added = np.maximum(new_sd**2 - sd**2, least_sd**2)
        moved = Mixture(weights, means + (new_mean - mean), np.sqrt(sds**2 + added))
        if not gaussian.any():
            return moved
        alike = 1 / weights.shape[-1], new_mean, new_sd
        return Mixture(*(np.where(gaussian, *pair) for pair in zip(alike, moved, strict=True)))

    def stretched(points: Array, normal: Array) -> Array:
        with np.errstate(all="ignore"):  # Written so that a step that stays keeps every digit.
            moved = points + (new_mean - mean) + (new_sd / sd - 1) * (points - mean)
        return np.where(gaussian | (sd <= least_sd), new_mean + new_sd * normal, moved)

    if isinstance(distribution, Samples):
        points = distribution.paths.swapaxes(1, 2)
        return Samples(stretched(points, normal_nodes(points.shape[-1])).swapaxes(1, 2))
    assert isinstance(distribution, Quantiles)
    levels = distribution.levels
    values = np.sort(stretched(distribution.values, ndtri(levels)))  # Rounding may swap close ones.
    if isinstance(distribution, QuantilesWithMean):
        return QuantilesWithMean(levels, values, wanted.mean)
    return Quantiles(levels, values)


def _spread_in_logs(floored: Floored, wanted: Forecast) -> Distribution:
    """Quantiles or paths with about the wanted sd, all still above their floor.

    Their heights above it are raised to the power that would give a lognormal that sd.
    """
    shape, floor = floored.unfloored, floored.floor
    with np.errstate(all="ignore"):
        now, then = (np.log1p((d.sd / (d.mean - floor)) ** 2) for d in (shape, wanted))
        power = np.nan_to_num(np.sqrt(then / now), nan=1, posinf=1)
        # The median of a lognormal lies so far below its mean.
        medians = (shape.mean - floor) * np.exp(-now / 2), (wanted.mean - floor) * np.exp(-then / 2)

        def spread(points: Array, axis: int) -> Array:
            p, old, new = (np.expand_dims(part, axis) for part in (power, *medians))
            return np.where(p > 1, floor + new * ((points - floor) / old) ** p, points)

        if isinstance(shape, Samples):
            return Samples(spread(shape.paths, axis=1))
        if isinstance(shape, Quantiles):
            return Quantiles(shape.levels, np.sort(spread(shape.values, axis=2)))
    return shape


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
