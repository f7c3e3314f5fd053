"""What most rows of a file look like, and whether one row is like them."""

import re
from collections import Counter
from collections.abc import Callable

from santafe.data.reader.cells import SAMPLE, Row, form_of, most, sample_of
from santafe.data.reader.dates import DURATION, IN_DIGITS, is_date, run_of_years
from santafe.data.reader.numbers import (
    BOUND,
    is_missing,
    is_number,
    is_number_or_missing,
    is_quantity,
    is_spreadsheet_error,
    mostly_numbers,
)
from santafe.data.reader.options import advice_on_lines
from santafe.errors import require

FEWEST_ACROSS = 8  # A row needs so many values to be taken for a whole series.
_STARTS_LIKE_A_NUMBER = re.compile(
    r"([<>≤≥]=? ?)?[-+\u2212]?[$€£¥]?([.,]?\d|inf(inity)?$)", re.IGNORECASE
)
_SUMMARY = re.compile(
    r"\b((sub)?totals?|totale|sum|summe|gesamt|mean|average|avg|median|min|max|count|end)\b",
    re.IGNORECASE,
)
# A ruled line, or a column's width and type, such as 14n.
_LAYOUT = re.compile(r"[-=*_]{3,}|\d+[sdn]")


class TypicalRow:
    """The commonest number of cells, and what each column mostly holds.

    The key is the column that best tells data from other text: the first column of dates or,
    failing that, of numbers. `labels` are the cells before it that repeat, such as ids.
    """

    def __init__(self, name: str, rows: list[Row], is_spaced: bool) -> None:
        self.is_spaced = is_spaced
        last = rows[-SAMPLE:]
        with_numbers = [row for row in last if any(map(is_number, row.cells))]
        counted = with_numbers if len(with_numbers) > 2 else last
        self.width = Counter(len(row.cells) for row in counted).most_common(1)[0][0]
        sample = [row.cells for row in sample_of(rows) if len(row.cells) == self.width]
        recent = [row.cells for row in last if len(row.cells) == self.width]
        sample = sample or recent  # Where widths alternate, an even sample may miss one.
        columns = [[cells[i] for cells in sample] for i in range(self.width)]

        def mostly(holds: Callable[[str], bool]) -> list[int]:
            return [i for i, cells in enumerate(columns) if most(holds, cells)]

        numeric = [i for i, cells in enumerate(columns) if mostly_numbers(cells)]
        if not numeric:  # An even sample may miss a column that is filled on every sixth row.
            wider = list(enumerate(zip(*sample, *recent, strict=True)))
            numeric = [i for i, cells in wider if mostly_numbers(cells, is_quantity)]
            numeric = numeric or [
                i for i, cells in wider if mostly_numbers(cells, DURATION.fullmatch)
            ]
        require(
            numeric,
            f"{name} has no column of numbers: its values are all text or missing."
            f"{advice_on_lines()}",
        )
        self.blank = mostly(lambda cell: not cell)
        self.numeric = [i for i in numeric if i not in self.blank] or numeric
        self.with_digits = [i for i in mostly(_has_digit) if i not in numeric]
        dates = [i for i in mostly(is_date) if i in self.with_digits]
        self.is_dated = bool(dates)
        self.key = (dates or self.numeric)[0]
        self.key_shape = Counter(map(_shape, columns[self.key])).most_common(1)[0][0]
        self.first_form = Counter(map(form_of, reversed(columns[0]))).most_common(1)[0][0]
        counts = Counter(cell for cells in sample for cell in cells[: self.key])
        self.labels = {cell for cell, count in counts.items() if count > 1}

    def matches(self, cells: list[str]) -> bool:
        """Whether the first `width` cells are data beyond doubt."""
        has_numbers = all(is_number_or_missing(cells[i]) for i in self.numeric)
        return has_numbers and self.has_typical_key(cells)

    def has_remark(self, cells: list[str]) -> bool:
        """Whether it is data followed by a remark, such as * or "provisional"."""
        extra = cells[self.width :]
        is_text = any(extra) and not any(map(is_number, extra))
        return is_text and self.width > 1 and self.matches(cells)

    def may_be_data(self, cells: list[str]) -> bool:
        """Whether a row near the top may be data. A mistyped one is, so that it gets reported."""
        if len(cells) < self.width or not any(cells) or self._is_a_header(cells):
            return False
        if any(cells[self.width :]):
            return self.has_remark(cells)
        if is_spreadsheet_error(cells[self.key]):
            return True
        if self.is_dated and self.has_typical_key(cells) and set(cells[: self.key]) <= self.labels:
            return True
        if self._holds_text(cells):
            return False
        starts_as_usual = _has_digit(cells[0]) and form_of(cells[0]) == self.first_form
        return self._has_values(cells) or (self.width > 1 and starts_as_usual)

    def is_doubtful(self, cells: list[str]) -> bool:
        """Whether it has text before the numbers where others have none, or no date."""
        labelled = any(cells[i] for i in self.blank if i < self.numeric[0])
        return labelled or (self.is_dated and not is_date(cells[self.key]))

    def is_footer(self, cells: list[str], after_blank_line: bool) -> bool:
        """Whether the last row is a note or a total. A row of data with one bad cell is not."""
        if self.key >= len(cells):
            return True
        key = cells[self.key]
        if is_spreadsheet_error(key) or (self.is_dated and self.has_typical_key(cells)):
            return False
        if any(_SUMMARY.search(cell) and cell not in self.labels for cell in cells[: self.key + 1]):
            return True
        is_full = len(cells) >= self.width and not any(cells[self.width :])
        has_values = is_full and self._has_values(cells)
        if self.is_dated:
            return not (_has_digit(key) and has_values and any(cells[i] for i in self.numeric))
        if self.is_spaced and len(cells) != self.width:
            is_alone = len(cells) == 1 and self.width > 2
            are_values = all(map(_may_be_a_value, cells[: self.width]))
            return is_alone or not (are_values and self.has_typical_key(cells))
        if is_number(key) or self._is_keyed_by_quantity(cells) or (has_values and " " not in key):
            return False
        return not is_full or not key or " " in key or after_blank_line

    def has_typical_key(self, cells: list[str]) -> bool:
        return _shape(cells[self.key]) == self.key_shape

    def _is_keyed_by_quantity(self, cells: list[str]) -> bool:
        """Whether the key is a value despite a space: `< 0.5`, or `20 kWh` if others are alike."""
        key = cells[self.key]
        return is_quantity(key) and (bool(BOUND.match(key)) or self.has_typical_key(cells))

    def _has_values(self, cells: list[str]) -> bool:
        return all(_may_be_a_value(cells[i]) for i in self.numeric)

    def _is_a_header(self, cells: list[str]) -> bool:
        """Whether it is a header that looks like data: dashes, widths, times or 0, 1, 2, ..."""
        if self.width == 1:
            return False
        is_layout = all(map(_LAYOUT.fullmatch, cells))
        is_known = is_layout or cells[:2] == ["", "0"] or bool(run_of_years(cells))
        return is_known or self._gives_times_across(cells)

    def _gives_times_across(self, cells: list[str]) -> bool:
        """Whether it holds dates or 1, 2, 3, ... as the header of a table with a series a row."""
        if self.is_dated or len(cells) <= FEWEST_ACROSS:
            return False
        last = cells[-FEWEST_ACROSS:]
        if all(map(is_date, last)) or all(map(IN_DIGITS.fullmatch, last)):
            return self.width - FEWEST_ACROSS in self.numeric
        start = cells.index("1") if "1" in cells[1:-FEWEST_ACROSS] + last[:1] else 0
        counts = start > 0 and cells[start:] == [str(n + 1) for n in range(len(cells) - start)]
        return counts and not _has_digit(cells[0]) and cells[0] not in self.labels

    def _holds_text(self, cells: list[str]) -> bool:
        has_name = any(cells[i] and not _has_digit(cells[i]) for i in self.with_digits)
        is_value = self.key == 0 and self._is_keyed_by_quantity(cells)
        has_title = 0 in self.numeric and not is_value and re.search(r"\s[A-Za-z]{3}", cells[0])
        has_label = any(cells[i] for i in self.blank) and not any(cells[i] for i in self.numeric)
        lacks_all = not cells[self.key] and all(is_missing(cells[i]) for i in self.numeric)
        return bool(has_name or has_title or has_label or (self.is_dated and lacks_all))


def _may_be_a_value(cell: str) -> bool:
    return is_missing(cell) or is_spreadsheet_error(cell) or bool(_STARTS_LIKE_A_NUMBER.match(cell))


def _has_digit(cell: str) -> bool:
    return bool(re.search(r"\d", cell))


def _shape(cell: str) -> str:
    """Like `form_of`, but it ignores words and signs too: Jan-65 has the shape of Feb-65."""
    return re.sub(r"[^\W\d]+", "a", form_of(cell)).lstrip("-+")
