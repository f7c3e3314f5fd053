"""Multiple comparisons with the best: which of a board's methods could be the best one.

The answer is a model confidence set (Hansen, Lunde and Nason, 2011), from a block bootstrap.
Pairs are compared by the log of the ratio of their mean losses. Losses are skewed, so that ratio's
standard error is estimated anew in each resample. docs/metrics.md has the error rates.
"""

from functools import lru_cache

import numpy as np
from scipy.special import stdtrit

from santafe.evaluation import significance
from santafe.series import Array

FIRST_LEVEL = 0.05  # Of the test that all methods are equally good.
# Of the same test on those that remain. At 0.05, too many would stay tied with a lone best method.
LATER_LEVEL = 0.125
_SWEEP_LEVEL = 0.01
_MOST_METHODS = 100  # For the bootstrap, whose cost grows with the number of pairs.
_RESAMPLES = 1000
_FEWEST_BLOCKS = 8  # With fewer, many a resample repeats one block and has no standard error.
_MOST_BLOCKS = 200
_ROUNDING = 1e-6  # A relative difference between losses that means nothing.


def among_the_best(losses: Array, overlap: int) -> Array:
    """For each method, whether it is the best or cannot be told apart from the best.

    `losses` are not negative and have the shape (methods, origins), with at least eight origins.
    `overlap` forecasts share each true value.
    """
    # Identical methods count once, so they get one verdict and do not outweigh the others.
    first_with: dict[bytes, int] = {}
    twin_of = [first_with.setdefault(row.tobytes(), i) for i, row in enumerate(losses)]
    distinct = np.unique(twin_of)
    kept = distinct[~_far_behind(losses[distinct], overlap)]
    blocks = _block_sums(losses[kept], overlap)
    if len(kept) > _MOST_METHODS:
        close = ~_behind_the_leader(blocks)
        kept, blocks = kept[close], blocks[close]
    if 1 < len(kept) <= _MOST_METHODS:
        kept = kept[_confidence_set(blocks)]
    return np.isin(twin_of, kept)


def above_zero(losses: Array) -> Array:
    """Losses that may be negative or mostly 0, raised so that their ratios can be tested.

    One constant for all methods leaves the differences of their means as they are. It puts the
    lowest loss as far above 0 as a typical one lies above it.
    """
    if losses.min() > 0:
        return losses
    excess = losses - losses.min()
    return excess + (np.median(excess[excess > 0]) if excess.any() else 1)


def _block_sums(losses: Array, overlap: int) -> Array:
    """The losses summed over runs of origins that are long enough to be nearly independent."""
    origins = losses.shape[1]
    # Twice Andrews' (1991) length for an AR(1): a test needs less bias than an estimate does.
    memory = _autocorrelation(losses)
    andrews = 1.1447 * (origins * (2 * memory / (1 - memory**2)) ** 2) ** (1 / 3)
    length = max(1, 2 * (overlap - 1), round(2 * andrews))
    count = min(max(origins // length, _FEWEST_BLOCKS), _MOST_BLOCKS)
    return np.add.reduceat(losses, np.arange(count) * origins // count, axis=1)


def _autocorrelation(losses: Array) -> float:
    """A lag-1 autocorrelation of the losses that few methods exceed, and no less than 0."""
    origins, means = losses.shape[1], losses.mean(axis=1)
    centred = _over_their_mean(losses) - 1
    variances = np.maximum(np.mean(centred**2, axis=1), _ROUNDING**2)
    each = np.sum(centred[:, 1:] * centred[:, :-1], axis=1) / origins / variances
    # A single method counts too, if it might be the best and stands out by more than chance.
    contender = each[means <= 2 * means.min()].max() - 2 / np.sqrt(origins)
    return float(max(np.quantile(each, 0.75), contender, 0))


def _far_behind(losses: Array, overlap: int) -> Array:
    """Which methods' interval, or score, is many times the end of the leader's interval.

    A method that sometimes diverges is so erratic that no t test can fault it. The factors come
    from simulations of equally good methods with heavy tails, which lie further apart the fewer
    the windows and the more the methods.
    """
    methods, origins = losses.shape
    means = losses.mean(axis=1)
    resampled = losses @ significance.bootstrap_weights(origins, overlap).T
    low, high = np.quantile(resampled, significance.interval_quantiles(origins, overlap), axis=1)
    bound = high[means.argmin()] * max(1, np.sqrt(methods / 24))
    windows = origins / overlap
    return (low > (1.5 + 30 / windows) * bound) | (means > (20 + 2400 / windows) * bound)


def _behind_the_leader(blocks: Array) -> Array:
    """Which methods of a sweep lose to its leader in a paired t test.

    Any method could have come out as the leader, so Bonferroni's correction counts every pair.
    """
    methods, count = blocks.shape
    excess = blocks - blocks[blocks.sum(axis=1).argmin()]
    error = np.maximum(excess.std(axis=1, ddof=1) / np.sqrt(count), _ROUNDING * blocks.mean(axis=1))
    critical = -stdtrit(count - 1, _SWEEP_LEVEL / (methods * (methods - 1)))
    return excess.mean(axis=1) > critical * error


def _confidence_set(blocks: Array) -> Array:
    """Which methods remain, if the most clearly beaten one leaves until the rest look equal.

    They look equal unless one's t statistics against the others add up to too much, of either
    sign. Hansen, Lunde and Nason look only for a method that is worse than the rest, which
    misses one that is better than many.
    """
    observed, resampled = _t_statistics(blocks)
    remaining = np.ones(len(blocks), bool)
    resampled_totals = resampled.sum(axis=1)
    level = FIRST_LEVEL
    while remaining.sum() > 1:
        pairs = observed[np.ix_(remaining, remaining)]
        by_chance = np.abs(resampled_totals[remaining]).max(axis=0)
        if np.mean(by_chance >= np.abs(pairs.sum(axis=1)).max()) >= level:
            break
        # Not the largest total: a noisy method would pay for a clear gap between two others.
        beaten = np.flatnonzero(remaining)[pairs.max(axis=1).argmax()]
        remaining[beaten] = False
        resampled_totals -= resampled[:, beaten]
        level = LATER_LEVEL
    return remaining


def _t_statistics(blocks: Array) -> tuple[Array, Array]:
    """How surely each method is worse than each other one, and the same if all were equal.

    The shapes are (methods, methods) and (methods, methods, resamples).
    """
    methods, count = blocks.shape
    first, second = np.triu_indices(methods, 1)
    equalised = _over_their_mean(blocks)
    # Column 0 is the sample itself, and the others are its resamples.
    weights = np.column_stack([np.full(count, 1 / count), _resampling_weights(count)])
    means = equalised @ weights
    squares = equalised**2 @ weights / means**2
    products = (equalised[first] * equalised[second]) @ weights / (means[first] * means[second])
    variances = (squares[first] + squares[second] - 2 * products) / (count - 1)  # Delta method.

    log_means = np.log(means)
    log_means[:, 0] = np.log(np.maximum(blocks.mean(axis=1), np.finfo(float).tiny))
    log_ratios = log_means[first] - log_means[second]
    log_ratios[np.abs(log_ratios[:, 0]) < _ROUNDING, 0] = 0
    t = log_ratios / np.sqrt(np.maximum(variances, _ROUNDING**2))
    # One scale for all pairs, or a method with a few huge losses would hide every other gap.
    t /= np.maximum(np.sqrt(np.mean(t[:, 1:] ** 2, axis=1, keepdims=True)), 1)

    square = np.zeros((methods, methods, weights.shape[1]))
    square[first, second] = t
    square[second, first] = -t
    return square[..., 0], square[..., 1:]


@lru_cache(maxsize=16)
def _resampling_weights(blocks: int) -> Array:
    """Each block's share in each resample, shape (blocks, resamples)."""
    rng = np.random.default_rng(0)
    return rng.multinomial(blocks, np.full(blocks, 1 / blocks), _RESAMPLES).T / blocks


def _over_their_mean(losses: Array) -> Array:
    """Each method's losses scaled to a mean of 1. None is left at 0, which has no log."""
    positive = losses + np.maximum(_ROUNDING * losses.mean(axis=1), np.finfo(float).tiny)[:, None]
    return positive / positive.mean(axis=1, keepdims=True)
