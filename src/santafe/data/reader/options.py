"""The choices that settle an ambiguous file. Each is a command-line flag and a config key."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Literal

ALL = "all"  # As an id, it makes a collection.


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    column: str | int | None = None  # By name, or by number from 1.
    time: str | int | None = None  # Likewise, or "none".
    decimal: Literal[".", ","] | None = None
    dates: str | None = None  # "day-first", "month-first" or a strptime format.
    duplicates: Literal["mean", "first", "last"] | None = None
    missing: str | float | Sequence[str | float] | None = None  # Codes for a gap, or "none".
    id: str | int | None = None  # One series of several, "none" to join them, or ALL.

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


def how_to_set(option: str, *values: str) -> str:
    flags = " or ".join(f"--{option} {shlex.quote(value)}" for value in values)
    return f"{flags} (in a config, the key `{option}`)"
