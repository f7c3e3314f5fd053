"""The choices that settle an ambiguous file. Each is a command-line flag and a config key."""

import shlex
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields
from typing import Literal

ALL = "all"  # As an id, it makes a collection.
_IN_PYTHON = ContextVar("in_python", default=False)
_IN_A_FORECAST = ContextVar("in_a_forecast", default=False)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    column: str | int | None = None  # By name, or by number from 1.
    time: str | int | None = None  # Likewise, or "none".
    decimal: Literal[".", ","] | None = None
    dates: str | None = None  # "day-first", "month-first" or a strptime format.
    duplicates: Literal["mean", "first", "last"] | None = None
    missing: str | float | Sequence[str | float] | None = None  # Codes for a gap, or "none".
    id: str | int | float | None = None  # One series of several, "none" to join them, or ALL.
    lines: str | None = None  # Only these of the file, such as "4:73" or "16:".

    @property
    def takes_all(self) -> bool:
        return self.id == ALL

    @property
    def ignores_time(self) -> bool:
        return self.time is not None and str(self.time).lower() == "none"

    @property
    def missing_codes(self) -> list[str]:
        if self.missing is None:
            return []
        given = [self.missing] if isinstance(self.missing, str | int | float) else self.missing
        codes = [part.strip() for code in given for part in str(code).split(",")]
        return ["none" if code.lower() == "none" else code for code in codes]

    @classmethod
    def of(cls, holder: object) -> "ReadOptions":
        """The options among the attributes of a config's entry, or of a command's arguments."""
        return cls(**{field.name: getattr(holder, field.name) for field in fields(cls)})


def naming_keywords() -> AbstractContextManager[None]:
    """Within this block, messages name the options as Python does, and not as flags."""
    return _switched_on(_IN_PYTHON)


def reading_a_forecast() -> AbstractContextManager[None]:
    """A file of forecasts takes no option but `decimal`, so its messages advise no others."""
    return _switched_on(_IN_A_FORECAST)


@contextmanager
def _switched_on(switch: ContextVar[bool]) -> Iterator[None]:
    token = switch.set(True)
    try:
        yield
    finally:
        switch.reset(token)


def advice(sentence: str) -> str:
    """A further sentence about an option, with a space before it; or none, if it cannot be set."""
    return "" if _IN_A_FORECAST.get() else f" {sentence}"


def spelled(option: str, value: str | None = None) -> str:
    """An option as the user would write it: `--time none`, or `time='none'`."""
    if _IN_PYTHON.get():
        return f"{option}=" if value is None else f"{option}={value!r}"
    return f"--{option}" if value is None else f"--{option} {shlex.quote(value)}"


def how_to_set(option: str, *values: str) -> str:
    choices = " or ".join(spelled(option, value) for value in values)
    return choices if _IN_PYTHON.get() else f"{choices} (in a config, the key `{option}`)"
