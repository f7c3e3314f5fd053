"""The sunspot literature's periods, and its score: the average relative variance, or ARV."""

from collections.abc import Sequence

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.series import Array
from santafe.specs import Measured
from santafe.studies.forecasts import cross_validated, one_step

TRAIN = 221  # 1700-1920.
_MOST_SEEDS_TO_CHOOSE = 4


def arv(models: Sequence[Forecaster], sunspots: Array, years: slice) -> Measured:
    """The one-step squared error over the variance of 1700-1979. Its null is the training mean."""
    truth = sunspots[years]
    forecasts = np.array([one_step(model, sunspots, years) for model in models])
    constant = np.mean((models[0].protocol_.training.values.mean() - truth) ** 2)
    errors = ((forecasts - truth) ** 2).mean(axis=1)
    return Measured.median(errors).with_null(constant).over(sunspots.var())


def held_out_arv(net: FeedforwardNet, sunspots: Array, seeds: int) -> float:
    """The median cross-validated error on the training years, over their variance."""
    training = sunspots[:TRAIN]
    by_seed = cross_validated(net, training, net.lags, min(seeds, _MOST_SEEDS_TO_CHOOSE)).mean
    return float(np.median([nsse(training[net.lags :], forecast) for forecast in by_seed]))
