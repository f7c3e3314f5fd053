"""Whether a series' level is not stationary."""

import numpy as np

from santafe.series import Array, sd_of

_QUARTERS = 4
_MOST_STRETCHES = 10  # In each quarter.
_SHORTEST = 250  # The means of shorter stretches stray by chance.
_FAR = 0.6  # In standard deviations. A straight line's last quarter is 0.87 beyond the rest.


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
