"""Finding the length of a series' season."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from santafe.model.records import Training
from santafe.series import Array, sd_of, unbroken_length, window_ends

_LONGEST = 400  # Enough for a year of days, or a week of half hours.
_MOST_VALUES = 5000
_LAGS = 3  # Enough for a drifting level and a cycle that keeps no time.
_FEWEST_CYCLES = 2.5  # With two, one step in the level looks like a sawtooth on a trend.
_FALSE_ALARMS = 0.001  # The F-test's nominal size, shared among the candidates.
_LEAST_STRENGTH = 0.15  # Outliers and chaos can pass the F-test, but mostly predict less.
_LEAST_NOISE = 1e-6  # In sds of the values. Anything smaller is taken for rounding.


class _Evidence(NamedTuple):
    p_value: float
    strength: float  # The share of the variance that the season predicts.
    bic: float


def find_period(series: Array, candidates: Iterable[int] | None = None) -> int:
    """The length of the season in steps, or 1 if there is none.

    A season is a pattern that repeats in strict time. For each candidate, every value is regressed
    on a mean for its phase, a trend and the last three values, so that a drifting level or a loose
    cycle seldom passes for one. A candidate passes if its means differ by an F-test, and predict
    15% of the variance of the detrended values or of their changes. The lowest BIC then wins.

    It takes about three cycles in a row. A long, smooth season may come out a step off, and a
    steady oscillation may get the length of several of its cycles.

    Parameters
    ----------
    series : ndarray of shape (time,)
        NaN marks a gap, across which no phase is assumed to carry. The last 5,000 values are read,
        or ten cycles of the longest candidate if that is more.
    candidates : iterable of int, optional
        The periods to choose among. By default, 2 to 400.

    Returns
    -------
    int

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods.baselines.season import find_period
    >>> walk = np.random.default_rng(0).standard_normal(140).cumsum()
    >>> weekends = np.tile([0, 0, 0, 0, 0, 5, 5], 20)
    >>> find_period(walk), find_period(walk + weekends), find_period(walk + weekends, [12, 14])
    (1, 7, 14)
    """
    periods = range(2, _LONGEST + 1) if candidates is None else [p for p in candidates if p > 1]
    most = max(_MOST_VALUES, 10 * max(periods, default=0))
    first = np.flatnonzero(~np.isnan(series))[-most:][0]
    series = series[first:]
    times = window_ends(series, _LAGS + 1)
    if not times.size or sd_of(series[times]) == 0:
        return 1
    values = (series - series[times].mean()) / series[times].std()
    # The first row is explained by the others: its lags, and the time.
    table = np.array([*(values[times - lag] for lag in range(_LAGS + 1)), times / len(times)])
    steps_in = unbroken_length(series)[times] - 1
    stretches = _Groups(times - steps_in)
    centred = table - stretches.means(table)[:, stretches.labels]
    unseasonal = _Centred(np.ascontiguousarray(centred), centred @ centred.T)

    most_phases = min(len(times) / _FEWEST_CYCLES, len(times) - len(table))
    evidence = {}
    for period in periods:
        phases = _Groups(stretches.labels + steps_in % period)
        if stretches.count < phases.count <= most_phases:
            evidence[period] = _weigh(unseasonal, phases, stretches.count)
    seasons = [
        period
        for period, found in evidence.items()
        if found.p_value < _FALSE_ALARMS / len(evidence) and found.strength > _LEAST_STRENGTH
    ]
    return int(min(seasons, key=lambda period: evidence[period].bic, default=1))


def season_of(training: Training) -> int:
    """The calendar's season that the values show or, if they show none of those, any other."""
    from_calendar = find_period(training.values, training.seasons)
    return from_calendar if from_calendar > 1 else find_period(training.values)


def describe_period(period: int) -> str:
    """What `find_period` found, in words."""
    return f"period {period}" if period > 1 else "no season"


class _Groups:
    """Times that share a mean: those with the same label."""

    def __init__(self, labels: Array) -> None:
        self.labels = labels
        self.sizes = np.bincount(labels)
        self.count = int(np.count_nonzero(self.sizes))

    def means(self, table: Array) -> Array:
        """Of each row in each group. A label that no time has gets 0."""
        return np.array([np.bincount(self.labels, row) for row in table]) / self.sizes.clip(1)


class _Centred(NamedTuple):
    """Rows less each stretch's mean, and their sums of products."""

    rows: Array
    products: Array


def _weigh(table: _Centred, phases: _Groups, stretches: int) -> _Evidence:
    """Compare a mean for each phase with a mean for each stretch."""
    from scipy.special import fdtrc

    count = len(phases.labels)
    rounding = count * _LEAST_NOISE**2
    means = phases.means(table.rows)
    # Sums of products: before and after the phases' means are taken off.
    unseasonal = table.products
    seasonal = unseasonal - (means * phases.sizes) @ means.T
    explaining = seasonal[1:, 1:] + rounding * np.eye(len(seasonal) - 1)
    slopes = np.linalg.solve(explaining, seasonal[1:, 0])
    residual = np.append(1, -slopes)  # As a combination of the rows.

    # The lags carry rounding too. So even without noise, they cannot stand in for the means.
    unexplained = residual @ seasonal @ residual + rounding * (residual @ residual)
    # With the same slopes. Fitted anew, the lags would mimic a smooth season.
    explained = max(residual @ unseasonal @ residual - unexplained, 0)
    added = phases.count - stretches
    left = count - phases.count - len(slopes)
    # Generalised cross-validation: the squared errors on values that the means have not seen.
    errors_with = (_squares(seasonal) + rounding) / (count - phases.count) ** 2
    errors_without = (_squares(unseasonal) + rounding) / (count - stretches) ** 2
    return _Evidence(
        p_value=fdtrc(added, left, (explained / added) / (unexplained / left)),
        strength=1 - np.min(errors_with / errors_without),
        bic=count * np.log(unexplained) + phases.count * np.log(count),
    )


def _squares(products: Array) -> Array:
    """Two sums of squares: of the values about their trend, and of their changes."""
    values, previous, time = 0, 1, -1
    detrended = products[values, values] - products[values, time] ** 2 / products[time, time]
    changes = (
        products[values, values] - 2 * products[values, previous] + products[previous, previous]
    )
    return np.array([detrended, changes])
