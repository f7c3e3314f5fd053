"""The part of a training series that one fit learns from."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from santafe.errors import require
from santafe.methods.core.parameters import parameters_of
from santafe.methods.core.protocol import Training
from santafe.methods.core.variants import traits_of
from santafe.series import Array

if TYPE_CHECKING:
    from santafe.methods.core.forecaster import Forecaster

_MOST_STRETCHES = 8
_USUAL_WINDOW = 25  # For a method that knows its own only after learning.
_WINDOWS_IN_A_STRETCH = 4


def excerpt(
    training: Training, method: "Forecaster", allowed: Array, cap: int | None
) -> tuple[Array, Array | None]:
    """The values and inputs at the allowed times, with a gap wherever times are left out.

    Under a cap, stretches from all over the series are taken, the last from its end: the end alone
    may be unlike the rest. A method that learns in order gets one stretch.
    """
    times = np.flatnonzero(allowed & ~np.isnan(training.values))
    require(times.size, "The series is too short. Give more values.")
    if cap and cap < len(times):
        count = _stretches(method, cap, training.horizon)
        times = np.concatenate([part[-(cap // count) :] for part in np.array_split(times, count)])
    elif allowed[: times[-1]].all():  # It keeps its own gaps, and so the times of its values.
        stop = len(allowed) if allowed.all() else times[-1] + 1
        return training.values[:stop], None if training.inputs is None else training.inputs[:stop]
    jumps = np.flatnonzero(np.diff(times) > 1) + 1
    values = np.insert(training.values[times], jumps, np.nan)
    if training.inputs is None:
        return values, None
    return values, training.inputs[np.insert(times, jumps, times[jumps])]


def _stretches(method: "Forecaster", cap: int, horizon: int) -> int:
    traits = traits_of(method)
    if traits.learns_in_order:
        return 1
    shortest = _WINDOWS_IN_A_STRETCH * method.preprocessing.span(_window_of(method))
    if traits.strategy == "direct":
        shortest += 2 * horizon
    return int(np.clip(cap // shortest, 1, _MOST_STRETCHES))


def _window_of(method: "Forecaster") -> int:
    window = parameters_of(method).get("lags")
    if not isinstance(window, int):
        window = _USUAL_WINDOW
        with suppress(AttributeError):
            window = max(window, method.context)
    return max(window, _USUAL_WINDOW // 2)
