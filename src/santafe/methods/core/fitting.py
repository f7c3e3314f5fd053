"""Fitting a method: preprocess, learn, and rehearse for the error bars."""

import math
from collections.abc import Sequence
from copy import copy

import numpy as np

from santafe.errors import require
from santafe.methods.core.backtest import split_point
from santafe.methods.core.protocol import Training
from santafe.methods.core.variants import AnyMethod, seeded, traits_of, variant
from santafe.series import Array


def fit_seeds(
    method: AnyMethod,
    series: Array,
    horizon: int,
    seeds: Sequence[int],
    inputs: Array | None = None,
) -> list[AnyMethod]:
    """Fit a copy of the method for each seed. A method without randomness is fitted once."""
    models = seeded(method, seeds)
    fit_together(models, series, horizon, inputs)
    return models


def fit_together(
    models: Sequence[AnyMethod], series: Array, horizon: int, inputs: Array | None = None
) -> None:
    """Fit copies of one method that differ in their seed alone.

    Error bars need errors on unseen values. Unless the method has those already, a second copy,
    the rehearsal, learns without the end of the training part.
    """
    fit_means(models, series, horizon, inputs)
    traits = traits_of(models[0])
    if traits.own_error_bars or traits.holdout is not None or models[0].rehearsal_ is not None:
        return
    rehearsals = [variant(model) for model in models]
    fit_means(rehearsals, series[: split_point(series)], horizon, inputs)
    for model, rehearsal in zip(models, rehearsals, strict=True):
        model.rehearsal_ = rehearsal


def fit_means(
    models: Sequence[AnyMethod], series: Array, horizon: int, inputs: Array | None = None
) -> None:
    """Fit as much as forecasts without error bars need. Inputs beyond the series are not seen."""
    require(np.isfinite(series).sum() >= 3, "The series is too short. Give more values.")
    inputs = None if inputs is None else inputs[: len(series)]
    preprocessing = copy(models[0].preprocessing)  # It may be shared by a whole class.
    training = Training(
        values=preprocessing.fit(series),
        horizon=math.ceil(horizon / preprocessing.rate),
        inputs=None if inputs is None else preprocessing.fit_inputs(inputs),
    )
    for model in models:
        model.series_ = series
        model.inputs_ = inputs
        model.preprocessing_ = preprocessing
        model.rehearsal_ = None
    models[0].learn_together(models, training)
