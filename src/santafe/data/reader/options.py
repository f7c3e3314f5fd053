"""The choices that settle an ambiguous file. Each is a command-line flag and a config key."""

from dataclasses import dataclass, fields
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    column: str | int | None = None  # By name, or by number from 1.
    time: str | int | None = None  # Likewise, or "none".
    decimal: Literal[".", ","] | None = None
    dates: str | None = None  # "day-first", "month-first" or a strptime format.
    duplicates: Literal["mean", "first", "last"] | None = None

    @classmethod
    def of(cls, holder: object) -> "ReadOptions":
        """The options among the attributes of a config's entry, or of a command's arguments."""
        return cls(**{field.name: getattr(holder, field.name) for field in fields(cls)})


def how_to_set(option: str, *values: str) -> str:
    flags = " or ".join(f"--{option} {value}" for value in values)
    return f"{flags} (in a config, the key `{option}`)"
