"""Three ways to run a one-step model on its own output. All origins advance together."""

from collections.abc import Callable

import numpy as np

from santafe.series import Array


def iterate(step: Callable[[Array], Array], recent: Array, horizon: int) -> Array:
    """Feed each prediction back as the newest value of windows of shape (origins, lags)."""
    lags = recent.shape[1]
    path = np.hstack([recent, np.empty((len(recent), horizon))])
    for k in range(horizon):
        path[:, lags + k] = step(path[:, k : k + lags])
    return path[:, lags:]


def iterate_with_residuals(
    step: Callable[[Array], Array], recent: Array, horizon: int, lags: int, residual_lags: int
) -> Array:
    """Iterate a model that reads `lags` values and then its own last residuals, oldest first.

    The residuals are built up along `recent`. Those of the future are zero, their expectation.
    """
    known = recent.shape[1]
    path = np.hstack([recent, np.empty((len(recent), horizon))])
    residuals = np.zeros((len(path), residual_lags + path.shape[1]))
    for t in range(lags, known + horizon):
        prediction = step(np.hstack([path[:, t - lags : t], residuals[:, t : t + residual_lags]]))
        if t < known:
            residuals[:, t + residual_lags] = path[:, t] - prediction
        else:
            path[:, t] = prediction
    return path[:, known:]


def simulate(
    step: Callable[[Array], tuple[Array, Array]], recent: Array, shocks: Array
) -> tuple[Array, Array]:
    """Sample paths from a model that gives the next value's mean and standard deviation.

    `shocks` has shape (paths, horizon). All origins share them, so that a forecast does not
    depend on its batch. Returns each step's means and sds, shape (origins, paths, horizon).
    """
    (paths, horizon), lags = shocks.shape, recent.shape[1]
    path = np.empty((len(recent), paths, lags + horizon))
    path[:, :, :lags] = recent[:, None]
    means, sds = np.empty((2, len(recent), paths, horizon))
    for k in range(horizon):
        windows = path[:, : paths if k else 1, k : k + lags]  # The paths part after step 1.
        for record, values in zip((means, sds), step(windows.reshape(-1, lags)), strict=True):
            record[:, :, k] = values.reshape(len(recent), -1)
        path[:, :, lags + k] = means[:, :, k] + sds[:, :, k] * shocks[:, k]
    return means, sds


def normal_shocks(seed: int, paths: int, horizon: int) -> Array:
    """Standard normal shocks in opposite pairs. A longer horizon begins with the same ones."""
    half = np.random.default_rng(seed).standard_normal((horizon, paths // 2)).T
    return np.vstack([half, -half])
