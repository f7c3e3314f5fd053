"""The base of methods that map a window of past values to what follows it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from santafe.errors import require
from santafe.methods.core.channels import InputForecast, examples, window_at
from santafe.methods.core.iteration import iterate_blocks
from santafe.methods.core.preprocessed import Preprocessed
from santafe.model.parameters import Strategy
from santafe.model.records import Past, Training, Traits, Workload
from santafe.series import Array, width_of


@dataclass(kw_only=True, eq=False)
class WindowForecaster(Preprocessed):
    """The base of methods that map a window of past values to what follows it.

    A subclass learns from `_examples` and maps windows to targets in `predict_windows`.
    """

    strategy: Strategy = "iterated"

    lags_: int = field(init=False, repr=False)
    width_: int = field(init=False, repr=False)  # The values in a window for each lag.
    steps_: int = field(init=False, repr=False)
    input_forecast_: InputForecast = field(init=False, repr=False)

    @property
    def traits(self) -> Traits:
        return Traits(takes_inputs=True)

    def _examples(self, training: Training, lags: int) -> tuple[Array, Array]:
        """Windows of shape (examples, lags * width) and targets of shape (examples, steps)."""
        self._plan_windows(training, lags)
        windows, following = examples(training.values, training.inputs, lags, self.steps_)
        return windows, self._as_targets(following)

    def _plan_windows(self, training: Training, lags: int) -> None:
        self.lags_ = lags
        self.width_ = width_of(training.inputs)
        self.steps_ = training.horizon if self.strategy == "direct" else 1
        self.input_forecast_ = InputForecast(training, lags)

    def _as_targets(self, following: Array) -> Array:
        """With differences, a direct model learns the whole change up to each step at once."""
        return following.cumsum(axis=1) if self.difference else following

    def _take_windows_of(self, other: "WindowForecaster") -> None:
        """Be as if `_examples` had been called, as it was for another seed."""
        self.lags_ = other.lags_
        self.width_ = other.width_
        self.steps_ = other.steps_
        self.input_forecast_ = other.input_forecast_

    def _calls(self, work: Workload) -> int:
        """How often the forecasts of a workload call `predict_windows`."""
        return min(self.rate, work.horizon) if self.strategy == "direct" else work.horizon

    def _outputs(self, work: Workload) -> float:
        """How many steps each call gives."""
        return work.horizon / self._calls(work)

    def predict_windows(self, windows: Array) -> Array:
        """Predict the targets, shape (windows, steps)."""
        raise NotImplementedError

    def window_function(self) -> Callable[[Array], Array]:
        """What maps windows to targets. A model may prepare one for all steps of a forecast."""
        return self.predict_windows

    @property
    def context(self) -> int:
        return self.lags_

    def extend(self, past: Past, horizon: int) -> Array:
        predict = self.window_function()

        def step(windows: Array) -> Array:
            targets = predict(windows)
            return np.diff(targets, prepend=0) if self.difference else targets

        if horizon <= self.steps_:
            return step(window_at(past.recent, past.inputs, 0, self.lags_))[:, :horizon]
        require(
            self.strategy != "direct" or self.steps_ > 1 or self.rate > 1,
            "A direct method must be told how far to look: call fit(series, horizon).",
        )
        inputs = self.input_forecast_(past, horizon)
        return iterate_blocks(step, past.recent, horizon, self.steps_, inputs)
