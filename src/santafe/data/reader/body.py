"""Finding the rows of data among a file's titles, comments and notes."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from santafe.data.reader.cells import SAMPLE, SPACED_CELL, Row, Sheet, form_of, is_comment, spread
from santafe.data.reader.dates import is_date
from santafe.data.reader.numbers import is_missing, is_number, is_spreadsheet_error, mostly_numbers
from santafe.data.reader.wording import on_lines
from santafe.data.reader.years import run_of_years
from santafe.errors import InputError, require

_STARTS_LIKE_A_NUMBER = re.compile(r"[-+\u2212]?[$€£¥]?([.,]?\d|inf(inity)?$)", re.IGNORECASE)
_SUMMARY = re.compile(
    r"\b((sub)?totals?|totale|sum|summe|gesamt|mean|average|avg|median|min|max|count|end)\b",
    re.IGNORECASE,
)
_LAYOUT = re.compile(
    r"[-=*_]{3,}|\d+[sdn]"
)  # A rule, or a width and a type as the USGS gives them.
_YEAR_AND_MONTHS = 13


class Body:
    """The data run from the first row that looks like most rows to the last one that does."""

    def __init__(self, name: str, sheet: Sheet) -> None:
        self.name = name
        self.is_spaced = sheet.delimiter == " "
        self.notices: list[str] = []
        # A row of bare delimiters is blank. A lone empty cell, written "", is a missing value.
        filled = [row for row in sheet.rows if any(row.cells) or len(row.cells) == 1]
        rows = [row for row in filled if not is_comment(row.cells[0])]
        require(rows, f"{name} is empty.")
        self._survey(rows)
        if self.is_spaced:
            rows = self._with_blanks_placed(rows, sheet.lines)
        start = self._first_row(rows)
        stop = len(rows)
        while stop > start + 1 and self._is_footer(rows[stop - 1], rows[stop - 2]):
            stop -= 1
        if footer := rows[stop:]:
            where = on_lines([row.line for row in footer])
            opening = " ".join(filter(None, footer[0].cells))[:30]
            self.notices.append(f"Skipped text below the data, on {where}: {opening!r}.")
        self.above = rows[:start]
        self.rows = rows[start:stop]
        top = takewhile(lambda row: row.line < rows[start].line, filled)
        self.comments_above = [row for row in top if is_comment(row.cells[0])]
        self._drop_repeated_headers()

    def even_rows(self, width: int) -> list[Row]:
        """The rows of data, each with `width` cells."""
        skipped = self.rows[-1].line - self.rows[0].line + 1 - len(self.rows)
        if width == 1 and skipped:
            self.notices.append(
                f"Skipped {skipped} blank or comment lines. To mark a gap, write NA."
            )
        if remarked := [r.line for r in self.rows if len(r.cells) > width and self._has_remark(r)]:
            self.notices.append(f"Skipped the remarks after the numbers on {on_lines(remarked)}.")
        return [row if len(row.cells) == width else self._fitted(row, width) for row in self.rows]

    def _survey(self, rows: list[Row]) -> None:
        """Learn the usual number of cells, and what each column mostly holds."""
        last = rows[-SAMPLE:]
        with_numbers = [row for row in last if any(map(is_number, row.cells))]
        counted = with_numbers if len(with_numbers) > 2 else last
        self.width = Counter(len(row.cells) for row in counted).most_common(1)[0][0]
        sample = [row.cells for row in rows[spread(len(rows))] if len(row.cells) == self.width]
        columns = [[cells[i] for cells in sample] for i in range(self.width)]

        def mostly(holds: list[bool]) -> bool:
            return 2 * sum(holds) > len(holds)

        numeric = [i for i, cells in enumerate(columns) if mostly_numbers(cells)]
        require(
            numeric, f"{self.name} has no column of numbers: its values are all text or missing."
        )
        self.blank = [i for i, cells in enumerate(columns) if mostly([not c for c in cells])]
        self.numeric = [i for i in numeric if i not in self.blank] or numeric
        with_digits = [i for i, own in enumerate(columns) if mostly(list(map(_has_digit, own)))]
        self.dated = [i for i in with_digits if i not in numeric]
        # The key is the first column with dates or, failing that, with numbers.
        dates = [i for i in self.dated if mostly(list(map(is_date, columns[i])))]
        self.key = (dates or self.numeric)[0]
        self.key_shape = Counter(map(_shape, columns[self.key])).most_common(1)[0][0]
        counts = Counter(cell for cells in sample for cell in cells[: self.key])
        self.usual_text = {cell for cell, count in counts.items() if count > 1}
        self.first_form = Counter(map(form_of, columns[0])).most_common(1)[0][0]

    def _with_blanks_placed(self, rows: list[Row], lines: Sequence[str]) -> list[Row]:
        """In columns that are aligned on the right, a short row shows which cells are blank."""

        def ends(row: Row) -> tuple[int, ...]:
            return tuple(cell.end() for cell in SPACED_CELL.finditer(lines[row.line - 1]))

        full = [row for row in rows[spread(len(rows))] if len(row.cells) == self.width]
        layouts = {ends(row) for row in full if self._is_typical(row.cells)}
        if len(layouts) != 1 or self.width < 3:
            return rows
        (layout,) = layouts

        def placed(row: Row) -> Row:
            cells = dict(zip(ends(row), row.cells, strict=True))
            whole = [cells.get(end, "") for end in layout]
            fits = len(cells) > 1 and set(cells) <= set(layout) and self._is_typical(whole)
            return Row(row.line, whole) if fits else row

        # The very first line may give the range of years.
        return rows[:1] + [placed(row) if len(row.cells) < self.width else row for row in rows[1:]]

    def _first_row(self, rows: list[Row]) -> int:
        """A preamble may hold numbers too. A row in doubt counts only if data follow it at once."""
        start = None
        for index, row in enumerate(rows):
            if not self._may_be_data(row):
                start = None
                continue
            start = index if start is None else start
            if not self._is_doubtful(row.cells) or index - start > SAMPLE:
                break
        if start is None:
            raise InputError(f"{self.name} has no line with {self.width} cells of data.")
        return start

    def _may_be_data(self, row: Row) -> bool:
        cells = row.cells
        is_layout = self.width > 1 and all(map(_LAYOUT.fullmatch, cells))
        if len(cells) < self.width or not any(cells) or is_layout or run_of_years(cells):
            return False
        if any(cells[self.width :]):
            is_remark = not any(map(is_number, cells[self.width :]))
            return is_remark and self.width > 1 and self._is_typical(cells)
        if self.key in self.dated:
            is_dated = _shape(cells[self.key]) == self.key_shape
            if is_dated and set(cells[: self.key]) <= self.usual_text:
                return True
            if not cells[self.key] and all(is_missing(cells[i]) for i in self.numeric):
                return False
        # A cell that starts like a number is data, even if mistyped. It must not pass for a title.
        fits = all(_may_be_a_value(cells[i]) for i in self.numeric)
        named = any(cells[i] and not _has_digit(cells[i]) for i in self.dated)
        titled = re.search(r"\s[A-Za-z]{3}", cells[0]) and 0 in self.numeric
        pandas_header = self.width > 1 and cells[:2] == ["", "0"]
        stamped = self.width > 1 and _has_digit(cells[0]) and form_of(cells[0]) == self.first_form
        is_error = is_spreadsheet_error(cells[self.key])
        has_value = any(cells[i] for i in self.numeric)
        is_unnamed_text = not has_value and any(cells[i] for i in self.blank)
        return is_error or (
            (fits or stamped) and not (named or titled or pandas_header or is_unnamed_text)
        )

    def _is_typical(self, cells: list[str]) -> bool:
        has_numbers = all(is_number(cells[i]) or is_missing(cells[i]) for i in self.numeric)
        return has_numbers and _shape(cells[self.key]) == self.key_shape

    def _is_doubtful(self, cells: list[str]) -> bool:
        """Whether it has text before the numbers where others have none, or no date."""
        labelled = any(cells[i] for i in self.blank if i < self.numeric[0])
        return labelled or (self.key in self.dated and not is_date(cells[self.key]))

    def _is_footer(self, row: Row, before: Row) -> bool:
        cells = row.cells
        if self.key >= len(cells):
            return True
        key = cells[self.key]
        if is_spreadsheet_error(key):
            return False
        is_usual = _shape(key) == self.key_shape
        if self.key in self.dated and is_usual:
            return False
        if any(_SUMMARY.search(c) and c not in self.usual_text for c in cells[: self.key + 1]):
            return True
        is_full = len(cells) >= self.width and not any(cells[self.width :])
        has_values = is_full and all(_may_be_a_value(cells[i]) for i in self.numeric)
        if self.key in self.dated:
            return not (_has_digit(key) and has_values and any(cells[i] for i in self.numeric))
        if self.is_spaced and len(cells) != self.width:
            return not (
                is_usual
                and (len(cells) > 1 or self.width == 2)
                and all(map(_may_be_a_value, cells[: self.width]))
            )
        if is_number(key) or (has_values and " " not in key):
            return False
        # One wrong word in the place of a value is a fault to report.
        return not is_full or not key or " " in key or row.line > before.line + 1

    def _drop_repeated_headers(self) -> None:
        """A header comes again on a new page, or over a second table with other kinds of time."""
        headers = [row.cells for row in self.above[-3:] if len(row.cells) >= self.width > 1]
        firsts = {cells[0] for cells in headers}
        again = [i for i, r in enumerate(self.rows) if r.cells[0] in firsts and r.cells in headers]
        for index in again:
            title, below = self.rows[index - 1], self.rows[min(index + 1, len(self.rows) - 1)]
            is_other = len(below.cells[0]) != len(self.rows[0].cells[0])
            if index > 1 and is_other and not self._may_be_data(title):
                self.notices.append(f"Skipped a second table, from line {title.line} on.")
                self.rows = self.rows[: index - 1]
                break
        if lines := {self.rows[i].line for i in again if i < len(self.rows)}:
            self.rows = [row for row in self.rows if row.line not in lines]
            self.notices.append(f"Skipped the header again, on {on_lines(list(lines))}.")

    def _has_remark(self, row: Row) -> bool:
        """A flag such as * or "provisional" may have no column of its own."""
        extra = row.cells[self.width :]
        is_text = not any(map(is_number, extra))
        return any(extra) and self.width > 1 and is_text and self._is_typical(row.cells)

    def _fitted(self, row: Row, width: int) -> Row:
        """The row with `width` cells: empty ones are added at its end, or taken from there."""
        cells = row.cells
        # Spaces cannot show which cell is the empty one, but for the second, or months yet to come.
        is_clear = width == 2 or (width == _YEAR_AND_MONTHS and row is self.rows[-1])
        can_pad = len(cells) < width and (is_clear or not self.is_spaced)
        can_cut = len(cells) > width and (not any(cells[width:]) or self._has_remark(row))
        require(
            can_pad or can_cut,
            f"{self.name}, line {row.line} has {len(cells)} cells, and most lines have "
            f"{self.width}. Correct it, or start it with # to skip it.",
        )
        return Row(row.line, (cells + [""] * width)[:width])


def _may_be_a_value(cell: str) -> bool:
    return is_missing(cell) or is_spreadsheet_error(cell) or bool(_STARTS_LIKE_A_NUMBER.match(cell))


def _has_digit(cell: str) -> bool:
    return bool(re.search(r"\d", cell))


def _shape(cell: str) -> str:
    """Like its form, but with all words alike too, and no sign: Jan-65 has the shape of Feb-65."""
    return re.sub(r"[^\W\d]+", "a", form_of(cell)).lstrip("-+")
