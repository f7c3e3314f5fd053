"""Windows that hold further channels, the inputs, beside the target.

Such a window is flat and oldest first, and at each time the target follows the inputs. So its last
value is the target's newest, and the end of a window is a shorter window.
"""

import numpy as np

from santafe.model.records import Past, Training
from santafe.series import Array, lag_windows, lags_with_examples, width_of

_MOST_LAGS = 40
_EXAMPLES_FOR_EACH_COEFFICIENT = 4


def side_by_side(values: Array, inputs: Array | None) -> Array:
    """Values of shape (..., time) and their inputs as one array of shape (..., time, width)."""
    if inputs is None:
        return values[..., None]
    return np.concatenate([inputs, values[..., None]], axis=-1)


def window_at(path: Array, inputs: Array | None, start: int, lags: int) -> Array:
    """The flat windows that begin at one time of paths of shape (..., time)."""
    times = slice(start, start + lags)
    if inputs is None:
        return path[..., times]
    return side_by_side(path[..., times], inputs[..., times, :]).reshape(*path.shape[:-1], -1)


def examples(values: Array, inputs: Array | None, lags: int, ahead: int = 1) -> tuple[Array, Array]:
    """Every flat window of a series, and the `ahead` values of the target that follow it."""
    if inputs is None:
        return lag_windows(values, lags, ahead)
    windows, following = lag_windows(side_by_side(values, inputs), lags, ahead)
    return windows.reshape(len(windows), -1), following[..., -1]


class InputForecast:
    """The inputs' future, which a method needs if it feeds on its own forecasts.

    It comes from a linear vector autoregression of all channels. That has the method's own number
    of lags, as far as the data allow.
    """

    def __init__(self, training: Training, lags: int) -> None:
        if training.inputs is None:
            return
        rows = side_by_side(training.values, training.inputs)
        examples_per_lag = _EXAMPLES_FOR_EACH_COEFFICIENT * rows.shape[1]
        self.lags = lags_with_examples(rows, min(lags, _MOST_LAGS), examples_per_lag)
        windows, following = lag_windows(rows, self.lags)
        known = _with_intercept(windows)
        self.coefficients = np.linalg.lstsq(known, following[:, 0], 1e-10)[0]
        residuals = following[:, 0] - known @ self.coefficients
        # Independent shocks times this have the residuals' covariance.
        self.shock_shape = np.linalg.qr(residuals, mode="r") / np.sqrt(len(residuals))
        low, high = np.nanmin(rows, axis=0), np.nanmax(rows, axis=0)
        self.bounds = low - (high - low), high + (high - low)  # It need not be stable.

    def __call__(self, past: Past, horizon: int) -> Array | None:
        """The known inputs and then their forecast, shape (origins, context + horizon, inputs)."""
        if past.inputs is None:
            return None
        return self._run(past, np.zeros((1, horizon, width_of(past.inputs))))[:, 0]

    def sampled(self, past: Past, horizon: int, paths: int, seed: int) -> Array | None:
        """Likewise with noise, shape (origins, paths, context + horizon, inputs).

        A method with a distribution of its own would otherwise take the inputs' future for certain.
        """
        if past.inputs is None:
            return None
        shocks = normal_shocks([seed, 1], paths, horizon, len(self.shock_shape))
        return self._run(past, shocks @ self.shock_shape)

    def _run(self, past: Past, shocks: Array) -> Array:
        """Add shocks of shape (paths, horizon, width), the same ones from every origin."""
        origins, context = past.recent.shape
        paths, horizon, width = shocks.shape
        path = np.empty((origins, paths, context + horizon, width))
        path[:, :, :context] = side_by_side(past.recent, past.inputs)[:, None]
        for t in range(context, context + horizon):
            expected = _with_intercept(path[:, :, t - self.lags : t]) @ self.coefficients
            path[:, :, t] = (expected + shocks[:, t - context]).clip(*self.bounds)
        return path[..., :-1]


def _with_intercept(windows: Array) -> Array:
    """Windows of shape (..., lags, width), flat and after a one."""
    return np.insert(windows.reshape(*windows.shape[:-2], -1), 0, 1, axis=-1)


def normal_shocks(seed: int | list[int], paths: int, horizon: int, *channels: int) -> Array:
    """Standard normal shocks of shape (paths, horizon, *channels), in opposite pairs.

    A longer horizon begins with the same ones.
    """
    shape = horizon, paths // 2, *channels
    half = np.random.default_rng(seed).standard_normal(shape).swapaxes(0, 1)
    return np.vstack([half, -half])
