"""The laser contest of 1991: learn 1,000 values, and forecast the next 100."""

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.methods.core.forecaster import Forecaster, fit_means
from santafe.model.records import Training
from santafe.series import Array, futures_from, histories_before

TRAIN = 1000
STEPS = 100
WINDOW = slice(TRAIN, TRAIN + STEPS)
AXES = "sample", "intensity"


def window_errors(model: Forecaster, laser: Array, windows: int | None = None) -> Array:
    """The nSSE in each window of 100 after the training set, as the task laser-rolling scores it.

    The first window is the contest's. The divergence guard applies.
    """
    origins = np.arange(TRAIN, len(laser) - STEPS + 1, STEPS)[:windows]
    histories, protocol = histories_before(laser, origins), model.protocol_
    with np.errstate(all="ignore"):
        forecasts = protocol.guard(protocol.transformed.means(histories, STEPS), histories).mean
    return np.array(list(map(nsse, futures_from(laser, origins, STEPS), forecasts)))


def fitted(method: Forecaster, laser: Array) -> Forecaster:
    """The method, fitted to the training set. It skips what only prediction intervals need."""
    fit_means([method], Training(values=laser[:TRAIN], horizon=STEPS))
    return method
