"""How far from the known values a member's forecast may go."""

from collections.abc import Sequence

import numpy as np

from santafe.protocol.guard import size_of
from santafe.series import Array

_MARGIN = 0.25  # Of the range.
_PACE = 4  # Times a large change, for each step ahead.
_JUMPS = 3  # So many of the largest changes may be accidents, which set no pace.
_ABSURD = 1e6  # In standard deviations.


class Reach:
    """A trend may go on, but one or two jumps at the end of a series must not pass for one."""

    def __init__(self, series: Array) -> None:
        self.low, self.high = np.nanmin(series), np.nanmax(series)
        self.size = size_of(series)
        changes = np.sort(np.abs(np.diff(series[~np.isnan(series)])))
        self.large_change = changes[-1 - min(_JUMPS, len(changes) // 4)]

    def __call__(self, points: Array, histories: Sequence[Array]) -> Array:
        """Draw points of shape (origins, steps, points) in, until their mean is within reach."""
        last = np.array([history[-1] for history in histories])[:, None, None]
        low, high = np.minimum(self.low, last), np.maximum(self.high, last)
        steps = np.arange(1, points.shape[1] + 1)[:, None]
        margin = np.maximum(_MARGIN * (high - low), _PACE * self.large_change * steps)
        furthest = _ABSURD * self.size + high - low
        moves = (points - last).clip(-furthest, furthest)
        mean = moves.mean(axis=-1, keepdims=True)
        allowed = mean.clip(low - margin - last, high + margin - last)
        return last + moves * np.divide(allowed, mean, out=np.ones_like(mean), where=mean != 0)
