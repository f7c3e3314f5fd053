"""One-step forecasts of a training set, each by a model that did not learn it."""

from collections.abc import Sequence

import numpy as np

from santafe.distributions.gaussian import Forecast
from santafe.methods.core.forecaster import Forecaster, fit_seeds
from santafe.series import Array, histories_before

_BLOCKS = 5


def held_out_forecasts(
    method: Forecaster, training: Array, start: int, seeds: Sequence[int]
) -> Forecast:
    """Forecast `training[start:]` block by block, refitting with that block as a gap.

    Both arrays have shape (seeds, values).
    """
    means, sds = [], []
    for block in np.array_split(np.arange(start, len(training)), _BLOCKS):
        rest = training.copy()
        rest[block] = np.nan
        histories = histories_before(training, block)
        forecasts = [model.predict(histories, 1) for model in fit_seeds(method, rest, 1, seeds)]
        means.append([forecast.mean[:, 0] for forecast in forecasts])
        sds.append([forecast.sd[:, 0] for forecast in forecasts])
    return Forecast(np.hstack(means), np.hstack(sds))
