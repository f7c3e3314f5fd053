"""The base of methods that map a window of past values to what follows it."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from santafe.errors import require
from santafe.methods.core.channels import InputForecast, examples, width_of, window_at
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.iteration import iterate
from santafe.methods.core.parameters import Count, Strategy, Transform
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Past, Training, Traits
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class WindowForecaster(Forecaster):
    """The base of methods that map a window of past values to what follows it.

    A subclass learns from `_examples` and maps windows to targets in `predict_windows`. Its
    docstring explains the four parameters that it inherits from here.
    """

    strategy: Strategy = "iterated"
    transform: Transform = "none"
    difference: bool = False
    rate: Count = 1

    # For models that can run away: how many training ranges a forecast may go beyond that range.
    _margin: ClassVar[float] = np.inf

    lags_: int = field(init=False, repr=False)
    width_: int = field(init=False, repr=False)  # The values in a window for each lag.
    steps_: int = field(init=False, repr=False)
    bounds_: tuple[float, float] = field(init=False, repr=False)
    input_forecast_: InputForecast = field(init=False, repr=False)

    @property
    def traits(self) -> Traits:
        return Traits(takes_inputs=True)

    @property
    def preprocessing(self) -> Preprocessing:
        return Preprocessing(self.transform, self.rate, self.difference)

    def _examples(self, training: Training, lags: int) -> tuple[Array, Array]:
        """Windows of shape (examples, lags * width) and targets of shape (examples, steps)."""
        self.lags_ = lags
        self.width_ = width_of(training.inputs)
        self.steps_ = training.horizon if self.strategy == "direct" else 1
        windows, targets = examples(training.values, training.inputs, lags, self.steps_)
        self.input_forecast_ = InputForecast(training, lags)
        if self.difference:
            targets = targets.cumsum(axis=1)  # A direct model learns the whole change at once.
        margin = self._margin * _range_of(targets)
        self.bounds_ = targets.min() - margin, targets.max() + margin
        return windows, targets

    def predict_windows(self, windows: Array) -> Array:
        """Predict the targets, shape (windows, steps)."""
        raise NotImplementedError

    @property
    def context(self) -> int:
        return self.lags_

    def extend(self, past: Past, horizon: int) -> Array:
        def step(windows: Array) -> Array:
            return self.predict_windows(windows).clip(*self.bounds_)

        if self.strategy != "direct":
            inputs = self.input_forecast_(past, horizon)
            return iterate(lambda windows: step(windows)[:, 0], past.recent, horizon, inputs)
        require(
            horizon <= self.steps_,
            "A direct method reaches only as far as it was fitted: call fit(series, horizon).",
        )
        targets = step(window_at(past.recent, past.inputs, 0, self.lags_))[:, :horizon]
        return np.diff(targets, prepend=0) if self.difference else targets


def _range_of(targets: Array) -> float:
    """The largest less the smallest. Constant targets get a tiny range: inf times 0 is NaN."""
    extent = np.ptp(targets)
    return 1e-9 if extent == 0 else extent
