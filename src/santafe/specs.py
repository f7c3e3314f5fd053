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
    """A table of a study. It is written as CSV, Markdown and LaTeX, and shown in the report.

    Attributes
    ----------
    name, caption : str
        The name of its files, and what it shows.
    rows : list of dict
        Each row's cells, by column.

    Examples
    --------
    >>> from santafe import Table
    >>> Table("errors", "The error of each order.", [{"order": 1, "nSSE": 0.3}]).rows[0]
    {'order': 1, 'nSSE': 0.3}
    """

    name: str
    caption: str
    rows: list[Row]


@dataclass
class Mark:
    """One curve, or one set of points or bars, in a `Panel`.

    Attributes
    ----------
    kind : {"line", "points", "joined", "bars", "histogram", "notes", "named"}
        "joined" is a line with dots, "notes" a piano roll, and "named" one labelled point.
    x, y : array-like
        Text in `x` names bars. For any other kind, it gives dates in ISO form.
    label : str, default=""
        For the legend.
    spread : array-like or None, default=None
        The shade of each point, or how far a band reaches on both sides of a line. Two rows give
        its reach below and above.
    like : str, default=""
        The label or method whose colour it takes.

    Examples
    --------
    >>> from santafe import Mark
    >>> Mark("line", [1, 2, 3], [0.1, 0.4, 0.9], "ar").label
    'ar'
    """

    kind: Literal["line", "points", "joined", "bars", "histogram", "notes", "named"]
    x: ArrayLike | Sequence[str]
    y: ArrayLike
    label: str = ""
    spread: ArrayLike | None = None
    like: str = ""


@dataclass
class Panel:
    """One pair of axes in a `Figure`.

    Attributes
    ----------
    title, xlabel, ylabel : str
    marks : list of Mark
    log : {"", "x", "y", "xy"}, default=""
        The axes that are logarithmic.
    ylim : tuple of float or None, default=None

    Examples
    --------
    >>> from santafe import Mark, Panel
    >>> Panel("", "order", "nSSE", [Mark("line", [1, 2], [0.3, 0.2])], log="y").log
    'y'
    """

    title: str
    xlabel: str
    ylabel: str
    marks: list[Mark]
    log: Literal["", "x", "y", "xy"] = ""
    ylim: tuple[float, float] | None = None


@dataclass
class Figure:
    """A figure of a study. It is drawn as PNG and PDF, and shown in the report.

    Attributes
    ----------
    name, caption : str
        The name of its files, and what it shows.
    panels : list of Panel
    columns : int, default=1
        How many panels stand side by side.

    Examples
    --------
    >>> from santafe import Figure, Mark, Panel
    >>> panel = Panel("", "order", "nSSE", [Mark("line", [1, 2], [0.3, 0.2])])
    >>> len(Figure("errors", "The error of each order.", [panel]).panels)
    1
    """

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
    """A value that a claim can be held against.

    Attributes
    ----------
    value : float
    low, high : float or None, default=None
        Its range over seeds, if it is random.
    null : str, default=""
        The name of something without skill, put in the place of the method that is judged.
    null_values : list of float, default=()
        What that measures: one value, or many draws if it is random.

    Examples
    --------
    >>> from santafe import Measured
    >>> found = Measured.median([0.2, 0.9, 0.3])
    >>> found.value, found.low, found.high
    (0.3, 0.2, 0.9)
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
    """What a study returns.

    Attributes
    ----------
    tables : list of Table, default=[]
    figures : list of Figure, default=[]
    measured : dict of Measured, default={}
        By the names that claims use.
    reading : str, default=""
        The outcome, in one computed sentence.
    files : dict of bytes, default={}
        Further files for the study's folder, by name.

    Examples
    --------
    >>> from santafe import Findings, Measured
    >>> Findings(measured={"lowest": Measured(0.2)}).measured["lowest"].value
    0.2
    """

    tables: list[Table] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    measured: dict[str, Measured] = field(default_factory=dict)
    reading: str = ""
    files: dict[str, bytes] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"files": list(self.files)}
