"""Forecasting with a fitted method: preprocess, extend, restore, add error bars, and check."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from santafe.errors import InputError, require
from santafe.methods.core.backtest import (
    backtest_errors,
    backtest_origins,
    rms_by_step,
    split_point,
)
from santafe.methods.core.protocol import Diverged, Forecast, Past
from santafe.methods.core.variants import traits_of
from santafe.series import Array, known_lengths, sd_of

if TYPE_CHECKING:
    from santafe.methods.core.forecaster import Forecaster

_RUNAWAY = 1e6  # In standard deviations of the training part.
_NARROWEST = 1e-9  # Likewise.

Inputs = Sequence[Array] | None  # The inputs at the times of each history.


def guarded_forecast(
    model: "Forecaster", histories: Sequence[Array], horizon: int, inputs: Inputs = None
) -> Forecast:
    """Means and error bars, both of shape (histories, horizon), or Diverged."""
    with np.errstate(all="ignore"):
        mean, sd = restored(model, histories, horizon, inputs)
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
    return Forecast(mean, np.maximum(sd, floor))


def means(
    model: "Forecaster", histories: Sequence[Array], horizon: int, inputs: Inputs = None
) -> Array:
    """The means alone, shape (histories, horizon). They may have diverged."""
    return restored(model, histories, horizon, inputs)[0]


def restored(
    model: "Forecaster", histories: Sequence[Array], horizon: int, inputs: Inputs = None
) -> tuple[Array, Array | None]:
    """What the model answers, in the series' own units: means, and its own sds if it has any."""
    preprocessing = model.preprocessing_
    mean = np.empty((len(histories), horizon))
    sd = None
    # A model of every n-th value forecasts n interleaved series, each from its own phase.
    for phase in range(min(preprocessing.rate, horizon)):
        steps = np.s_[:, phase :: preprocessing.rate]
        past, last = past_of(model, histories, inputs, phase)
        own_mean, own_sd = _answer(model, past, mean[steps].shape[1])
        mean[steps] = preprocessing.restore(own_mean, last)
        if own_sd is not None:
            sd = np.empty(mean.shape) if sd is None else sd
            sd[steps] = preprocessing.restore_sd(own_sd)
    return mean, sd


def past_of(
    model: "Forecaster", histories: Sequence[Array], inputs: Inputs, phase: int = 0
) -> tuple[Past, Array]:
    """What a model's hooks are given, and the last transformed values, which undo differences."""
    preprocessing, context = model.preprocessing_, model.context
    known = preprocessing.known(histories, context, phase)
    past = Past(
        recent=preprocessing.scaled(known),
        histories=histories,
        inputs=None if inputs is None else preprocessing.recent_inputs(inputs, context, phase),
        input_histories=inputs,
    )
    return past, known[:, -1:]


def _answer(model: "Forecaster", past: Past, horizon: int) -> tuple[Array, Array | None]:
    """What `extend` returns, checked."""
    answer = model.extend(past, horizon)
    returned = answer if isinstance(answer, tuple) else [answer]
    parts = [np.asarray(part, float) for part in returned]
    wanted = len(past.histories), horizon
    require(
        len(parts) in (1, 2) and all(part.shape == wanted for part in parts),
        "A method must return means, or a tuple (means, sds), of shape (histories, horizon) = "
        f"{wanted}, not {' and '.join(str(part.shape) for part in parts)}.",
    )
    if len(parts) == 1:
        return parts[0], None
    require(not (parts[1] < 0).any(), "The method returned a negative sd.")
    return parts[0], parts[1]


def rms_errors(
    model: "Forecaster",
    series: Array,
    start: int,
    stop: int,
    horizon: int,
    most: int = 250,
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
