"""Forecasts by fitted models: how studies make them, score them and show them."""

from collections.abc import Callable, Sequence
from copy import copy

import numpy as np

from santafe.distributions.gaussian import Forecast
from santafe.evaluation.metrics import nsse
from santafe.methods.baselines.naive import Mean
from santafe.methods.core.forecaster import AnyMethod, Forecaster, fit_seeds
from santafe.series import Array, histories_before
from santafe.specs import TRUTH, Mark, Measured

_FOLDS = 5


def one_step(model: Forecaster, series: Array, stretch: slice) -> Array:
    """The unguarded means for `series[stretch]`, each from the true values before it."""
    histories = histories_before(series, np.arange(len(series))[stretch])
    return model.protocol_.transformed.means(histories, 1)[:, 0]  # `predict` would add intervals.


def one_step_nsse(model: Forecaster, series: Array, stretch: slice) -> float:
    return nsse(series[stretch], one_step(model, series, stretch))


def cross_validated(method: Forecaster, training: Array, start: int, seeds: int) -> Forecast:
    """One-step forecasts of `training[start:]`, each fifth by a fit that left it out.

    Both arrays have shape (seeds, values).
    """
    means, sds = [], []
    for fold in np.array_split(np.arange(start, len(training)), _FOLDS):
        rest = training.copy()
        rest[fold] = np.nan
        histories = histories_before(training, fold)
        models = fit_seeds(method, rest, 1, range(seeds))
        forecasts = [model.predict(histories, 1) for model in models]
        means.append([forecast.mean[:, 0] for forecast in forecasts])
        sds.append([forecast.sd[:, 0] for forecast in forecasts])
    return Forecast(np.hstack(means), np.hstack(sds))


def with_weights(net: AnyMethod, weights: Array) -> AnyMethod:
    """A copy of a fitted net that forecasts with other weights."""
    twin = copy(net)
    vars(twin)["weights_"] = weights
    return twin


def median_score(models: Sequence[Forecaster], score: Callable[[Forecaster], float]) -> Measured:
    """The median over a method's seeds. Its null is the score of their training mean."""
    constant = Mean().fit(models[0].protocol_.training.values)
    return Measured.median([score(model) for model in models]).with_null(score(constant))


def against_truth(
    series: Array, origin: int, mean: Array, label: str, sd: Array | None = None, like: str = ""
) -> list[Mark]:
    """The marks of a forecast from `origin` on, and of the true values. Samples count from 1."""
    times = origin + np.arange(len(mean))
    return [
        Mark("line", times + 1, mean, label, sd, like),
        Mark("joined", times + 1, series[times], TRUTH),
    ]
