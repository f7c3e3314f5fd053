"""How far a history, or a forecast, has moved from the levels that training had."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from santafe.model.stationarity import fastest_pace
from santafe.series import Array, known_lengths, last_values, window_ends

_WINDOW = 64
_OF_RANGE = 0.1  # An ordinary extreme is no new level, so each range has this margin.
_OF_SD = 0.25  # And the window's mean may stray by this share of the sd within the window.
_PULL = 3  # The level moves by at most so many times what the values lie outside of their range.


class KnownLevels:
    """The range of the training part's values, and that of its windows' means."""

    def __init__(self, series: Array) -> None:
        starts = window_ends(series, _WINDOW) - (_WINDOW - 1)
        self.values, self.pace = _widened_range(series), fastest_pace(series)
        self.means = -np.inf, np.inf
        if len(starts) >= _WINDOW:
            self.means = _widened_range(sliding_window_view(series, _WINDOW).mean(axis=1)[starts])

    def excess(self, histories: Sequence[Array]) -> Array:
        """By how much each history's last window lies outside of both, shape (origins,)."""
        recent = last_values(histories, _WINDOW)
        mean, margin = recent.mean(axis=1), _OF_SD * recent.std(axis=1)
        of_mean = mean - mean.clip(self.means[0] - margin, self.means[1] + margin)
        # A long stay on one side of a chaotic attractor has a new mean, but no new values.
        of_values = _PULL * (recent - recent.clip(*self.values))
        excess = of_mean.clip(of_values.min(axis=1, initial=0), of_values.max(axis=1, initial=0))
        return excess * (known_lengths(histories, _WINDOW) == _WINDOW)

    def within_reach(self, means: Array, histories: Sequence[Array]) -> Array:
        """Up to which step each forecast goes no further than a trend could.

        The divergence guard allows much more if a jump has just widened the range.
        """
        recent = last_values(histories, _WINDOW)
        low = recent.min(axis=1, keepdims=True, initial=self.values[0])
        high = recent.max(axis=1, keepdims=True, initial=self.values[1])
        margin = _OF_RANGE * (high - low) + self.pace * np.arange(1, means.shape[1] + 1)
        return np.logical_and.accumulate((low - margin <= means) & (means <= high + margin), axis=1)


def _widened_range(values: Array) -> tuple[float, float]:
    low, high = np.nanmin(values), np.nanmax(values)
    return low - _OF_RANGE * (high - low), high + _OF_RANGE * (high - low)
