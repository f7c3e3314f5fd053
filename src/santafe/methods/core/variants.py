"""Unfitted copies of a method, with other settings or other seeds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from santafe.methods.core.parameters import checked, parameters_of
from santafe.methods.core.protocol import Traits

if TYPE_CHECKING:
    from santafe.methods.core.forecaster import Forecaster

AnyMethod = TypeVar("AnyMethod", bound="Forecaster")


def traits_of(method: "Forecaster") -> Traits:
    """A method's traits, with those that its parameters set."""
    traits = method.traits
    params = parameters_of(method)
    if params.get("strategy") == "direct":
        traits = replace(traits, strategy="direct", needs_horizon=True)
    if "holdout" in params and not params.get("validation"):
        traits = replace(traits, holdout=params["holdout"])
    if traits.random is None:
        traits = replace(traits, random="seed" in params)
    return traits


def variant(method: AnyMethod, /, **changes: Any) -> AnyMethod:
    """An unfitted copy. Settings that it does not know go to the class or method that it wraps."""
    params = parameters_of(method)
    inner = {name: value for name, value in changes.items() if name not in params}
    params |= {name: value for name, value in changes.items() if name in params}
    if inner and "params" in params:
        params["params"] = params["params"] | inner
    elif inner and "method" in params:
        params["method"] = variant(params["method"], **inner)
    elif inner:
        checked(type(method), params | inner)  # It names the setting that is unknown.
    return type(method)(**params)


def seeded(method: AnyMethod, seeds: Sequence[int]) -> list[AnyMethod]:
    """An unfitted copy for each seed, or just one if the method draws no random numbers."""
    if not traits_of(method).random:
        return [variant(method)]
    return [variant(method, seed=seed) for seed in seeds]
