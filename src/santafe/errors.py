"""The error for input that a user can mend, and the wording of its suggestions."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the place and the fix, and commands print it as it is.

    It is a `ValueError`.

    Examples
    --------
    >>> from santafe import InputError
    >>> from santafe.methods import AR
    >>> try:
    ...     AR().set_params(ordre=2)
    ... except InputError as error:
    ...     print(error)
    AR has no parameter 'ordre'. Did you mean 'order'?
    """


class Unavailable(InputError):
    """Data or weights are nowhere to be had. A run skips what needs them, and goes on."""


def nearest(name: object, valid: Iterable[str]) -> str:
    """Suggest the valid name that is closest to a wrong one."""
    names = {known.lower(): known for known in sorted(valid)}
    if close := get_close_matches(str(name).lower(), names, n=1, cutoff=0.5):
        return f"Did you mean {names[close[0]]!r}?"
    return f"Choose from: {', '.join(names.values())}." if names else "There is none to choose."


def require(condition: object, message: str) -> None:
    """Raise an InputError with this message unless the condition holds."""
    if not condition:
        raise InputError(message)
