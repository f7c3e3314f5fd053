"""Ways to run a one-step model on its own output. All origins advance together.

`inputs` are further channels along the whole path, as `InputForecast` gives them.
"""

from collections.abc import Callable

import numpy as np

from santafe.methods.core.channels import window_at
from santafe.series import Array

_FAR = 1e30  # A path that diverges stays finite, so that no library refuses its windows.


def iterate(
    step: Callable[[Array], Array], recent: Array, horizon: int, inputs: Array | None = None
) -> Array:
    """Feed each prediction back as the newest value of windows of shape (origins, lags)."""
    return iterate_blocks(lambda windows: step(windows)[:, None], recent, horizon, 1, inputs)


def iterate_blocks(
    step: Callable[[Array], Array],
    recent: Array,
    horizon: int,
    block: int,
    inputs: Array | None = None,
) -> Array:
    """Likewise for a model that predicts `block` values at once."""
    lags = recent.shape[1]
    path = np.hstack([recent, np.empty((len(recent), horizon + block - 1))])
    for k in range(0, horizon, block):
        predicted = step(window_at(path, inputs, k, lags))
        path[:, lags + k : lags + k + block] = predicted.clip(-_FAR, _FAR)
    return path[:, lags : lags + horizon]


def iterate_with_residuals(
    step: Callable[[Array], Array],
    recent: Array,
    horizon: int,
    lags: int,
    residual_lags: int,
    inputs: Array | None = None,
) -> Array:
    """Iterate a model that reads `lags` values and then its own last residuals, oldest first.

    The residuals are built up along `recent`. Those of the future are zero, their expectation.
    """
    known = recent.shape[1]
    path = np.hstack([recent, np.empty((len(recent), horizon))])
    residuals = np.zeros((len(path), residual_lags + path.shape[1]))
    for t in range(lags, known + horizon):
        windows = window_at(path, inputs, t - lags, lags)
        prediction = step(np.hstack([windows, residuals[:, t : t + residual_lags]]))
        if t < known:
            residuals[:, t + residual_lags] = path[:, t] - prediction
        else:
            path[:, t] = prediction
    return path[:, known:]


def iterate_with_shocks(
    step: Callable[[Array], tuple[Array, Array]],
    recent: Array,
    shocks: Array,
    inputs: Array | None = None,
) -> tuple[Array, Array]:
    """Sample paths from a model that gives the next value's mean and standard deviation.

    `shocks` has shape (paths, horizon). All origins share them, so that a forecast does not
    depend on its batch. Returns each step's means and sds, shape (origins, paths, horizon).
    """
    origins, lags = recent.shape
    paths, horizon = shocks.shape
    path = np.empty((origins, paths, lags + horizon))
    path[:, :, :lags] = recent[:, None]
    means = np.empty((origins, paths, horizon))
    sds = np.empty((origins, paths, horizon))
    for k in range(horizon):
        distinct = 1 if k == 0 else paths  # The paths part only after step 1.
        further = None if inputs is None else inputs[:, :distinct]
        windows = window_at(path[:, :distinct], further, k, lags)
        mean, sd = step(windows.reshape(origins * distinct, -1))
        means[:, :, k] = mean.reshape(origins, distinct)
        sds[:, :, k] = sd.reshape(origins, distinct)
        path[:, :, lags + k] = means[:, :, k] + sds[:, :, k] * shocks[:, k]
    return means, sds
