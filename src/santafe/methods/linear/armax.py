"""ARMA with further channels, by Hannan and Rissanen's two regressions."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from santafe.methods.core.channels import InputForecast, examples
from santafe.methods.core.iteration import iterate_with_residuals
from santafe.methods.linear.ar import affordable_lags, least_squares
from santafe.model.records import Past, Training
from santafe.series import Array, lag_windows, width_of, window_ends

MEMORY = 100  # Steps over which the residuals are built up before a forecast.
_LONG_ORDER = 20
_LARGEST_ROOT = 0.97  # Of the moving average, so that residuals forget their start within MEMORY.


@dataclass(frozen=True)
class WithInputs:
    """A regression on `lags` values of all channels, and then on the last residuals."""

    lags: int
    residual_lags: int
    intercept: float
    coefficients: Array
    input_forecast: InputForecast

    @classmethod
    def fitted(cls, training: Training, lags: int, residual_lags: int) -> Self:
        values, inputs = training.values, training.inputs
        assert inputs is not None
        if residual_lags:
            # The residuals are one more channel, of which only the last few lags count.
            channels = np.column_stack([inputs, values, _long_residuals(training)])
            windows, following = lag_windows(channels, max(lags, residual_lags))
            observed = windows[:, -lags:, :-1].reshape(len(windows), -1)
            known = np.hstack([observed, windows[:, -residual_lags:, -1]])
            targets = following[:, 0, -2]
        else:
            known, following = examples(values, inputs, lags)
            targets = following[:, 0]
        intercept, coefficients = least_squares(known, targets)
        if residual_lags:
            coefficients[-residual_lags:] = _forgetful(coefficients[-residual_lags:])
        input_forecast = InputForecast(training, lags)
        return cls(lags, residual_lags, float(intercept), coefficients, input_forecast)

    def extend(self, past: Past, horizon: int) -> Array:
        return iterate_with_residuals(
            lambda known: self.intercept + known @ self.coefficients,
            past.recent,
            horizon,
            self.lags,
            self.residual_lags,
            self.input_forecast(past, horizon),
        )


def _long_residuals(training: Training) -> Array:
    """The one-step errors of a long autoregression on all channels, or NaN where it has none."""
    order = affordable_lags(training.values, _LONG_ORDER, width_of(training.inputs))
    windows, targets = examples(training.values, training.inputs, order)
    intercept, coefficients = least_squares(windows, targets)
    residuals = np.full(len(training.values), np.nan)
    errors = targets - intercept - windows @ coefficients
    residuals[window_ends(training.values, order + 1)] = errors[:, 0]
    return residuals


def _forgetful(oldest_first: Array) -> Array:
    """The moving average's coefficients, with all its roots drawn in as the largest needs."""
    largest = np.abs(np.roots([1, *oldest_first[::-1]])).max(initial=0)
    if largest <= _LARGEST_ROOT:
        return oldest_first
    return oldest_first * (_LARGEST_ROOT / largest) ** np.arange(len(oldest_first), 0, -1)
