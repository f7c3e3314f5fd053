"""Named columns of text cells, with the line that each row came from."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from santafe.data.reader.cells import sample_of
from santafe.data.reader.numbers import (
    NotANumber,
    is_number_or_missing,
    mostly_numbers,
    to_numbers,
)
from santafe.data.reader.options import advice_on_lines, longest_span, wanted_lines
from santafe.data.reader.wording import some
from santafe.errors import InputError, nearest, require
from santafe.series import Array


@dataclass
class Table:
    """Columns are referred to by their index. `notices` collects what to tell the user."""

    name: str
    header: list[str]  # Empty strings where columns have no name.
    columns: list[list[str]]
    lines: list[int]
    delimiter: str = ""
    decimal: str | None = None
    notices: list[str] = field(default_factory=list)
    aliases: list[list[str]] = field(default_factory=list)  # Further rows of the header.
    named_by_comment: bool = False
    id: str = ""  # Set if these are the rows of one series among several.
    numbering: Sequence[int] = ()  # The columns' numbers in the file, if empty ones are left out.
    headers_again: Sequence[int] = ()  # The lines where the header is repeated.
    zones: dict[int, str] = field(default_factory=dict)  # Named time zones, by column.
    rate: int = 0  # Rows in a second, for a WAV file, which has no column of times.
    may_hold_codes: bool = True  # Whether a number such as -999 may stand for a missing value.

    @classmethod
    def of_columns(cls, name: str, header: list[str], columns: list[list[str]]) -> Self:
        """From a binary format or from pandas, where the decimal mark is always a point."""
        return cls(name, header, columns, list(range(1, len(columns[0]) + 1)), decimal=".")

    def place(self, row: int) -> str:
        return f"{self.name}, line {self.lines[row]}"

    def number(self, column: int) -> int:
        """The column's number in the file, from 1."""
        return self.numbering[column] if self.numbering else column + 1

    def label(self, column: int) -> str:
        """Its name or number, to follow the word "column" in a message."""
        return self.header[column] or str(self.number(column))

    def title(self, column: int) -> str:
        return self.header[column] or f"column {self.number(column)}"

    def find(self, wanted: str | int) -> int:
        """A column by its name in any case, by its number from 1, or by a further header row."""
        text = str(wanted).strip()
        if (named := self._named(text, self.header)) is not None:
            return named
        if text.isdecimal() and 1 <= int(text) <= self.number(len(self.columns) - 1):
            return bisect_left(range(len(self.columns)), int(text), key=self.number)
        for names in [self.header, *self.aliases]:
            if (named := self._named(text.strip("'"), names)) is not None:
                return named
        labels = [self.label(i) for i, cells in enumerate(self.columns) if any(cells)]
        raise InputError(f"{self.name} has no column {text!r}. {nearest(text, labels)}")

    def sample(self, column: int) -> list[str]:
        return sample_of(self.columns[column])

    def is_numeric(self, column: int) -> bool:
        return mostly_numbers(self.sample(column))

    def filled(self) -> list[int]:
        """The columns in which most cells hold something."""
        samples = map(self.sample, range(len(self.columns)))
        return [i for i, cells in enumerate(samples) if 2 * sum(map(bool, cells)) >= len(cells)]

    def numbers(self, column: int) -> Array:
        return self.parse(self.columns[column])

    def parse(self, cells: list[str]) -> Array:
        """Numbers from one cell for each row. An error names the row's line."""
        try:
            return to_numbers(cells, self.place, self.decimal, self.delimiter)
        except NotANumber as error:
            if not self.delimiter and self.decimal:  # Not a text file, so `lines` is no help.
                raise
            fits = list(map(is_number_or_missing, cells))
            # A span from the first row starts at the top, to keep the header.
            span = longest_span([1, *self.lines[1:]], fits)
            raise InputError(f"{error}{advice_on_lines(span)}") from None

    def rows(self, columns: Iterable[int]) -> Iterator[tuple[str, ...]]:
        """Each row's cells in these columns."""
        return zip(*(self.columns[i] for i in columns), strict=True)

    def repeats(self, columns: Collection[int]) -> int:
        """How many rows equal an earlier one in these columns."""
        first, *others = columns  # One column is quicker without tuples.
        return len(self.lines) - len(set(self.rows(columns) if others else self.columns[first]))

    def with_rows(self, rows: Sequence[int]) -> Self:
        columns = [[cells[row] for row in rows] for cells in self.columns]
        return replace(self, columns=columns, lines=[self.lines[row] for row in rows])

    def on_lines(self, option: str | None) -> Self:
        """The rows that the option `lines` asks for, where each row is a line."""
        if option is None:
            return self
        wanted = wanted_lines(self.name, option, len(self.lines))
        return self.with_rows(range(wanted.start - 1, wanted.stop - 1))

    def split_by(self, ids: Sequence[str]) -> dict[str, Self]:
        """A table for each id, given the id of every row. Each starts without notices."""
        groups = defaultdict(list)
        for row, label in enumerate(ids):
            groups[label or "(no id)"].append(row)
        return {id: replace(self.with_rows(rows), id=id, notices=[]) for id, rows in groups.items()}

    def _named(self, text: str, names: list[str]) -> int | None:
        for spellings in (names, [name.casefold() for name in names]):
            matches = [i for i, name in enumerate(spellings) if name in (text, text.casefold())]
            listed = some([f"{self.number(i)} ({self.header[i]})" for i in matches])
            require(
                len(matches) <= 1,
                f"{self.name} has two columns {text!r}, or more. Give the number of one: {listed}.",
            )
            if matches:
                return matches[0]
        return None
