"""From rows of cells to named columns: finding where the data start, and the header."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from santafe.data.reader.cells import Row, is_comment, read_bytes, split_rows
from santafe.data.reader.numbers import is_missing, is_number, to_numbers
from santafe.data.reader.options import how_to_set
from santafe.errors import InputError, nearest, require
from santafe.series import Array

_SAMPLE = 200
_STARTS_LIKE_A_NUMBER = re.compile(r"[-+\u2212]?([.,]?\d|inf(inity)?$)", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    names: list[str]
    skipped: list[int]  # The lines of other text above the data.


@dataclass
class Table:
    name: str
    header: list[str]  # Empty strings where columns have no name.
    columns: list[list[str]]
    lines: list[int]
    delimiter: str
    decimal: str | None
    notices: list[str]

    def place(self, row: int) -> str:
        return f"{self.name}, line {self.lines[row]}"

    def label(self, column: int) -> str:
        return self.header[column] or str(column + 1)

    def find(self, wanted: str | int) -> int:
        """A column by its name in any case, or by its number from 1."""
        text = str(wanted).strip()
        for names in (self.header, [name.casefold() for name in self.header]):
            matches = [i for i, name in enumerate(names) if name in (text, text.casefold())]
            require(len(matches) <= 1, f"{self.name} has two columns {text!r}. Give its number.")
            if matches:
                return matches[0]
        if text.isdigit() and 1 <= int(text) <= len(self.columns):
            return int(text) - 1
        labels = map(self.label, range(len(self.columns)))
        raise InputError(f"{self.name} has no column {text!r}. {nearest(text, labels)}")

    def is_numeric(self, column: int) -> bool:
        return _mostly_numbers(self.columns[column])

    def numbers(self, column: int) -> Array:
        return to_numbers(self.columns[column], self.place, self.decimal, self.delimiter)


def read_table(path: Path, decimal: str | None = None) -> Table:
    name = "standard input" if str(path) == "-" else str(path)
    content = read_bytes(path)
    rows, delimiter = split_rows(name, content, decimal)
    if delimiter == "," and not decimal and _comma_is_decimal(name, rows):
        rows, delimiter = split_rows(name, content, ",")
    # A row of bare delimiters is blank. A lone empty cell, written "", is a missing value.
    rows = [row for row in rows if any(row.cells) or len(row.cells) == 1]
    body = [row for row in rows if not is_comment(row.cells[0])]
    require(body, f"{name} is empty.")
    width = Counter(len(row.cells) for row in body[-_SAMPLE:]).most_common(1)[0][0]
    start = _first_data_row(name, body, width)
    header = _header(body[:start], rows[: rows.index(body[start])], width, delimiter)
    body = [_fitted(name, row, width, delimiter) for row in body[start:]]

    notices = []
    if header.skipped:
        shown = ", ".join(map(str, header.skipped[:10]))
        if len(header.skipped) > 10:
            shown += " ..."
        notices.append(f"Skipped text above the data, on line {shown}.")
    skipped = body[-1].line - body[0].line + 1 - len(body)
    if width == 1 and skipped:
        notices.append(f"Skipped {skipped} blank or comment lines. To mark a gap, write NA.")

    used = [i for i in range(width) if header.names[i] or any(row.cells[i] for row in body)]
    if not used:
        used = [0]
    return Table(
        name=name,
        header=[header.names[i] for i in used],
        columns=[[row.cells[i] for row in body] for i in used],
        lines=[row.line for row in body],
        delimiter=delimiter,
        decimal=decimal,
        notices=notices,
    )


def _fitted(name: str, row: Row, width: int, delimiter: str) -> Row:
    """The row with `width` cells: empty ones are added at its end, or taken from there."""
    cells = row.cells
    if len(cells) == width:
        return row
    # Spaces cannot show which cell is the empty one, unless there are only two.
    can_pad = len(cells) < width and (delimiter != " " or width == 2)
    can_cut = len(cells) > width and not any(cells[width:])
    require(
        can_pad or can_cut,
        f"{name}, line {row.line} has {len(cells)} cells, and most lines have {width}. "
        "Correct it, or start it with # to skip it.",
    )
    return Row(row.line, (cells + [""] * width)[:width])


def _spread(length: int) -> slice:
    """A sample from all over a list of this length."""
    return slice(None, None, length // _SAMPLE + 1)


def _mostly_numbers(cells: list[str]) -> bool:
    present = [cell for cell in cells[_spread(len(cells))] if not is_missing(cell)]
    return len(present) > 0 and sum(map(is_number, present)) >= len(present) / 2


def _first_data_row(name: str, body: list[Row], width: int) -> int:
    full = [row.cells for row in body[_spread(len(body))] if len(row.cells) == width]
    numeric = [i for i in range(width) if _mostly_numbers([cells[i] for cells in full])]
    dated = [i for i in range(width) if sum(_has_digit(cells[i]) for cells in full) * 2 > len(full)]
    require(numeric, f"{name} has no column of numbers: its values are all text or missing.")
    for index, (_, cells) in enumerate(body):
        if len(cells) < width or any(cells[width:]) or not any(cells):
            continue
        # A cell that starts like a number is data, even if mistyped. It must not pass for a title.
        fits = all(is_missing(cells[i]) or _STARTS_LIKE_A_NUMBER.match(cells[i]) for i in numeric)
        named = any(cells[i] and not _has_digit(cells[i]) for i in set(dated) - set(numeric))
        titled = re.search(r"\s[A-Za-z]{3}", cells[0]) and 0 in numeric
        pandas_header = width > 1 and cells[:2] == ["", "0"]
        stamped = width > 1 and _has_digit(cells[0]) and _form(cells[0]) == _form(full[-1][0])
        if (fits or stamped) and not (named or titled or pandas_header):
            return index
    raise InputError(f"{name} has no line with {width} cells of data.")


def _form(cell: str) -> str:
    """The cell with 0 for each run of digits, so that dates of one format are equal."""
    return re.sub(r"\d+", "0", cell)


def _has_digit(cell: str) -> bool:
    return bool(re.search(r"\d", cell))


def _header(above: list[Row], with_comments: list[Row], width: int, delimiter: str) -> Header:
    """The columns' names, from the lowest row above the data that has about `width` cells.

    If only comments stand above the data, the last of them may hold the names.
    """
    candidates = above if above else with_comments[-1:]
    for line, cells in reversed(candidates):
        if is_comment(cells[0]):
            cells = [cells[0].lstrip("#%/ "), *cells[1:]]
        if delimiter == " ":
            cells = [" ".join(cells).strip()] if width == 1 else [cell for cell in cells if cell]
        if len(cells) >= width - 1 and not any(cells[width:]):
            # R leaves out the name of its row numbers.
            names = [""] * (width - len(cells)) + cells[:width]
            return Header(names, skipped=[row.line for row in above if row.line != line])
    return Header([""] * width, skipped=[row.line for row in above])


def _comma_is_decimal(name: str, rows: list[Row]) -> bool:
    """Whether the rows are one column with decimal commas, not two columns of whole numbers."""
    texts = [",".join(row.cells) for row in rows]
    data = [i for i, text in enumerate(texts) if re.match(r"[-+\u2212]?[\d,]", text)]
    pattern = re.compile(r"[-+\u2212]?(\d{1,3}(\.\d{3})+|\d+)(,\d+([eE][-+]?\d+)?)?")
    if not data or not all(pattern.fullmatch(texts[i]) for i in data):
        return False
    pairs = [rows[i].cells for i in data if len(rows[i].cells) == 2]
    above = rows[data[0] - 1].cells if data[0] else []
    if len(above) == 2 and not is_comment(above[0]):
        return False
    # No whole number is written -0 or 05.
    if any(a.lstrip("+") == "-0" or re.match(r"0\d", b) for a, b in pairs):
        return True
    firsts = [float(a.replace("\u2212", "-").replace(".", "")) for a, _ in pairs]
    steps = [b - a for a, b in itertools.pairwise(firsts)]
    # A first number that only climbs or only falls looks like a count or a year.
    counted = len(pairs) == len(data) and (min(steps, default=0) > 0 or max(steps, default=0) < 0)
    one_name = len(above) == 1 and not is_comment(above[0])
    if counted and not one_name:
        return False
    require(
        not counted and (one_name or len(pairs) < len(data)),
        f"{name}, line {rows[data[0]].line}: {texts[data[0]]!r} may be one number with a decimal "
        f"comma, or two columns. Name the decimal mark with {how_to_set('decimal', ',', '.')}.",
    )
    return True
