"""From a method's answer to a whole forecast: gaps and spikes, the runaway rule, error bars."""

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
from santafe.methods.core.bridging import bridgeable_gaps, bridged
from santafe.methods.core.distribution import Mixture, correlated_levels, gaussian, quantiles_of
from santafe.methods.core.protocol import Diverged, Forecast
from santafe.methods.core.runaway import Reins
from santafe.methods.core.spikes import without_spikes
from santafe.methods.core.variants import traits_of
from santafe.series import Array, known_lengths, sd_of

if TYPE_CHECKING:
    from santafe.methods.core.forecaster import Forecaster

_ORIGINS = 250  # Of a backtest.
_NARROWEST = 1e-9  # In standard deviations of the training part.


class Prediction(NamedTuple):
    forecast: Forecast
    own: Mixture | None  # The method's distribution, unless that is just the forecast's Gaussian.
    ran_away: Array  # For each origin, whether the runaway rule acted.

    @property
    def distribution(self) -> Mixture:
        return gaussian(self.forecast) if self.own is None else self.own


def guarded_prediction(
    model: "Forecaster", histories: Sequence[Array], horizon: int, inputs: Inputs = None
) -> Prediction:
    """Means and error bars, both of shape (histories, horizon), or Diverged."""

    def predict(some: Sequence[Array], steps: int, known: Inputs) -> Forecast:
        return _prediction(model, some, steps, known).forecast

    min_history = model.min_history
    if traits_of(model).ignores_spikes:
        histories = without_spikes(histories, model.series_, min_history)
    filled = list(histories)
    from_fills = np.zeros((len(histories), horizon))
    for row, history in enumerate(histories):
        if gaps := bridgeable_gaps(history, min_history):
            known = None if inputs is None else inputs[row]
            filled[row], from_fills[row] = bridged(predict, history, gaps, horizon, known)
    return _prediction(model, filled, horizon, inputs, from_fills)


def _prediction(
    model: "Forecaster",
    histories: Sequence[Array],
    horizon: int,
    inputs: Inputs,
    from_fills: Array | float = 0.0,
) -> Prediction:
    reins, spread = Reins(model.series_), sd_of(model.series_)
    with np.errstate(all="ignore"):
        answer = restored(model, histories, horizon, inputs)
        raw_mean, own_sd = moments_of(answer)
        mean, replaced = reins(raw_mean, histories)
        if own_sd is None:
            sd = _backtest_sd(model, horizon)
        else:
            own_sd = np.where(replaced, 0, own_sd)
            sd = np.hypot(own_sd, _shortfall(model, horizon))
        sd = np.hypot(sd, from_fills)
    if not np.isfinite(sd).all():
        raise Diverged("The error bars diverged: they are NaN or infinite.")

    # A padded window is partly made up, and so is a replaced step. Claim no more than the mean can.
    padded = known_lengths(histories, model.min_history) < model.min_history
    narrowest = _NARROWEST * reins.size
    floor = np.where(padded[:, None] | replaced, max(spread, narrowest), narrowest)
    forecast = Forecast(mean, np.maximum(sd, floor))
    ran_away = replaced[:, -1]
    if not isinstance(answer, Mixture) or own_sd is None:
        return Prediction(forecast, None, ran_away)
    added = np.maximum(forecast.sd**2 - own_sd**2, narrowest**2)
    where = replaced[..., None]
    own = Mixture(
        weights=np.where(where, 1 / answer.weights.shape[-1], answer.weights),
        means=np.where(where, mean[..., None], answer.means),
        sds=np.sqrt(np.where(where, 0, answer.sds) ** 2 + added[..., None]),
    )
    return Prediction(forecast, own, ran_away)


def reined_means(
    model: "Forecaster", histories: Sequence[Array], horizon: int, inputs: Inputs = None
) -> Array:
    """The means alone, under the runaway rule."""
    with np.errstate(all="ignore"):
        return Reins(model.series_)(means(model, histories, horizon, inputs), histories).mean


def sampled_paths(
    model: "Forecaster", distribution: Mixture, paths: int, rng: np.random.Generator
) -> Array:
    """Paths of shape (paths, steps) from one origin's distribution, correlated as in backtests."""
    series, steps = model.series_, distribution.weights.shape[1]
    if model.rehearsal_:  # A method may make no errors on what it has learned.
        errors = model.rehearsal_.errors(steps).misses
    else:
        origins = backtest_origins(series, 0, len(series), model.context, _ORIGINS)
        errors = backtest_errors(partial(means, model), series, origins, steps, model.inputs_)
    return quantiles_of(distribution, correlated_levels(errors, paths, rng))


def rms_errors(model: "Forecaster", series: Array, start: int, stop: int, horizon: int) -> Array:
    """A model's RMS error at each step, from origins in `series[start:stop]`."""
    origins = backtest_origins(series, start, stop, model.context, _ORIGINS)
    predict = partial(means, model)
    return rms_by_step(backtest_errors(predict, series, origins, horizon, model.inputs_))


def _backtest_sd(model: "Forecaster", horizon: int) -> Array:
    """The error at each step on training values that the model, or a copy, did not learn."""
    series = model.series_
    holdout = traits_of(model).holdout
    if model.rehearsal_ is not None:
        sd = rms_by_step(model.rehearsal_.errors(horizon).misses)
    elif holdout is not None:
        split = split_point(series, holdout)
        # Take the worse: a short hold-out can miss the hard stretches, and the rest flatters.
        sd = np.fmax(
            rms_errors(model, series, 0, split, horizon),
            rms_errors(model, series, split, len(series), horizon),
        )
    else:
        raise InputError("A method with own_error_bars must return a Forecast from extend.")
    # Beyond the backtest's reach, claim no more than the series' own spread.
    return np.where(np.isnan(sd), np.nanmax([*sd, np.nanstd(series)]), sd)


def _shortfall(model: "Forecaster", horizon: int) -> Array | float:
    """The sd that a method's own error bars lacked at each step of its rehearsal, if it had one."""
    if model.rehearsal_ is None:
        return 0.0
    misses, own_variances, _ = model.rehearsal_.errors(horizon)
    lacking = rms_by_step(misses) ** 2 - rms_by_step(np.sqrt(own_variances)) ** 2
    return np.sqrt(np.fmax(lacking, 0))
