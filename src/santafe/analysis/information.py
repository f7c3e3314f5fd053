"""Entropy and redundancy, in bits, by counting cells of `bins` equal widths (section 3.2).

A glitch goes into the outermost cell. Else it would stretch the cells until one held all values.
"""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from santafe.analysis.glitches import glitches
from santafe.analysis.questions.embedding import errors_by_lags, lags_needed
from santafe.analysis.questions.states import States
from santafe.errors import require
from santafe.series import Array, as_series, lag_windows, one_if_constant, window_ends

_FEWEST_PER_CELL = 5
# Up to so many bits, a redundancy less its bias counts as none.
_LEAST_FOR_DIMENSION = 0.05
_LEAST_FOR_HORIZON = 0.02


class SmallSampleWarning(UserWarning):
    """Too few vectors fall into each cell: entropies come out low, and redundancies high.

    It is given if the occupied cells hold fewer than five vectors on average. Use fewer bins or
    dimensions.

    Examples
    --------
    >>> import warnings
    >>> import numpy as np
    >>> from santafe.analysis import SmallSampleWarning, redundancy
    >>> noise = np.random.default_rng(0).random(100)
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     redundancy(noise, dimension=4) > 2  # The true value is 0.
    True
    >>> caught[0].category is SmallSampleWarning
    True
    """


def block_entropy(series: ArrayLike, dimension: int, delay: int = 1, bins: int = 8) -> float:
    """The joint entropy of the values in a lag vector.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    dimension : int
        The number of values in a vector.
    delay : int, default=1
        The steps between the values of a vector.
    bins : int, default=8
        How many cells of equal width the range of the values is cut into.

    Returns
    -------
    float
        In bits.

    Warns
    -----
    SmallSampleWarning
        If there are fewer than five vectors to an occupied cell.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eq. 18; for dimension 1, eq. 17.

    Examples
    --------
    Three tosses of a coin hold three bits.

    >>> import numpy as np
    >>> from santafe.analysis import block_entropy
    >>> tosses = np.random.default_rng(0).integers(2, size=5000)
    >>> round(block_entropy(tosses, dimension=3, bins=2), 1)
    3.0
    """
    past, newest = _cells(series, dimension, delay, bins)
    return _entropy(past * bins + newest)


def redundancy(series: ArrayLike, dimension: int, delay: int = 1, bins: int = 8) -> float:
    """What `dimension - 1` past values tell about the next one.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    dimension : int
        The number of values in a vector, the next one included.
    delay : int, default=1
        The steps between the values of a vector.
    bins : int, default=8
        How many cells of equal width the range of the values is cut into.

    Returns
    -------
    float
        In bits. A finite sample makes it too high, by about `redundancy_bias`.

    Warns
    -----
    SmallSampleWarning
        If there are fewer than five vectors to an occupied cell.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eq. 21.

    Examples
    --------
    In this cycle one past value says nothing about the next, and two say all.

    >>> from santafe.analysis import redundancy
    >>> cycle = [0, 0, 1, 1] * 100
    >>> [round(redundancy(cycle, dimension, bins=2), 2) for dimension in (2, 3)]
    [0.0, 1.0]
    """
    return _shared_bits(*_cells(series, dimension, delay, bins), bins)


def redundancy_bias(series: ArrayLike, dimension: int, delay: int = 1, bins: int = 8) -> float:
    """The redundancy that a sample of this size shows by chance: with the next values shuffled.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    dimension : int
        The number of values in a vector, the next one included.
    delay : int, default=1
        The steps between the values of a vector.
    bins : int, default=8
        How many cells of equal width the range of the values is cut into.

    Returns
    -------
    float
        In bits. The shuffle is the same at every call.

    Warns
    -----
    SmallSampleWarning
        If there are fewer than five vectors to an occupied cell.

    Examples
    --------
    All the redundancy that is measured in noise is bias.

    >>> import numpy as np
    >>> from santafe.analysis import redundancy, redundancy_bias
    >>> noise = np.random.default_rng(0).random(3500)
    >>> round(redundancy(noise, dimension=3), 1), round(redundancy_bias(noise, dimension=3), 1)
    (0.1, 0.1)
    """
    past, newest = _cells(series, dimension, delay, bins)
    return _shared_bits(past, np.random.default_rng(0).permutation(newest), bins)


def mutual_information(series: ArrayLike, delay: int = 1, bins: int = 8) -> float:
    """What one value tells about the value `delay` steps later.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    delay : int, default=1
        The steps between the two values.
    bins : int, default=8
        How many cells of equal width the range of the values is cut into.

    Returns
    -------
    float
        In bits.

    Warns
    -----
    SmallSampleWarning
        If there are fewer than five vectors to an occupied cell.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eq. 19.

    Examples
    --------
    In this cycle a value says nothing about the next, and all about the one after it.

    >>> from santafe.analysis import mutual_information
    >>> cycle = [0, 0, 1, 1] * 100
    >>> [round(mutual_information(cycle, delay, bins=2), 2) for delay in (1, 2)]
    [0.0, 1.0]
    """
    return redundancy(series, 2, delay, bins)


def source_entropy(series: ArrayLike, dimension: int, delay: int = 1, bins: int = 8) -> float:
    """The new information in each step, estimated at a finite dimension.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    dimension : int
        The number of values in a vector, the new one included.
    delay : int, default=1
        The steps between the values of a vector.
    bins : int, default=8
        How many cells of equal width the range of the values is cut into.

    Returns
    -------
    float
        In bits a step.

    Warns
    -----
    SmallSampleWarning
        If there are fewer than five vectors to an occupied cell.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eqs. 24-25.

    Examples
    --------
    The quadratic map makes one bit a step.

    >>> from santafe.analysis import source_entropy
    >>> x = [0.3]
    >>> for _ in range(20_000):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> round(source_entropy(x, dimension=4, bins=2), 1)
    1.0
    """
    past, newest = _cells(series, dimension, delay, bins)
    return (_entropy(past * bins + newest) - _entropy(past)) / delay


def embedding_dimension(
    series: ArrayLike, delay: int = 1, bins: int = 8, most: int = 6, share: float = 0.8
) -> int | None:
    """The fewest past values that give most of the redundancy that can be found.

    The bias is subtracted from each redundancy. Cells hide a change that is smaller than they are,
    so in a smooth series one value seems enough. Such an answer is checked: it is raised for as
    long as further values improve a forecast.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    delay : int, default=1
        The steps between the values of a vector.
    bins : int, default=8
        How many cells of equal width the range of the values is cut into.
    most : int, default=6
        The most past values to try.
    share : float, default=0.8
        The share of the greatest redundancy found that counts as most of it.

    Returns
    -------
    int or None
        None if there is no redundancy to speak of: 0.05 bits or less.

    Warns
    -----
    SmallSampleWarning
        If there are fewer than five vectors to an occupied cell.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eqs. 22-23.

    Examples
    --------
    It takes two values to know where in this cycle one stands.

    >>> from santafe.analysis import embedding_dimension
    >>> embedding_dimension([0, 0, 1, 1] * 100, bins=2)
    2
    """
    values = as_series(series)
    _require_vectors(values, most * delay + 1, "`most` or `delay`")
    net = np.array([net_redundancy(values, lags + 1, delay, bins) for lags in range(1, most + 1)])
    if net.max() <= _LEAST_FOR_DIMENSION:
        return None
    if net[0] < share * net.max():
        return int(np.argmax(net >= share * net.max())) + 1
    states = States.of(np.where(glitches(values), np.nan, values), 1)._replace(stride=delay)
    needed = lags_needed(errors_by_lags(states.first(10_000), most))
    return int(needed.value) if needed else 1


def prediction_horizon(
    series: ArrayLike, dimension: int, bins: int = 8, most: int = 200, share: float = 0.1
) -> int | None:
    """The delay from which the past tells next to nothing about the next value.

    The bias is subtracted from each redundancy, and a rest of 0.02 bits or less counts as none.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    dimension : int
        The number of values in a vector, the next one included.
    bins : int, default=8
        How many cells of equal width the range of the values is cut into.
    most : int, default=200
        The greatest delay to try, in steps.
    share : float, default=0.1
        The share of the redundancy at delay 1 under which it must stay.

    Returns
    -------
    int or None
        In steps. None if the redundancy is still higher in the last tenth of the delays tried.

    Warns
    -----
    SmallSampleWarning
        If there are fewer than five vectors to an occupied cell.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eqs. 28-29.

    Examples
    --------
    Eight bins hold three bits, and the quadratic map loses one at each step.

    >>> from santafe.analysis import prediction_horizon
    >>> x = [0.3]
    >>> for _ in range(20_000):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> prediction_horizon(x, dimension=2, bins=8, most=20)
    4
    """
    values = as_series(series)
    _require_vectors(values, (dimension - 1) * most + 1, "`most` or `dimension`")
    net = np.array([net_redundancy(values, dimension, delay, bins) for delay in range(1, most + 1)])
    return horizon_of_curve(net, share)


def horizon_of_curve(net: Array, share: float) -> int | None:
    """The prediction horizon, given the net redundancies at delays 1, 2 and so on."""
    delays_above = np.flatnonzero(net > max(share * net[0], _LEAST_FOR_HORIZON)) + 1
    last = int(delays_above.max(initial=0))
    return last + 1 if last < 0.9 * len(net) else None


def net_redundancy(series: ArrayLike, dimension: int, delay: int, bins: int) -> float:
    """The redundancy less its bias."""
    measured = redundancy(series, dimension, delay, bins)
    return measured - redundancy_bias(series, dimension, delay, bins)


def _cells(series: ArrayLike, dimension: int, delay: int, bins: int) -> tuple[Array, Array]:
    """For each lag vector, a number for the cell of its past values, and its newest value's bin."""
    values = as_series(series)
    _require_vectors(values, (dimension - 1) * delay + 1, "`dimension` or `delay`")
    usual = values[~glitches(values)]
    lowest = np.nanmin(usual)
    span = one_if_constant(np.nanmax(usual) - lowest)
    symbols = np.floor((values - lowest) / span * bins).clip(0, bins - 1)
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


def _require_vectors(values: Array, span: int, parameters: str) -> None:
    require(
        len(window_ends(values, span)) > 1,
        f"The series is too short: this needs more than {span} values in a row. "
        f"Give more data, or a smaller {parameters}.",
    )


def _shared_bits(past: Array, newest: Array, bins: int) -> float:
    """The mutual information of the past values and the newest."""
    return _entropy(newest) + _entropy(past) - _entropy(past * bins + newest)


def _entropy(cells: Array) -> float:
    counts = np.bincount(cells)
    chances = counts[counts > 0] / len(cells)
    return float(-(chances * np.log2(chances)).sum())
