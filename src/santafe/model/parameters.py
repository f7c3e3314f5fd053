"""The kinds of value that methods' parameters take, and their check."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from functools import cache
from typing import Annotated, Any, Literal

import numpy as np
from annotated_types import Ge, Gt, Lt

from santafe.errors import InputError, nearest, require

MAX_HORIZON = 100_000

Count = Annotated[int, Ge(1)]
Whole = Annotated[int, Ge(0)]
Positive = Annotated[float, Gt(0)]
NonNegative = Annotated[float, Ge(0)]
Fraction = Annotated[float, Ge(0), Lt(1)]
Share = Annotated[float, Gt(0), Lt(1)]
Strategy = Literal["iterated", "direct"]
Transform = Literal["none", "log", "sqrt"]


def parameters_of(method: Any) -> dict[str, Any]:
    """The constructor's arguments, which a method stores under their own names."""
    try:
        return {name: getattr(method, name) for name in accepted_by(method.__class__)}
    except AttributeError as error:
        raise InputError(
            f"{type(method).__name__} must store its argument {error.name!r} as self.{error.name}."
        ) from None


@cache  # Tuning makes thousands of copies of a method.
def accepted_by(build: Any) -> Mapping[str, inspect.Parameter]:
    accepted = inspect.signature(build).parameters
    if isinstance(build, type) and type(build).__call__ is not type.__call__:
        # A metaclass, such as that of darts, hides the constructor's signature behind its own.
        _, *own = inspect.signature(build.__init__).parameters.items()  # type: ignore[misc]
        return dict(own)
    return accepted


def checked_horizon(horizon: int) -> int:
    require(
        isinstance(horizon, int | np.integer) and 1 <= horizon <= MAX_HORIZON,
        f"The horizon must be a whole number from 1 to {MAX_HORIZON:,}, not {horizon!r}.",
    )
    return int(horizon)


def checked(build: Callable[..., Any], params: Mapping[str, Any]) -> dict[str, Any]:
    """Check parameters' names against a constructor, and their values if it is one of ours."""
    accepted = accepted_by(build)
    name = getattr(build, "__name__", "the method")
    open_ended = any(p.kind is p.VAR_KEYWORD for p in accepted.values())
    for key in params:
        if key not in accepted and not open_ended:
            raise InputError(f"{name} has no parameter {key!r}. {nearest(key, accepted)}")
    for key, p in accepted.items():
        optional = p.default is not p.empty or p.kind in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
        if key not in params and not optional:
            raise InputError(f"{name} needs the parameter {key!r}.")
    if not (is_dataclass(build) and build.__module__.startswith("santafe.")):
        return dict(params)
    return {
        key: checked_value(key, value, accepted[key].annotation) for key, value in params.items()
    }


def checked_value(key: str, value: Any, kind: Any) -> Any:
    from pydantic import ValidationError

    try:
        return _validator(kind).validate_python(value)
    except ValidationError as error:
        wanted = ", or ".join(e["msg"].removeprefix("Input should be ") for e in error.errors())
        raise InputError(f"{key} cannot be {value!r}: it should be {wanted}.") from None


@cache
def _validator(kind: Any) -> Any:
    from pydantic import ConfigDict, TypeAdapter

    return TypeAdapter(kind, config=ConfigDict(arbitrary_types_allowed=True))
