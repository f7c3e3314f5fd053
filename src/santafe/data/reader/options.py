"""The options that settle an ambiguous file, and how messages refer to them.

Each is a command-line flag, a config key and a keyword of `santafe.load`.
"""

import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields
from typing import Literal

import numpy as np

from santafe.errors import InputError, require
from santafe.series import runs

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
    """A sentence about an option, to append to a message. Files of forecasts get none."""
    return "" if _IN_A_FORECAST.get() else f" {sentence}"


def spelled(option: str, value: str | None = None) -> str:
    """An option as the user would write it: `--time none`, or `time='none'`."""
    if _IN_PYTHON.get():
        return f"{option}=" if value is None else f"{option}={value!r}"
    return f"--{option}" if value is None else f"--{option} {shlex.quote(value)}"


def how_to_set(option: str, *values: str) -> str:
    """Like `spelled`, but for each of the values, and with the config's key."""
    choices = " or ".join(spelled(option, value) for value in values)
    return choices if _IN_PYTHON.get() else f"{choices} (in a config, the key `{option}`)"


def wanted_lines(name: str, option: object, count: int) -> range:
    """The line numbers that the option `lines` asks for, in a file of `count` lines."""
    if option is None:
        return range(1, count + 1)
    ends = re.fullmatch(r"\s*([0-9]{0,12})\s*:\s*([0-9]{0,12})\s*", str(option))
    first, last = (int(ends[1] or 1), int(ends[2] or sys.maxsize)) if ends else (0, 0)
    if not 1 <= first <= last:
        raise InputError(
            f"{name}: {str(option)!r} is no range of lines. Give the first and the last, counted "
            f"from 1, as in {how_to_set('lines', '4:73', '16:')}."
        )
    require(
        first <= count,
        f"{name} ends on line {count:,}, so {spelled('lines', str(option))} leaves nothing.",
    )
    return range(first, min(last, count) + 1)


def advice_on_lines(span: str = "FIRST:LAST") -> str:
    how = how_to_set("lines", span)
    return advice(f"If only a part of the file is the table, give its lines: {how}.")


def longest_span(lines: Sequence[int], fits: Sequence[bool]) -> str:
    """The value of the option that takes the longest run of fitting lines."""
    run = max(runs(np.array(fits)), key=lambda run: run.stop - run.start, default=None)
    if run is None:
        return "FIRST:LAST"
    return f"{lines[run.start]}:{lines[run.stop - 1] if run.stop < len(lines) else ''}"


def second_table_notice(line: int) -> str:
    how = how_to_set("lines", f"{line}:")
    return f"Skipped a second table, from line {line} on." + advice(f"To read it, say {how}.")
