"""A model behind its preprocessing: values and predictions are in the series' units."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from santafe.distributions.floored import Floored
from santafe.distributions.gaussian import Forecast
from santafe.distributions.interface import Distribution
from santafe.distributions.mixture import Mixture
from santafe.distributions.operations import interleaved, mapped, rescaled, summed
from santafe.errors import require
from santafe.labels import as_floats
from santafe.model.hooks import Model
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training
from santafe.series import Array

Inputs = Sequence[Array] | None  # The inputs at the times of each history.


@dataclass
class Transformed:
    model: Model
    preprocessing: Preprocessing  # With its constants.

    @classmethod
    def learn(cls, models: Sequence[Model], raw: Training) -> list[Self]:
        """Fit copies of one model to the preprocessed series. They share one preprocessing."""
        require(np.isfinite(raw.values).sum() >= 3, "The series is too short. Give more values.")
        preprocessing = copy(models[0].preprocessing)  # It may be shared by a whole class.
        rate = preprocessing.rate
        training = Training(
            values=preprocessing.fit(raw.values),
            horizon=math.ceil(raw.horizon / rate),
            inputs=None if raw.inputs is None else preprocessing.fit_inputs(raw.inputs),
            seasons=tuple(
                steps // rate for steps in raw.seasons if steps > rate and not steps % rate
            ),
            preprocessing=preprocessing,
        )
        models[0].learn_together(models, training)
        return [cls(model, preprocessing) for model in models]

    def predict(
        self, histories: Sequence[Array], horizon: int, inputs: Inputs = None
    ) -> Array | Distribution:
        """Means of shape (histories, horizon) or, if the model has one, its distribution."""
        preprocessing = self.preprocessing
        phases: list[Array | Distribution] = []
        # A model of every n-th value forecasts n interleaved series, each from its own phase.
        for phase in range(min(preprocessing.rate, horizon)):
            past, last = self.past(histories, inputs, phase)
            steps = len(range(phase, horizon, preprocessing.rate))
            predicted = _checked(self.model.extend(past, steps), (len(histories), steps))
            if isinstance(predicted, Distribution):
                predicted = rescaled(predicted, preprocessing.spread_, preprocessing.centre_)
                phases.append(summed(predicted, last) if preprocessing.difference else predicted)
            else:
                phases.append(preprocessing.restore(predicted, last))
        whole = interleaved(phases)
        if preprocessing.transform == "none" or not isinstance(whole, Distribution):
            return whole
        lowest = preprocessing.untransformed(np.array(-np.inf))  # It holds if intervals widen.
        return Floored(mapped(whole, preprocessing.untransformed), lowest)

    def means(self, histories: Sequence[Array], horizon: int, inputs: Inputs = None) -> Array:
        """The means alone. They may have diverged."""
        return mean_and_sd(self.predict(histories, horizon, inputs))[0]

    def past(
        self, histories: Sequence[Array], inputs: Inputs, phase: int = 0
    ) -> tuple[Past, Array]:
        """What `extend` is given, and the last transformed values, which undo differences."""
        preprocessing, context = self.preprocessing, self.model.context
        known = preprocessing.known(histories, context, phase)
        past = Past(
            recent=preprocessing.scaled(known),
            histories=histories,
            inputs=None if inputs is None else preprocessing.recent_inputs(inputs, context, phase),
            input_histories=inputs,
        )
        return past, known[:, -1:]


def mean_and_sd(predicted: Array | Distribution) -> tuple[Array, Array | None]:
    """Means alone have no sd."""
    if isinstance(predicted, Distribution):
        return predicted.mean, predicted.sd
    return predicted, None


def _checked(returned: Any, shape: tuple[int, int]) -> Array | Distribution:
    """What `extend` has returned, in float arrays of this many origins and steps."""
    if isinstance(returned, Mixture):
        return _checked_mixture(returned, shape)
    if isinstance(returned, Distribution) and not isinstance(returned, Forecast):
        require(
            returned.mean.shape == shape,
            f"The {type(returned).__name__} are for (histories, horizon) = {returned.mean.shape}, "
            f"not {shape}. Quantiles take the shape (histories, horizon, levels), and Samples "
            "(histories, paths, horizon).",
        )
        return returned
    parts = [as_floats(part) for part in (returned if isinstance(returned, tuple) else [returned])]
    require(
        len(parts) in (1, 2) and all(part.shape == shape for part in parts),
        "A method must return means, or a tuple (means, sds), of shape (histories, horizon) = "
        f"{shape}, not {' and '.join(str(part.shape) for part in parts)}.",
    )
    if len(parts) == 1:
        return parts[0]
    require(not (parts[1] < 0).any(), "The method returned a negative sd.")
    return Forecast(*parts)


def _checked_mixture(returned: Mixture, shape: tuple[int, int]) -> Mixture:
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
