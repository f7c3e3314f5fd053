"""Asking a fitted method: cut its windows, call `extend`, and undo the preprocessing."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from santafe.errors import require
from santafe.labels import as_floats
from santafe.methods.core.distribution import Mixture, gaussian
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Forecast, Past
from santafe.series import Array

if TYPE_CHECKING:
    from santafe.methods.core.forecaster import Forecaster

Inputs = Sequence[Array] | None  # The inputs at the times of each history.
Answer = Array | Forecast | Mixture  # What `extend` may return.


def means(
    model: "Forecaster", histories: Sequence[Array], horizon: int, inputs: Inputs = None
) -> Array:
    """The means alone, shape (histories, horizon). They may have diverged."""
    return moments_of(restored(model, histories, horizon, inputs))[0]


def moments_of(answer: Answer) -> tuple[Array, Array | None]:
    """The means, and the standard deviations if the answer has any."""
    if isinstance(answer, Mixture):
        return answer.moments()
    return answer if isinstance(answer, Forecast) else (answer, None)


def restored(
    model: "Forecaster", histories: Sequence[Array], horizon: int, inputs: Inputs = None
) -> Answer:
    """What the model answers, in the series' own units."""
    rate = model.preprocessing_.rate
    answers = []
    # A model of every n-th value forecasts n interleaved series, each from its own phase.
    for phase in range(min(rate, horizon)):
        past, last = past_of(model, histories, inputs, phase)
        steps = len(range(phase, horizon, rate))
        answer = _checked(model.extend(past, steps), (len(histories), steps))
        answers.append(_in_own_units(answer, model.preprocessing_, last))
    if isinstance(answers[0], Forecast | Mixture):
        parts = [_interleaved(phases, rate) for phases in zip(*answers, strict=True)]
        return type(answers[0])(*parts)
    return _interleaved(answers, rate)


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


def _checked(returned: Any, shape: tuple[int, int]) -> Answer:
    """What `extend` has returned, as float arrays of this many origins and steps."""
    if isinstance(returned, Mixture):
        mixture = Mixture(*(np.asarray(part, float) for part in returned))
        require(
            all(part.shape == (*shape, *mixture.weights.shape[-1:]) for part in mixture),
            f"The three parts of a Mixture need the shape ({shape[0]}, {shape[1]}, components).",
        )
        require(
            not ((mixture.weights < 0) | (mixture.sds < 0)).any()
            and not (np.abs(mixture.weights.sum(axis=-1) - 1) > 1e-6).any(),
            "A Mixture's weights must add up to one, and neither they nor its sds be negative.",
        )
        return mixture
    given = returned if isinstance(returned, tuple) else [returned]
    parts = [as_floats(part) for part in given]
    require(
        len(parts) in (1, 2) and all(part.shape == shape for part in parts),
        "A method must return means, or a tuple (means, sds), of shape (histories, horizon) = "
        f"{shape}, not {' and '.join(str(part.shape) for part in parts)}.",
    )
    if len(parts) == 1:
        return parts[0]
    require(not (parts[1] < 0).any(), "The method returned a negative sd.")
    return Forecast(*parts)


def _in_own_units(answer: Answer, preprocessing: Preprocessing, last: Array) -> Answer:
    if not isinstance(answer, Forecast | Mixture):
        return preprocessing.restore(answer, last)
    require(
        preprocessing.transform == "none",
        "A method's own error bars cannot be taken back through a transform. "
        "Return the means alone, and a backtest gives them.",
    )
    weights, means, sds = gaussian(answer) if isinstance(answer, Forecast) else answer
    means, sds = means * preprocessing.spread_ + preprocessing.centre_, sds * preprocessing.spread_
    if preprocessing.difference:  # Each change is added to those before it, as if independent.
        mean, sd = Mixture(weights, means, sds).moments()
        means = means + (last + mean.cumsum(axis=1) - mean)[..., None]
        sds = np.sqrt(sds**2 + ((sd**2).cumsum(axis=1) - sd**2)[..., None])
    if isinstance(answer, Forecast):
        return Forecast(means[..., 0], sds[..., 0])
    return Mixture(weights, means, sds)


def _interleaved(phases: Sequence[Any], rate: int) -> Array:
    """Arrays of shape (origins, steps, ...) as one, which takes its steps from each in turn."""
    origins, _, *rest = phases[0].shape
    whole = np.empty((origins, sum(phase.shape[1] for phase in phases), *rest))
    for first, phase in enumerate(phases):
        whole[:, first::rate] = phase
    return whole
