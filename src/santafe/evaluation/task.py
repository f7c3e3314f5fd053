"""A task: what may be learned from, where forecasts start, and how far they go."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from santafe.errors import require
from santafe.series import Array, unbroken_length


@dataclass(frozen=True)
class Task:
    """Positions count values, so origin 1000 knows values 1-1000 and forecasts 1001 onwards.

    A negative `train` or `start` counts from the end, until `on_length` settles it.
    """

    dataset: str
    train: int
    horizons: Sequence[int]
    stride: int
    start: int
    end: int | None = None
    min_history: int = 1
    variance: Literal["all", "window"] | Sequence[int] = "all"
    inputs: Sequence[int] = ()  # The data set's further channels that methods may use.
    ids: Sequence[str] = ()  # The only series of a collection that it takes. By default all.

    @property
    def horizon(self) -> int:
        return max(self.horizons)

    def on_length(self, length: int) -> "Task":
        train, start = (at + length if at < 0 else at for at in (self.train, self.start))
        require(train > 0, f"{-self.train:,} values are held out, but there are only {length:,}.")
        require(start >= train, "start lies inside the training part. Raise it to train.")
        require(
            isinstance(self.variance, str) or self.variance[0] < self.variance[1] <= length,
            f"variance must name a first and a later value, within 1 to {length:,}.",
        )
        return replace(self, train=train, start=start)

    def origins(self, series: Array) -> Array:
        """Every `stride`-th origin whose whole future, and enough of its past, has no gap."""
        end = self.end or len(series)
        require(end <= len(series), f"end is {end:,}, but the series has {len(series):,} values.")
        require(
            self.start + self.horizon <= end,
            f"{self.start:,} values before the first forecast and {self.horizon:,} steps ahead "
            f"need {self.start + self.horizon:,} values, but there are {end:,}. "
            "Lower train or the horizon.",
        )
        origins = np.arange(self.start, end - self.horizon + 1, self.stride)
        unbroken = unbroken_length(series)[origins + self.horizon - 1]
        origins = origins[unbroken >= self.horizon + self.min_history]
        require(origins.size, "Every forecast would cross a gap. Lower the horizon or the stride.")
        return origins
