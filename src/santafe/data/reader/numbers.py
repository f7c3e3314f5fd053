"""Recognising numbers and missing values in text, and parsing a column of them."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from santafe.data.reader.options import advice, how_to_set
from santafe.errors import InputError
from santafe.series import Array

_MISSING = re.compile(
    r"|n/?a|n\.a\.|na[nt]|#n/[ad]|#nv|<na>|null|none|missing|nd|[?:]|-{1,3}|\.{1,3}|\*+",
    re.IGNORECASE,
)
_SPREADSHEET_ERROR = re.compile(r"#(N/A.*|N/D|NV|[¡¿]?[^\W\da-z]{3,}(/0)?[!?]|DIV/0|VALUE|NUM)")
_CURRENCY_OR_PERCENT = re.compile(r"(?:^|(?<=^-))[$€£¥](?= ?[-.\d])|(?<=\d)\s?[$€£¥%]$")
BOUND = re.compile(r"^(?:[<>]=?|[≤≥]) ?")
_SYMBOL = r"[^\W\d_]{1,%d}(?:(?<=m)[23]|\^-?\d|-[1-3])?"  # With its power: m3, m^2, s-1.
# The C of 20.5C, but not the ending of 3rd or 5pm.
UNIT_AFTER = re.compile(
    r"(?<=\d)\s?(?!(?:st|nd|rd|th|[AaPp][Mm])$)"
    rf"(?:[°º‰℃℉]|(?:[°º%*] ?)?{_SYMBOL % 7}(?:/[^\W_]{{1,4}}(?:\^\d)?|[ ·]{_SYMBOL % 2}){{0,2}})"
    r"(?:\([A-Z]\))?$"
)
_TIDY = str.maketrans({"\u2212": "-", " ": None, "\xa0": None, "\u202f": None, "'": None})
_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?|[-+]?inf(?:inity)?", re.IGNORECASE)
# Thousands, as in 1,234,567, for each mark that may separate them.
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}
_DOTTED_DATE = re.compile(r"\d\d?\.\d\d?\.\d{2,4}|\d{4}\.\d\d?\.\d\d?")

Place = Callable[[int], str]  # Names the file and the line of a cell, given its index.


class NotANumber(InputError):
    """A cell holds neither a number nor a mark for a missing value."""


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_spreadsheet_error(cell: str) -> bool:
    """Such as #REF! or #DIV/0!, in any language."""
    return bool(_SPREADSHEET_ERROR.fullmatch(cell))


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_tidied(cell))) and not _DOTTED_DATE.fullmatch(cell)


def is_number_or_missing(cell: str) -> bool:
    return is_number(cell) or is_missing(cell)


def is_quantity(cell: str) -> bool:
    """A number, perhaps with a bound before it or a unit after it: <1, 20.5C."""
    return is_number(UNIT_AFTER.sub("", BOUND.sub("", cell)))


def has_currency_or_percent(cell: str) -> bool:
    return bool(_CURRENCY_OR_PERCENT.search(cell))


def mostly_numbers(cells: Sequence[str], test: Callable[[str], object] = is_number) -> bool:
    """Whether at least half of the cells that are not missing pass the test."""
    present = [cell for cell in cells if not is_missing(cell)]
    return len(present) > 0 and sum(1 for cell in present if test(cell)) >= len(present) / 2


def to_numbers(cells: Sequence[str], place: Place, decimal: str | None, delimiter: str) -> Array:
    """Parse a column. Missing values become NaN; anything else that is no number is an error."""
    numbers = None
    if decimal == "." or (not decimal and delimiter != ";"):
        numbers = _plain_numbers(cells)
    if numbers is None:
        numbers = _any_numbers(cells, place, decimal, delimiter)
    if (infinite := np.flatnonzero(np.isinf(numbers))).size:
        raise InputError(
            f"{place(infinite[0])}: the value is infinite. Correct it, or leave the cell empty."
        )
    return numbers


def _tidied(cell: str) -> str:
    """Without spaces, a currency or percent sign, or a footnote's star or hash."""
    if not (cell[:1].isdigit() and cell[-1].isdigit()):
        cell = re.sub(r"(?<=\d)[*#]$", "", _CURRENCY_OR_PERCENT.sub("", cell))
    return cell.translate(_TIDY)


def _plain_numbers(cells: Sequence[str]) -> Array | None:
    """The usual case, done at once. None if any cell needs a closer look."""
    try:
        numbers = np.array([cell or "nan" for cell in cells], float)
    except ValueError:
        return None
    return None if "_" in "".join(cells) else numbers  # Python would read 1_0 as 10.


def _any_numbers(cells: Sequence[str], place: Place, decimal: str | None, delimiter: str) -> Array:
    tidied = list(map(_tidied, cells))
    decimal = decimal or decimal_mark(tidied, place, delimiter)
    grouping = "." if decimal == "," else ","
    numbers = np.full(len(cells), np.nan)
    for index, cell in enumerate(tidied):
        whole, _, fraction = cell.partition(decimal)
        if _GROUPED[grouping].fullmatch(whole):
            whole = whole.replace(grouping, "")
        try:
            if grouping in whole or "_" in cell:
                raise ValueError
            numbers[index] = float(f"{whole}.{fraction}" if fraction else whole)
        except ValueError:
            if not is_missing(cell):
                raise NotANumber(f"{place(index)}: {_no_number(cells[index])}") from None
    return numbers


def _no_number(cell: str) -> str:
    fault = f"{cell[:40]!r} is not a number. Correct it, or leave the cell empty to mark a gap."
    if re.fullmatch(r"[^\s,#]{1,20}", cell):
        return fault + advice(f"If it marks one, say {how_to_set('missing', cell)}.")
    return fault


def decimal_mark(cells: Sequence[str], place: Place, delimiter: str) -> str:
    """The column's decimal mark. The first cell that can be read one way only decides."""
    doubtful = None
    for index, cell in enumerate(cells):
        marks = [mark for mark in ".," if mark in cell]
        if not marks or not is_number(cell):
            continue
        if len(marks) == 2:
            return max(marks, key=cell.rfind)
        if not _GROUPED[marks[0]].fullmatch(cell):
            return marks[0]
        if cell.count(marks[0]) > 1:
            return "." if marks[0] == "," else ","
        # 1.234 is in doubt only beside semicolons, which hint at decimal commas.
        if doubtful is None and (marks[0] == "," or delimiter == ";"):
            doubtful = index
    if doubtful is None:
        return "."
    raise InputError(
        f"{place(doubtful)}: {cells[doubtful]!r} may be a decimal or a number of thousands. "
        f"Name the decimal mark with {how_to_set('decimal', '.', ',')}."
    )
