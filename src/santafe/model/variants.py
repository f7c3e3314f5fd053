"""A model's traits, and unfitted copies of it with other settings or other seeds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any, TypeVar

from santafe.model.hooks import Model
from santafe.model.parameters import checked, parameters_of
from santafe.model.records import Traits

AnyModel = TypeVar("AnyModel", bound=Model)


def traits_of(model: Model) -> Traits:
    """Its traits, with those that `Traits` lets a parameter stand for."""
    traits, params = model.traits, parameters_of(model)
    if traits.random is None:
        traits = replace(traits, random="seed" in params)
    if params.get("strategy") == "direct":
        traits = replace(traits, strategy="direct", needs_horizon=True)
    # A net that stops early picks its weights by errors all over its data, so none are unseen.
    holdout: Any = None if params.get("validation") else params.get("holdout")
    if isinstance(holdout, Real) and 0 <= float(holdout) < 1:
        traits = replace(traits, holdout=float(holdout))
    if not (traits.window or hasattr(model, "context")) and isinstance(params.get("lags"), int):
        traits = replace(traits, window=params["lags"])
    return traits


def variant(model: AnyModel, /, **changes: Any) -> AnyModel:
    """An unfitted copy. Settings that it lacks go to the `method` or the `params` that it wraps."""
    params = parameters_of(model)
    unknown = {name: value for name, value in changes.items() if name not in params}
    params |= {name: value for name, value in changes.items() if name in params}
    if unknown and isinstance(params.get("params"), Mapping):
        params["params"] = {**params["params"], **unknown}
    elif unknown and isinstance(params.get("method"), Model):
        params["method"] = variant(params["method"], **unknown)
    elif unknown:
        checked(type(model), params | unknown)  # It names the setting that is unknown.
    return type(model)(**params)


def checked_variant(model: AnyModel, /, **changes: Any) -> AnyModel:
    """The same, with its parameters checked and in their proper types, as `fit` has them."""
    return type(model)(**checked(type(model), parameters_of(variant(model, **changes))))


def seeded(model: AnyModel, seeds: Sequence[int]) -> list[AnyModel]:
    """An unfitted copy for each seed, or just one if the model draws no random numbers."""
    if not traits_of(model).random:
        return [variant(model)]
    return [variant(model, seed=seed) for seed in seeds]
