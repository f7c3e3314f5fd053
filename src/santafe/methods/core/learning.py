"""Teaching a method: preprocess the series, and call its hooks."""

import math
from collections.abc import Sequence
from copy import copy

import numpy as np

from santafe.errors import require
from santafe.methods.core.protocol import Training
from santafe.methods.core.variants import AnyMethod
from santafe.series import Array


def fit_means(
    models: Sequence[AnyMethod],
    series: Array,
    horizon: int,
    inputs: Array | None = None,
    seasons: Sequence[int] = (),
) -> None:
    """Fit as much as forecasts without error bars need. The models share one preprocessing."""
    require(np.isfinite(series).sum() >= 3, "The series is too short. Give more values.")
    preprocessing = copy(models[0].preprocessing)  # It may be shared by a whole class.
    rate = preprocessing.rate
    training = Training(
        values=preprocessing.fit(series),
        horizon=math.ceil(horizon / rate),
        inputs=None if inputs is None else preprocessing.fit_inputs(inputs),
        seasons=tuple(steps // rate for steps in seasons if steps > rate and not steps % rate),
    )
    for model in models:
        model.series_ = series
        model.inputs_ = inputs
        model.preprocessing_ = preprocessing
        model.rehearsal_ = None
    models[0].learn_together(models, training)
