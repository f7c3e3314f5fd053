"""The normal form of a data set."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from santafe.calendars.timeline import Stamps
from santafe.series import Array
from santafe.storage import read_arrays, read_facts, write_arrays

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Dataset:
    """Values over time, shape (time, channels). A row of NaN is a gap; the target comes first."""

    name: str
    title: str
    values: Array = field(default_factory=lambda: np.empty((0, 1)), repr=False)
    channels: tuple[str, ...] = ("value",)
    step: float | None = None  # Of the target's quantisation.
    time_unit: str = "sample"
    stand_in: bool = False
    source: str = ""
    checksums: dict[str, str] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
    skipped: str = ""  # Why it holds no values, and how to supply them.
    stamps: Stamps | None = field(default=None, repr=False)
    seasons: tuple[int, ...] = ()  # Of its calendar, the main one first.
    summary: str = ""  # What was read from a user's file, in one line.
    noise: float = 0.0  # What was added to the values, as a share of their sd.
    clean: Array | None = field(default=None, repr=False)  # The target without that noise.
    lyapunov: float | None = None  # The largest exponent, in nats a step, if equations give it.

    @property
    def series(self) -> Array:
        """The target channel."""
        return np.ascontiguousarray(self.values[:, 0])

    @property
    def truth(self) -> Array:
        """The target as forecasts are scored against it."""
        return self.series if self.clean is None else self.clean

    @property
    def times(self) -> "pd.Index | None":
        """The time of each step, gaps included."""
        return self.stamps and self.stamps.index()

    @property
    def index(self) -> "pd.Index | None":
        """With `__array__`, this lets a data set stand wherever a pandas Series can."""
        return self.times

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.series, dtype=dtype)

    @property
    def requested_inputs(self) -> tuple[str, ...]:
        """The further columns that were read from a user's file because they asked for them."""
        return self.channels[1:] if self.summary else ()

    @property
    def season(self) -> int | None:
        return next(iter(self.seasons), None)

    def on_axis(self, steps: Array) -> tuple[Sequence[Any], str]:
        """Where a figure shows these steps, counted from 0, and the name of that axis."""
        if self.stamps:
            return self.stamps[steps].on_axis()
        return (steps + 1).tolist(), f"position ({self.time_unit})"

    @property
    def label(self) -> str:
        return f"{self.name} (stand-in)" if self.stand_in else self.name

    def save(self, path: Path, **further: Array) -> None:
        facts = {each.name: getattr(self, each.name) for each in fields(self)}
        arrays = {"values": facts.pop("values"), **further}
        if (clean := facts.pop("clean")) is not None:
            arrays["clean"] = clean
        if stamps := facts.pop("stamps"):
            arrays["times"], facts["zone"] = stamps.values, stamps.zone
        write_arrays(path, facts, **arrays)

    @classmethod
    def open(cls, path: Path) -> "Dataset":
        facts: dict[str, Any] = read_facts(path)
        facts |= {key: tuple(value) for key, value in facts.items() if isinstance(value, list)}
        arrays = read_arrays(path)
        stamps = Stamps(arrays["times"], facts.pop("zone")) if "times" in arrays else None
        return cls(**facts, values=arrays["values"], stamps=stamps, clean=arrays.get("clean"))
