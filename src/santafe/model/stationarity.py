"""Whether a series' level is not stationary."""

import numpy as np

from santafe.series import Array, one_if_constant, sd_of

_QUARTERS = 4
_MOST_STRETCHES = 10  # In each quarter.
_SHORTEST = 250  # The means of shorter stretches stray by chance.
_FAR = 0.6  # In standard deviations. A straight line's last quarter is 0.87 beyond the rest.
_PACE = 2  # Times a large change.
_JUMPS = 3  # So many of the largest changes may be accidents.


def drifts(series: Array) -> bool:
    """Whether some stretch's mean lies far outside those of all stretches in the other quarters.

    A model of the values knows nothing of such a level. A model of their changes does not need to.
    """
    values = series[~np.isnan(series)]
    if len(values) < _QUARTERS * _SHORTEST:
        return False
    count = min(len(values) // (_QUARTERS * _SHORTEST), _MOST_STRETCHES)
    levels = np.array([part.mean() for part in np.array_split(values, _QUARTERS * count)])
    quarters = levels.reshape(_QUARTERS, count)
    lows, highs = np.sort(quarters.min(axis=1)), np.sort(quarters.max(axis=1))
    return bool(max(lows[1] - lows[0], highs[-1] - highs[-2]) > _FAR * sd_of(series) > 0)


def has_trend(series: Array) -> bool:
    """Whether its fifths differ so much that changes are the first thing to model."""
    return _share_between(series, 5) > 0.4


def level_moves(series: Array) -> bool:
    """Whether the level moves enough for changes to be worth modelling too."""
    parts = int(np.clip(np.isfinite(series).sum() // 100, 5, 20))
    return has_trend(series) or _share_between(series, parts) > 0.2


def fastest_pace(series: Array) -> float:
    """How far a trend may move it in a step. One or two jumps must not pass for a trend."""
    changes = np.sort(np.abs(np.diff(series[~np.isnan(series)])))
    return _PACE * float(changes[-1 - min(_JUMPS, len(changes) // 4)]) if changes.size else 0.0


def _share_between(series: Array, parts: int) -> float:
    """The share of the variance that lies between this many stretches of the series."""
    values = series[~np.isnan(series)]
    levels = [part.mean() for part in np.array_split(values, min(parts, len(values)))]
    return float(np.var(levels) / one_if_constant(values.var()))
