"""The sunspot literature's periods, and its score."""

from collections.abc import Sequence

import numpy as np

from santafe.evaluation.metrics import nsse
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.series import Array
from santafe.specs import Measured
from santafe.studies.base import one_step
from santafe.studies.held_out import held_out_forecasts

TRAIN = 221  # 1700-1920.
_MOST_SEEDS_TO_CHOOSE = 4


def arv(models: Sequence[Forecaster], sunspots: Array, years: slice) -> Measured:
    """The one-step squared error over the variance of 1700-1979, beside a constant forecast's."""
    truth = sunspots[years]
    forecasts = np.array([one_step(model, sunspots, years.start, years.stop) for model in models])
    constant = np.mean((models[0].protocol_.training.values.mean() - truth) ** 2)
    errors = ((forecasts - truth) ** 2).mean(axis=1)
    return Measured.median(errors).with_null(constant).over(sunspots.var())


def held_out_arv(net: FeedforwardNet, sunspots: Array, seeds: int) -> float:
    """The median ARV on left-out fifths of the training years, over their own variance."""
    training = sunspots[:TRAIN]
    some_seeds = range(min(seeds, _MOST_SEEDS_TO_CHOOSE))
    forecasts = held_out_forecasts(net, training, net.lags, some_seeds).mean
    return float(np.median([nsse(training[net.lags :], own) for own in forecasts]))
