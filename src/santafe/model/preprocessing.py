"""What is done to a series before a model sees it, and undone afterwards."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from santafe.model.parameters import Transform
from santafe.model.stationarity import drifts
from santafe.series import Array, join, last_values, one_if_constant, sd_of


@dataclass
class Preprocessing:
    """What is done to a series before a model sees it, in the order of these parameters.

    Parameters
    ----------
    transform : {"none", "log", "sqrt"}, default="none"
        Values outside its domain are shifted into it first.
    rate : int, default=1
        Model every `rate`-th value, so that one step of the model is `rate` of the series.
    difference : bool, default=False
        Model the changes, not the values; and those of any input whose level drifts.
    scale : {"sd", "peak", "range", "none"} or float, default="sd"
        Map the training values to zero mean and unit variance, into [-1, 1], or onto [0, 1]; or
        leave them as they are. A number divides them, and standardises any inputs.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe import Preprocessing
    >>> Preprocessing(difference=True, scale=10.0).fit(np.array([10.0, 30.0, 60.0]))
    array([2., 3.])
    """

    transform: Transform = "none"
    rate: int = 1
    difference: bool = False
    scale: Literal["sd", "peak", "range", "none"] | float = "sd"

    def fit(self, series: Array) -> Array:
        """Learn the constants from the training part, and return it as the model sees it."""
        lowest = float(np.nanmin(series))
        self.shift_ = self._shift(lowest, sd_of(series))
        self.log_floor_ = (lowest + self.shift_) / 10
        values = join(self._transformed(series)[phase :: self.rate] for phase in range(self.rate))
        if self.difference:
            values = np.diff(values)
        self.centre_, self.spread_ = _centre_and_spread(values, self.scale)
        return (values - self.centre_) / self.spread_

    def fit_inputs(self, inputs: Array) -> Array:
        """Likewise for further channels, shape (time, inputs). Their rows match those of `fit`."""
        self.input_changes_ = np.array(
            [self.difference and drifts(channel) for channel in inputs.T]
        )
        rows = self._inputs_or_changes(join(inputs[p :: self.rate] for p in range(self.rate)))
        scale = self.scale if isinstance(self.scale, str) else "sd"
        self.input_centres_, spreads = np.array([_centre_and_spread(c, scale) for c in rows.T]).T
        # A constant input teaches nothing, so a later change in it must move nothing.
        useless = np.array([scale != "none" and not sd_of(channel) for channel in rows.T])
        self.input_spreads_ = np.where(useless, np.inf, spreads)
        return (rows - self.input_centres_) / self.input_spreads_

    def recent_inputs(self, histories: Sequence[Array], count: int, phase: int = 0) -> Array:
        """The inputs at the times of the last `count` values, shape (histories, count, inputs)."""
        back = np.arange(-self.span(count), 0)[phase :: self.rate]
        # A history that is too short repeats its first row.
        tails = np.array([history[np.maximum(back, -len(history))] for history in histories])
        return (self._inputs_or_changes(tails) - self.input_centres_) / self.input_spreads_

    def recent(self, histories: Sequence[Array], count: int) -> Array:
        """The last `count` values of each history, as the model sees them (for rate 1)."""
        return self.scaled(self.known(histories, count))

    def span(self, count: int) -> int:
        """How many values of the series give the model `count` values."""
        if self.difference:
            count += 1
        return count * self.rate

    def known(self, histories: Sequence[Array], count: int, phase: int = 0) -> Array:
        """The transformed values behind the last `count` that the model sees in one phase."""
        return self._transformed(last_values(histories, self.span(count)))[:, phase :: self.rate]

    def scaled(self, known: Array) -> Array:
        """Known values of shape (origins, values), as the model sees them."""
        return ((np.diff(known) if self.difference else known) - self.centre_) / self.spread_

    def restore(self, values: Array, last: Array | float = 0.0) -> Array:
        """Undo it all for forecasts of shape (..., steps) that follow the transformed `last`."""
        values = values * self.spread_ + self.centre_
        if self.difference:
            values = last + values.cumsum(axis=-1)
        return self.untransformed(values)

    def untransformed(self, values: Array) -> Array:
        """Undo the logarithm or the square root alone."""
        if self.transform == "log":
            return np.exp(values) - self.shift_
        if self.transform == "sqrt":
            return np.maximum(values, 0) ** 2 - self.shift_
        return values

    def _shift(self, lowest: float, sd: float) -> float:
        """What is added before the transform, if the values would be outside its domain."""
        outside = lowest <= 0 if self.transform == "log" else lowest < 0
        if not outside:
            return 0.0
        margin = one_if_constant(0.1 * sd)
        return margin - lowest

    def _transformed(self, values: Array) -> Array:
        if self.transform == "log":
            return np.log(np.maximum(values + self.shift_, self.log_floor_))
        if self.transform == "sqrt":
            return np.sqrt(np.maximum(values + self.shift_, 0))
        return values

    def _inputs_or_changes(self, inputs: Array) -> Array:
        """With differences, one time fewer of shape (..., time, inputs)."""
        if not self.difference:
            return inputs
        return np.where(self.input_changes_, np.diff(inputs, axis=-2), inputs[..., 1:, :])


def _centre_and_spread(values: Array, scale: str | float) -> tuple[float, float]:
    if scale == "none":
        return 0.0, 1.0
    if not isinstance(scale, str):
        return 0.0, scale
    centre = float(np.nanmin(values) if scale == "range" else np.nanmean(values))
    if sd_of(values) == 0:
        return centre, _spread_of_constant(centre)
    if scale == "sd":
        return centre, float(np.nanstd(values))
    return centre, float(np.nanmax(np.abs(values - centre)))


def _spread_of_constant(value: float) -> float:
    """A tiny spread for a constant series, so that no model's error can move it visibly."""
    return 1e-9 if value == 0 else 1e-9 * abs(value)
