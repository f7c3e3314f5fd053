"""Parameters that many methods have, explained once and shown by `help()` on each."""

import inspect
import re
from dataclasses import fields
from typing import TypeVar

Class = TypeVar("Class", bound=type)

_HEADING = "Parameters\n----------\n"


class _Shared:
    """
    Parameters
    ----------
    strategy : {"iterated", "direct"}, default="iterated"
        Feed one-step forecasts back, or learn each step up to the horizon of `fit` by itself.
    transform : {"none", "log", "sqrt"}, default="none"
        Taken before learning, and undone in the forecasts.
    difference : bool, default=False
        Model the changes, and add them up again in the forecasts.
    rate : int, default=1
        Model every `rate`-th value, so that one step of the model is `rate` steps of the series.
    holdout : float, default=0.2
        The share at the end of the training part that the net does not learn from. Its errors
        there give the prediction intervals.
    direct_steps : tuple of int or None, default=None
        With the direct strategy, the steps that get a net of their own; None for all. The first
        and the last always do, and forecasts between them are interpolated.
    validation : float, default=0.0
        A share to stop early on, held out from each fifth of what it learns from. Given one, it
        tries four falling learning rates, and keeps the best weights, which may be the first.
    """


def with_shared_parameters(method: Class) -> Class:
    """Add the shared parameters that a dataclass has, and does not explain, to its docstring."""
    text = inspect.cleandoc(method.__doc__ or "")
    lacking = {field.name for field in fields(method) if f"\n{field.name} : " not in text}
    entries = re.findall(r"\n(\w+)( : .*(?:\n .*)*)", inspect.getdoc(_Shared) or "")
    shared = "".join(f"\n{name}{entry}" for name, entry in entries if name in lacking)
    before, heading, after = text.partition(_HEADING)
    parameters, blank_line, rest = after.partition("\n\n")
    method.__doc__ = before + heading + parameters + shared + blank_line + rest
    return method
