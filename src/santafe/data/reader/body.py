"""Finding the rows of data among a file's titles, comments and notes."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from santafe.data.reader import files
from santafe.data.reader.cells import (
    COMMENT_MARKS,
    SAMPLE,
    SPACED_CELL,
    Row,
    Sheet,
    form_of,
    is_comment,
    sample_of,
)
from santafe.data.reader.dates import is_date
from santafe.data.reader.numbers import is_number, is_number_or_missing
from santafe.data.reader.options import advice_on_lines, longest_span, second_table_notice
from santafe.data.reader.typical_row import FEWEST_ACROSS, TypicalRow
from santafe.data.reader.wording import on_lines
from santafe.errors import InputError, require

_YEAR_AND_MONTHS = 13
_PAGE_MARK = re.compile(r"\bpage 0|\bcont(inued|'?d)\b", re.IGNORECASE)


class Body:
    """The data run from the first row that looks like most rows to the last one that does."""

    def __init__(self, name: str, sheet: Sheet) -> None:
        self.name = name
        self.notices: list[str] = []
        # A row of bare delimiters is blank. A lone empty cell, written "", is a missing value.
        filled = [row for row in sheet.rows if any(row.cells) or len(row.cells) == 1]
        marks = {mark[0] for mark in COMMENT_MARKS}  # For speed: most rows fail on this alone.
        rows = [r for r in filled if r.cells[0][:1] not in marks or not is_comment(r.cells[0])]
        require(rows, f"{name} is empty.")
        _pad_series_in_rows(name, rows)
        self.typical = TypicalRow(name, rows, is_spaced=sheet.delimiter == " ")
        if self.typical.is_spaced:
            rows = self._with_blanks_placed(rows, sheet.lines)
        start = self._first_row(rows)
        stop = self._end_of_data(rows, start)
        if footer := rows[stop:]:
            where = on_lines([row.line for row in footer])
            opening = " ".join(filter(None, footer[0].cells))[:30]
            self.notices.append(f"Skipped text below the data, on {where}: {opening!r}.")
        self.above = rows[:start]
        self.rows = rows[start:stop]
        top = takewhile(lambda row: row.line < rows[start].line, filled)
        self.comments_above = [row for row in top if is_comment(row.cells[0])]
        self.headers_again = self._drop_later_headers()

    def even_rows(self, width: int) -> list[Row]:
        """The rows of data, each with `width` cells."""
        files.check_cells(self.name, len(self.rows) * width)
        skipped = self.rows[-1].line - self.rows[0].line + 1 - len(self.rows)
        if width == 1 and skipped:
            self.notices.append(
                f"Skipped {skipped} blank or comment lines. To mark a gap, write NA."
            )
        odd = [row for row in self.rows if len(row.cells) != width]
        if not odd:
            return self.rows
        longer = [row for row in odd if len(row.cells) > width]
        if remarked := [row.line for row in longer if self.typical.has_remark(row.cells)]:
            self.notices.append(f"Skipped the remarks after the numbers on {on_lines(remarked)}.")
        return [row if len(row.cells) == width else self._fitted(row, width) for row in self.rows]

    def _with_blanks_placed(self, rows: list[Row], lines: Sequence[str]) -> list[Row]:
        """Fill short rows with blanks. In right-aligned columns, a cell's end shows its column."""

        def ends(row: Row) -> tuple[int, ...]:
            return tuple(cell.end() for cell in SPACED_CELL.finditer(lines[row.line - 1]))

        full = [row for row in sample_of(rows) if len(row.cells) == self.typical.width]
        layouts = {ends(row) for row in full if self.typical.matches(row.cells)}
        if len(layouts) != 1 or self.typical.width < 3:
            return rows
        (layout,) = layouts

        def placed(row: Row) -> Row:
            cells = dict(zip(ends(row), row.cells, strict=True))
            whole = [cells.get(end, "") for end in layout]
            fits = len(cells) > 1 and set(cells) <= set(layout) and self.typical.matches(whole)
            return Row(row.line, whole) if fits else row

        # The first line is left alone: it may be a title that gives the first and last year.
        return rows[:1] + [
            placed(row) if len(row.cells) < self.typical.width else row for row in rows[1:]
        ]

    def _first_row(self, rows: list[Row]) -> int:
        """Where the data start. A doubtful row counts only if data follow it directly."""
        start = None
        for index, row in enumerate(rows):
            if not self.typical.may_be_data(row.cells):
                start = None
                continue
            start = index if start is None else start
            if not self.typical.is_doubtful(row.cells) or index - start > SAMPLE:
                break
        if start is None:
            fault = f"{self.name} has no line with {self.typical.width} cells of data."
            raise InputError(f"{fault}{advice_on_lines()}")
        return start

    def _end_of_data(self, rows: list[Row], start: int) -> int:
        for index in range(len(rows) - 1, start, -1):
            after_blank_line = rows[index].line > rows[index - 1].line + 1
            if not self.typical.is_footer(rows[index].cells, after_blank_line):
                return index + 1
        return start + 1

    def _drop_later_headers(self) -> list[int]:
        """Drop the header of each new page, and any second table. Return where the pages start."""
        headers = [row.cells for row in self.above[-3:] if len(row.cells) >= self.typical.width > 1]
        firsts = {cells[0] for cells in headers}
        again = [i for i, row in enumerate(self.rows) if row.cells[0] in firsts]
        skipped: set[int] = set()
        pages = []
        for index in (i for i in again if i and self._is_header(self.rows[i].cells, headers)):
            start = index
            while start > 1 and self._is_title(self.rows[start - 1], skipped):
                start -= 1
            if index > 1 and self._starts_other_table(start, index, headers):
                self.notices.append(second_table_notice(self.rows[start].line))
                self.rows = self.rows[:start]
                break
            skipped |= {row.line for row in self.rows[start : index + 1]}
            pages.append(self.rows[start].line)
        if skipped:
            self.rows = [row for row in self.rows if row.line not in skipped]
            self.notices.append(f"Skipped the header again, on {on_lines(list(skipped))}.")
        return pages

    def _is_header(self, cells: list[str], headers: list[list[str]]) -> bool:
        """Whether a row that starts like the header is one, perhaps with other names."""
        if cells in headers:
            return True
        is_named = (
            cells[0]
            and len(cells) == self.typical.width
            and not self.typical.has_typical_key(cells)
        )
        return bool(is_named) and not any(map(is_number_or_missing, cells))

    def _is_title(self, row: Row, skipped: set[int]) -> bool:
        is_text = not self.typical.may_be_data(row.cells) and self.typical.is_footer(
            row.cells, True
        )
        return is_text and row.line not in skipped

    def _starts_other_table(self, start: int, index: int, headers: list[list[str]]) -> bool:
        """Whether the header at `index` has other names, a new title or other kinds of time."""

        def form(row: Row) -> str:
            return form_of(" ".join(row.cells))

        titles = {text for text in map(form, self.rows[start:index]) if not _PAGE_MARK.search(text)}
        below = self.rows[min(index + 1, len(self.rows) - 1)]
        has_other_times = titles and len(below.cells[0]) != len(self.rows[0].cells[0])
        has_new_title = titles - set(map(form, self.above))
        return bool(self.rows[index].cells not in headers or has_new_title or has_other_times)

    def _fitted(self, row: Row, width: int) -> Row:
        """The row with `width` cells: empty ones are added at its end, or taken from there."""
        cells = row.cells
        # Between spaces, an empty cell leaves no trace. It is clearly the last one only in a table
        # of two columns, or in the unfinished last year of a table of months.
        is_clear = width == 2 or (width == _YEAR_AND_MONTHS and row is self.rows[-1])
        can_pad = len(cells) < width and (is_clear or not self.typical.is_spaced)
        can_cut = len(cells) > width and (not any(cells[width:]) or self.typical.has_remark(cells))
        if not (can_pad or can_cut):
            raise InputError(
                f"{self.name}, line {row.line} has {len(cells)} cells, and most lines have "
                f"{self.typical.width}. Correct it, or start it with # to skip it."
                f"{advice_on_lines(self._longest_table())}"
            )
        return Row(row.line, (cells + [""] * width)[:width])

    def _longest_table(self) -> str:
        """The longest span of lines, header included, that have the typical width."""
        rows = [*self.above, *self.rows]
        fits = [len(row.cells) == self.typical.width for row in rows]
        return longest_span([row.line for row in rows], fits)


def _pad_series_in_rows(name: str, rows: list[Row]) -> None:
    """If each row is a label and a whole series, pad the shorter ones with empty cells."""

    def is_series(cells: list[str]) -> bool:
        is_labelled = len(cells) > FEWEST_ACROSS and not (is_number(cells[0]) or is_date(cells[0]))
        return is_labelled and all(map(is_number_or_missing, sample_of(cells, start=1)))

    sample = [row.cells for row in sample_of(rows, start=1)]
    if not sample or not all(map(is_series, sample)):
        return
    # One odd row is likelier to be a fault.
    widths = Counter(len(row.cells) for row in rows)
    is_ragged = max(widths.values()) < 0.9 * len(rows)
    if is_ragged and len({row.cells[0] for row in rows}) == len(rows):
        width = max(widths)
        files.check_cells(name, len(rows) * width)
        for row in rows[0 if is_series(rows[0].cells) else 1 :]:
            row.cells.extend([""] * (width - len(row.cells)))
