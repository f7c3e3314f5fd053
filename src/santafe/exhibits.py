"""Tables and figures as plain data. Jobs compute and store them; `santafe.report` draws them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

Row = dict[str, Any]
TRUTH = "truth"


@dataclass
class Table:
    name: str
    caption: str
    rows: list[Row]


@dataclass
class Mark:
    """`spread` is the half-width of a band around a line, or the shade of each point."""

    kind: Literal["line", "points", "joined", "bars", "histogram", "notes", "named"]
    x: ArrayLike | Sequence[str]
    y: ArrayLike
    label: str = ""
    spread: ArrayLike | None = None
    like: str = ""  # The label or method whose colour it takes, if not its own.


@dataclass
class Panel:
    title: str
    xlabel: str
    ylabel: str
    marks: list[Mark]
    log: Literal["", "x", "y", "xy"] = ""
    ylim: tuple[float, float] | None = None


@dataclass
class Figure:
    name: str
    caption: str
    panels: list[Panel]
    columns: int = 1


@dataclass
class Measured:
    """A value that a claim can be held against, with its range over seeds if it is random."""

    value: float
    low: float | None = None
    high: float | None = None

    @classmethod
    def mean(cls, values: ArrayLike) -> "Measured":
        return cls(*(float(f(np.asarray(values))) for f in (np.mean, np.min, np.max)))

    @classmethod
    def median(cls, values: ArrayLike) -> "Measured":
        return cls(*(float(f(np.asarray(values))) for f in (np.median, np.min, np.max)))


@dataclass
class Findings:
    tables: list[Table] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    measured: dict[str, Measured] = field(default_factory=dict)
    reading: str = ""  # One computed sentence.
    files: dict[str, bytes] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"files": list(self.files)}
