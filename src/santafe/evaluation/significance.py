"""How sure a ranking is. All here allows for dependence between neighbouring origins."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np
from scipy.special import stdtr, stdtrit

from santafe.series import Array
from santafe.specs import Row

LEVEL = 0.05
_RESAMPLES = 1000
_ALL_PAIRS_UP_TO = 60  # Methods.


def block_length(origins: int, overlap: int) -> int:
    """How many origins in a row count as dependent. `overlap` forecasts share each true value."""
    return max(1, min(max(3 * (overlap - 1), round(origins**0.5)), origins // 4))


@lru_cache(maxsize=1)
def bootstrap_weights(origins: int, overlap: int) -> Array:
    """Each origin's share in circular block resamples, shape (resamples, origins)."""
    length, rng = block_length(origins, overlap), np.random.default_rng(0)
    resamples = max(200, min(_RESAMPLES, 10**7 // origins))
    starts = rng.integers(origins, size=(resamples, -(-origins // length), 1))
    drawn = (starts + np.arange(length)).reshape(resamples, -1)[:, :origins] % origins
    return np.array([np.bincount(row, minlength=origins) for row in drawn]) / origins


def interval_quantiles(origins: int, overlap: int) -> tuple[float, float]:
    """The resamples' quantiles that make a 95% interval.

    With few blocks the plain 2.5% and 97.5% are too narrow, so they are widened as Student's t
    widens the normal (Hesterberg's expanded percentile interval).
    """
    return widened_quantiles(origins / block_length(origins, overlap))


def widened_quantiles(blocks: float) -> tuple[float, float]:
    """The same for resamples of so many independent blocks, or series."""
    z = stdtrit(blocks - 1, LEVEL / 2) * np.sqrt(blocks / (blocks - 1))
    tail = float(stdtr(np.inf, z))
    return tail, 1 - tail


def diebold_mariano(differences: Array, overlap: int) -> Array:
    """Two-sided p-values that loss differences of shape (..., origins) have mean zero.

    The variance is Newey and West's. The small-sample correction is that of Harvey, Leybourne
    and Newbold, and the t distribution has the degrees of freedom that the blocks leave.
    """
    n, mean = differences.shape[-1], differences.mean(axis=-1)
    length, centred = block_length(n, overlap), differences - mean[..., None]
    variance = (centred**2).sum(axis=-1) / n
    for lag in range(1, length):
        covariance = (centred[..., lag:] * centred[..., :-lag]).sum(axis=-1) / n
        variance += 2 * (1 - lag / length) * covariance
    correction = np.sqrt((n + 1 - 2 * length + length * (length - 1) / n) / n)
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = np.where(mean == 0, 0, correction * mean / np.sqrt(variance / n))
    return 2 * stdtr(min(n - 1, 1.5 * n / length), -np.abs(statistic))


def holm(p_values: Array) -> Array:
    """Holm's adjustment: the chance of any false alarm in the whole family stays at the level."""
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def pairs_to_test(ranking: Sequence[str]) -> list[tuple[str, str]]:
    """All pairs, with the better method first. A large sweep is tested against its best only."""
    if len(ranking) <= _ALL_PAIRS_UP_TO:
        return list(combinations(ranking, 2))
    return [(ranking[0], other) for other in ranking[1:]]


def comparison_rows(pairs: Sequence[tuple[str, str]], p_values: Array) -> list[Row]:
    return [
        {"method": first, "against": second, "p": float(p), "p_holm": float(adjusted)}
        for (first, second), p, adjusted in zip(pairs, p_values, holm(p_values), strict=True)
    ]
