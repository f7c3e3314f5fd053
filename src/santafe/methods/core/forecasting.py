"""From a method's answer to a whole forecast: error bars, the check for divergence, and paths."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from santafe.errors import InputError
from santafe.methods.core.answers import Inputs, means, moments_of, restored
from santafe.methods.core.backtest import (
    backtest_errors,
    backtest_origins,
    rms_by_step,
    split_point,
)
from santafe.methods.core.distribution import Mixture, correlated_levels, gaussian, quantiles_of
from santafe.methods.core.protocol import Diverged, Forecast
from santafe.methods.core.variants import traits_of
from santafe.series import Array, known_lengths, sd_of

if TYPE_CHECKING:
    from santafe.methods.core.forecaster import Forecaster

_ORIGINS = 250  # Of a backtest.
_RUNAWAY = 1e6  # In standard deviations of the training part.
_NARROWEST = 1e-9  # Likewise.


class Prediction(NamedTuple):
    forecast: Forecast
    own: Mixture | None  # The method's distribution, unless that is just the forecast's Gaussian.

    @property
    def distribution(self) -> Mixture:
        return gaussian(self.forecast) if self.own is None else self.own


def guarded_prediction(
    model: "Forecaster", histories: Sequence[Array], horizon: int, inputs: Inputs = None
) -> Prediction:
    """Means and error bars, both of shape (histories, horizon), or Diverged."""
    with np.errstate(all="ignore"):
        answer = restored(model, histories, horizon, inputs)
        mean, sd = moments_of(answer)
        if sd is None:
            sd = _backtest_sd(model, horizon)
    size = _size_of(model.series_)
    moves = np.abs(mean - np.array([history[-1:] for history in histories]))
    if not ((moves < _RUNAWAY * size).all() and np.isfinite(sd).all()):
        raise Diverged("The forecast diverged: it is NaN, infinite or a million sd away.")

    floor = np.full(mean.shape, _NARROWEST * size)
    # After a padded window, claim no more than the mean could: it is partly made up.
    padded = known_lengths(histories, model.min_history) < model.min_history
    floor[padded] = np.maximum(floor[padded], sd_of(model.series_))
    forecast = Forecast(mean, np.maximum(sd, floor))
    if not isinstance(answer, Mixture):
        return Prediction(forecast, None)
    added = np.maximum(forecast.sd**2 - sd**2, (_NARROWEST * size) ** 2)
    return Prediction(forecast, answer._replace(sds=np.sqrt(answer.sds**2 + added[..., None])))


def sampled_paths(
    model: "Forecaster", distribution: Mixture, paths: int, rng: np.random.Generator
) -> Array:
    """Paths of shape (paths, steps) from one origin's distribution, correlated as in backtests."""
    series, steps = model.series_, distribution.weights.shape[1]
    # The rehearsal if there is one: a method may make no errors on what it has learned.
    tested, start = (model.rehearsal_, split_point(series)) if model.rehearsal_ else (model, 0)
    origins = backtest_origins(series, start, len(series), tested.context, _ORIGINS)
    errors = backtest_errors(partial(means, tested), series, origins, steps, model.inputs_)
    return quantiles_of(distribution, correlated_levels(errors, paths, rng))


def rms_errors(
    model: "Forecaster",
    series: Array,
    start: int,
    stop: int,
    horizon: int,
    most: int = _ORIGINS,
    inputs: Array | None = None,
) -> Array:
    """A model's RMS error at each step, from up to `most` origins in `series[start:stop]`."""
    origins = backtest_origins(series, start, stop, model.context, most)
    return rms_by_step(backtest_errors(partial(means, model), series, origins, horizon, inputs))


def _backtest_sd(model: "Forecaster", horizon: int) -> Array:
    """The error at each step on training values that the model, or its rehearsal, did not learn."""
    series = model.series_
    errors = partial(rms_errors, series=series, horizon=horizon, inputs=model.inputs_)
    holdout = traits_of(model).holdout
    if holdout is not None:
        split = split_point(series, holdout)
        # Take the worse: a short hold-out can miss the hard stretches, and the rest flatters.
        sd = np.fmax(
            errors(model, start=0, stop=split), errors(model, start=split, stop=len(series))
        )
    elif (rehearsal := model.rehearsal_) is None:
        raise InputError("A method with own_error_bars must return a Forecast from extend.")
    else:
        split = split_point(series)
        sd = errors(rehearsal, start=split, stop=len(series))
        if not sd_of(series[split - 1 :]):  # A flat end says nothing about errors.
            sd = np.fmax(sd, errors(rehearsal, start=0, stop=split))
    # Beyond the backtest's reach, claim no more than the series' own spread.
    return np.where(np.isnan(sd), np.nanmax([*sd, np.nanstd(series)]), sd)


def _size_of(series: Array) -> float:
    """The standard deviation. A constant series gets its magnitude, and one of zeros gets 1."""
    if sd := sd_of(series):
        return sd
    magnitude = float(np.nanmax(np.abs(series)))
    return magnitude if magnitude > 0 else 1.0
