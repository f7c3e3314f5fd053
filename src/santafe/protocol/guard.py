"""The divergence guard: the one rule that keeps every method's forecasts near the data."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from santafe.model.records import Diverged
from santafe.protocol.backtest import split_point
from santafe.series import Array, sd_of

_MARGIN = 0.5  # Of the range.
_PACE = 2  # A forecast may widen the range so many times as fast as the training part did.
_RECENT = 500  # The values of a history that count toward the range.
_BROKEN = 1e6  # In standard deviations of the training part.


class DivergenceWarning(RuntimeWarning):
    """A forecast has left the range of the data, and the naive forecast stands in for part of it.

    Examples
    --------
    >>> import warnings
    >>> import numpy as np
    >>> from santafe import Forecaster
    >>> class Exploding(Forecaster):
    ...     def extend(self, past, horizon):
    ...         return past.recent + 10.0 ** np.arange(horizon)
    >>> model = Exploding().fit(np.sin(np.arange(100)))
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     _ = model.forecast(3)
    >>> caught[0].category.__name__
    'DivergenceWarning'
    """


class Guarded(NamedTuple):
    mean: Array  # Shape (origins, steps).
    replaced: Array  # Where the naive forecast stands in: from some step to the last.


class DivergenceGuard:
    """A forecast has diverged once it is over half a range outside the range of all known values.

    The limit widens with the steps if the training part's range was still growing, so a trend may
    go on. From the step at which a forecast diverges, the naive forecast takes its place.
    """

    def __init__(self, series: Array) -> None:
        self.series = series
        self.low = float(np.nanmin(series))
        self.high = float(np.nanmax(series))
        self.size = size_of(series)
        self.growth = _growth_of_range(series)

    def __call__(self, mean: Array, histories: Sequence[Array]) -> Guarded:
        last = np.array([history[-1:] for history in histories])
        if not (np.abs(mean[:, :1] - last) < _BROKEN * self.size).all():
            raise Diverged("The forecast diverged: it is NaN, infinite or a million sd away.")
        steps = np.arange(1, mean.shape[1] + 1)
        margins = _MARGIN + np.expm1(np.minimum(_PACE * self.growth * steps, np.log(_BROKEN)))

        def outside(rows: Array, low: Array | float, high: Array | float) -> Array:
            margin = margins * np.maximum(high - low, self.size)
            return ~((low - margin <= rows) & (rows <= high + margin))

        replaced = outside(mean, self.low, self.high)
        for row in np.flatnonzero(replaced.any(axis=1)).tolist():
            # Its history may have left the range too.
            recent = histories[row][-_RECENT:]
            low, high = min(self.low, np.nanmin(recent)), max(self.high, np.nanmax(recent))
            replaced[row] = np.logical_or.accumulate(outside(mean[row], low, high))
        if not replaced.any():
            return Guarded(mean, replaced)
        naive = np.where(steps <= self._memory(len(steps)), last, np.nanmean(self.series))
        return Guarded(np.where(replaced, naive, mean), replaced)

    def _memory(self, most: int) -> int:
        """For how many steps the last value forecasts the training part better than the mean."""
        variance = np.nanvar(self.series)
        for steps in range(1, min(most, len(self.series) // 4) + 1):
            changes = self.series[steps:] - self.series[:-steps]
            known = changes[~np.isnan(changes)]
            if known.size and np.mean(known**2) > variance:
                return steps - 1
        return most


def size_of(series: Array) -> float:
    """The standard deviation. A constant series gets its magnitude, and one of zeros gets 1."""
    if sd := sd_of(series):
        return sd
    magnitude = float(np.nanmax(np.abs(series)))
    return magnitude if magnitude > 0 else 1.0


def _growth_of_range(series: Array) -> float:
    """How much each step of the last quarter added to the log of the range.

    After a flat start that cannot be known, and it is taken as 0.
    """
    split = split_point(series)
    earlier = np.nanmax(series[:split]) - np.nanmin(series[:split])
    if earlier == 0:
        return 0.0
    whole = np.nanmax(series) - np.nanmin(series)
    return float(np.log(whole / earlier) / max(len(series) - split, 1))
