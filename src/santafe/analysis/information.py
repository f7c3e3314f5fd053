"""Entropy and redundancy, in bits, by counting cells of `bins` equal widths (section 3.2)."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from santafe.series import Array, as_series, lag_windows, one_if_constant

_FEWEST_PER_CELL = 5
# Net redundancies up to these, in bits, count as none.
_LEAST_FOR_DIMENSION = 0.05
_LEAST_FOR_HORIZON = 0.02


class SmallSampleWarning(UserWarning):
    """Too few vectors fall into each cell: entropies come out low, and redundancies high."""


def block_entropy(series: ArrayLike, dimension: int, delay: int = 1, bins: int = 8) -> float:
    """Eq. 18, and for dimension 1 eq. 17."""
    past, newest = _words(series, dimension, delay, bins)
    return _entropy(past * bins + newest)


def redundancy(series: ArrayLike, dimension: int, delay: int = 1, bins: int = 8) -> float:
    """Eq. 21: what `dimension - 1` past values tell about the next one."""
    return _shared(*_words(series, dimension, delay, bins), bins)


def redundancy_bias(series: ArrayLike, dimension: int, delay: int = 1, bins: int = 8) -> float:
    """The redundancy that a sample of this size shows by chance: with the next values shuffled."""
    past, newest = _words(series, dimension, delay, bins)
    return _shared(past, np.random.default_rng(0).permutation(newest), bins)


def mutual_information(series: ArrayLike, delay: int = 1, bins: int = 8) -> float:
    """Eq. 19."""
    return redundancy(series, 2, delay, bins)


def source_entropy(series: ArrayLike, dimension: int, delay: int = 1, bins: int = 8) -> float:
    """Eqs. 24-25 at a finite dimension: the new bits in each step."""
    past, newest = _words(series, dimension, delay, bins)
    return (_entropy(past * bins + newest) - _entropy(past)) / delay


def embedding_dimension(
    series: ArrayLike, delay: int = 1, bins: int = 8, most: int = 6, share: float = 0.8
) -> int | None:
    """The fewest past values that give `share` of the greatest redundancy found (eqs. 22-23).

    Redundancies are taken net of their bias. None means that there is none to speak of.
    """
    net = np.array([net_redundancy(series, lags + 1, delay, bins) for lags in range(1, most + 1)])
    if net.max() <= _LEAST_FOR_DIMENSION:
        return None
    return int(np.argmax(net >= share * net.max())) + 1


def prediction_horizon(
    series: ArrayLike, dimension: int, bins: int = 8, most: int = 200, share: float = 0.1
) -> int | None:
    """Eqs. 28-29: the delay from which net redundancy stays under `share` of that at delay 1.

    None means that it has not got there by the delay `most`.
    """
    net = np.array([net_redundancy(series, dimension, delay, bins) for delay in range(1, most + 1)])
    delays_above = np.flatnonzero(net > max(share * net[0], _LEAST_FOR_HORIZON)) + 1
    last = int(delays_above.max(initial=0))
    return last + 1 if last < 0.9 * most else None


def net_redundancy(series: ArrayLike, dimension: int, delay: int, bins: int) -> float:
    """The redundancy less its bias."""
    measured = redundancy(series, dimension, delay, bins)
    return measured - redundancy_bias(series, dimension, delay, bins)


def _words(series: ArrayLike, dimension: int, delay: int, bins: int) -> tuple[Array, Array]:
    """For each lag vector, a number for the cell of its past values, and its newest value's bin."""
    values = as_series(series)
    lowest = np.nanmin(values)
    span = one_if_constant(np.nanmax(values) - lowest)
    symbols = np.minimum(np.floor((values - lowest) / span * bins), bins - 1)
    vectors = lag_windows(symbols, dimension, 0, delay)[0].astype(np.int64)
    past = np.zeros(len(vectors), np.int64)
    for column in vectors.T[:-1]:
        past = past * bins + column
        if past.max() >= len(past):  # Renumber the occupied cells, so that codes stay small.
            past = np.unique(past, return_inverse=True)[1]
    newest = vectors[:, -1]
    occupied = np.count_nonzero(np.bincount(past * bins + newest))
    if len(vectors) < _FEWEST_PER_CELL * occupied:
        warnings.warn(
            f"The sample is too small for dimension {dimension} with {bins} bins: "
            "the redundancy will be too high. Use fewer bins or dimensions.",
            SmallSampleWarning,
            stacklevel=3,
        )
    return past, newest


def _shared(past: Array, newest: Array, bins: int) -> float:
    return _entropy(newest) + _entropy(past) - _entropy(past * bins + newest)


def _entropy(cells: Array) -> float:
    counts = np.bincount(cells)
    chances = counts[counts > 0] / len(cells)
    return float(-(chances * np.log2(chances)).sum())
