"""Tables and figures as plain data. Jobs compute and store them; `santafe.report` draws them."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

Row = dict[str, Any]  # Of a table, by column.
StoredFigure = dict[str, Any]  # What `asdict` makes of a Figure.
TRUTH = "truth"
CONSTANT = "a constant forecast"  # The usual null.


@dataclass
class Table:
    name: str
    caption: str
    rows: list[Row]


@dataclass
class Mark:
    """`spread` is the shade of each point, or how far a band reaches on both sides of a line. Two
    rows give its reach below and above.

    Text in `x` names bars. For any other kind, it gives dates in ISO form.
    """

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

    @classmethod
    def from_json(cls, stored: StoredFigure) -> "Figure":
        panels = [
            Panel(**panel | {"marks": [Mark(**mark) for mark in panel["marks"]]})
            for panel in stored["panels"]
        ]
        return cls(stored["name"], stored["caption"], panels, stored["columns"])


class Heading(NamedTuple):
    """What introduces a study in the report."""

    section: str
    title: str
    text: str


@dataclass
class Measured:
    """A value that a claim can be held against, with its range over seeds if it is random.

    A null is something without skill, put in the place of the method that the claim is about.
    `null_values` holds what it measures: one value, or many draws if it is random.
    """

    value: float
    low: float | None = None
    high: float | None = None
    null: str = ""
    null_values: Sequence[float] = ()

    @classmethod
    def mean(cls, values: ArrayLike) -> "Measured":
        each = np.asarray(values)
        return cls(float(each.mean()), float(each.min()), float(each.max()))

    @classmethod
    def median(cls, values: ArrayLike) -> "Measured":
        each = np.asarray(values)
        return cls(float(np.median(each)), float(each.min()), float(each.max()))

    def with_null(self, values: ArrayLike, name: str = CONSTANT) -> "Measured":
        return replace(self, null=name, null_values=np.ravel(values).tolist())

    def minus(self, rival: float) -> "Measured":
        return self._mapped(lambda value: value - rival)

    def over(self, rival: float) -> "Measured":
        return self._mapped(lambda value: value / rival)

    def _mapped(self, change: Callable[[float], float]) -> "Measured":
        low, high = (None if end is None else change(end) for end in (self.low, self.high))
        return Measured(change(self.value), low, high, self.null, [*map(change, self.null_values)])

    def as_cells(self) -> Row:
        """A median and its range, as the columns of a table."""
        return {"median": self.value, "lowest": self.low, "highest": self.high}


@dataclass
class Findings:
    tables: list[Table] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    measured: dict[str, Measured] = field(default_factory=dict)
    reading: str = ""  # One computed sentence.
    files: dict[str, bytes] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"files": list(self.files)}
