"""The subsample of a training part that one fit learns from."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from santafe.errors import require
from santafe.model.hooks import Model
from santafe.model.records import Training
from santafe.model.variants import traits_of
from santafe.series import Array

_MOST_STRETCHES = 8
_USUAL_WINDOW = 25  # For a model that knows its window only after learning.
_WINDOWS_IN_A_STRETCH = 4


def subsample(training: Training, model: Model, allowed: Array, cap: int | None) -> Training:
    """The values and inputs at the allowed times, with a gap wherever times are left out.

    Under a cap, stretches from all over the series are taken, the last from its end: the end alone
    may be unlike the rest. A model that learns in order gets one stretch.
    """
    values, inputs = training.values, training.inputs
    times = np.flatnonzero(allowed & ~np.isnan(values))
    require(times.size, "The series is too short. Give more values.")
    if cap and cap < len(times):
        count = _stretches(model, cap, training.horizon)
        times = np.concatenate([part[-(cap // count) :] for part in np.array_split(times, count)])
    elif allowed[: times[-1]].all() or traits_of(model).reads_gaps:
        # It keeps its gaps, and so the times of its values.
        stop = len(allowed) if allowed.all() else times[-1] + 1
        kept = np.where(allowed, values, np.nan)[:stop]
        return replace(training, values=kept, inputs=None if inputs is None else inputs[:stop])
    jumps = np.flatnonzero(np.diff(times) > 1) + 1
    if inputs is not None:
        inputs = inputs[np.insert(times, jumps, times[jumps])]
    return replace(training, values=np.insert(values[times], jumps, np.nan), inputs=inputs)


def _stretches(model: Model, cap: int, horizon: int) -> int:
    traits = traits_of(model)
    if traits.learns_in_order:
        return 1
    window = traits.window or _USUAL_WINDOW
    if not traits.window:
        with suppress(AttributeError):
            window = max(window, model.context)
    shortest = _WINDOWS_IN_A_STRETCH * model.preprocessing.span(max(window, _USUAL_WINDOW // 2))
    if traits.strategy == "direct":
        shortest += 2 * horizon
    return int(np.clip(cap // shortest, 1, _MOST_STRETCHES))
