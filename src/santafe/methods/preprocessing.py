"""What is done to a series before a model sees it, and undone afterwards."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from santafe.methods.parameters import Transform
from santafe.series import Array, join, last_values, sd_of


@dataclass
class Preprocessing:
    """Transform, keep every `rate`-th value, difference, scale: in that order.

    `scale` maps the training values to unit variance ("sd"), into [-1, 1] ("peak") or onto
    [0, 1] ("range"). A number divides them, and "none" leaves them as they are.
    """

    transform: Transform = "none"
    rate: int = 1
    difference: bool = False
    scale: Literal["sd", "peak", "range", "none"] | float = "sd"

    def fit(self, series: Array) -> Array:
        """Learn the constants from the training part, and return it as the model sees it."""
        lowest, sd = float(np.nanmin(series)), sd_of(series)
        self.shift_ = self._shift(lowest, sd)
        self.log_floor_ = (lowest + self.shift_) / 10
        values = join(self._transformed(series)[phase :: self.rate] for phase in range(self.rate))
        if self.difference:
            values = np.diff(values)
        self.centre_, self.spread_ = self._centre_and_spread(values)
        return (values - self.centre_) / self.spread_

    def recent(self, histories: Sequence[Array], count: int) -> Array:
        """The last `count` values of each history, as the model sees them (for rate 1)."""
        return self._scaled(self._transformed(last_values(histories, count + self.difference)))

    def restore(self, values: Array, last: Array | float = 0.0) -> Array:
        """Undo it all for forecasts of shape (..., steps) that follow the transformed `last`."""
        values = values * self.spread_ + self.centre_
        if self.difference:
            values = last + values.cumsum(axis=-1)
        if self.transform == "log":
            return np.exp(values) - self.shift_
        return np.maximum(values, 0) ** 2 - self.shift_ if self.transform == "sqrt" else values

    def forecast(
        self,
        extend: Callable[[Array, int], Array],
        histories: Sequence[Array],
        context: int,
        horizon: int,
    ) -> Array:
        """Forecast in the series' own units with a model that extends preprocessed windows."""
        known = self._transformed(last_values(histories, (context + self.difference) * self.rate))
        mean = np.empty((len(histories), horizon))
        for phase in range(min(self.rate, horizon)):
            thinned, steps = known[:, phase :: self.rate], mean[:, phase :: self.rate]
            steps[:] = self.restore(extend(self._scaled(thinned), steps.shape[1]), thinned[:, -1:])
        return mean

    def _shift(self, lowest: float, sd: float) -> float:
        """What is added before the transform, if the values would be outside its domain."""
        outside = lowest <= 0 if self.transform == "log" else lowest < 0
        return (0.1 * sd or 1) - lowest if outside else 0.0

    def _transformed(self, values: Array) -> Array:
        if self.transform == "log":
            return np.log(np.maximum(values + self.shift_, self.log_floor_))
        return np.sqrt(np.maximum(values + self.shift_, 0)) if self.transform == "sqrt" else values

    def _scaled(self, windows: Array) -> Array:
        return ((np.diff(windows) if self.difference else windows) - self.centre_) / self.spread_

    def _centre_and_spread(self, values: Array) -> tuple[float, float]:
        if self.scale == "none":
            return 0.0, 1.0
        if not isinstance(self.scale, str):
            return 0.0, self.scale
        centre = float(np.nanmin(values) if self.scale == "range" else np.nanmean(values))
        spread = np.nanstd(values) if self.scale == "sd" else np.nanmax(np.abs(values - centre))
        # A constant series gets a tiny spread, so that no model's error can move it visibly.
        return centre, float(spread) if sd_of(values) else 1e-9 * (abs(centre) or 1)
