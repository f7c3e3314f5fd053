"""Finding the rows of data among a file's titles, comments and notes."""

from collections.abc import Sequence
from itertools import takewhile

from santafe.data.reader.cells import SAMPLE, SPACED_CELL, Row, Sheet, is_comment, spread
from santafe.data.reader.usual import UsualRow
from santafe.data.reader.wording import on_lines
from santafe.errors import InputError, require

_YEAR_AND_MONTHS = 13


class Body:
    """The data run from the first row that looks like most rows to the last one that does."""

    def __init__(self, name: str, sheet: Sheet) -> None:
        self.name = name
        self.notices: list[str] = []
        # A row of bare delimiters is blank. A lone empty cell, written "", is a missing value.
        filled = [row for row in sheet.rows if any(row.cells) or len(row.cells) == 1]
        rows = [row for row in filled if not is_comment(row.cells[0])]
        require(rows, f"{name} is empty.")
        self.usual = UsualRow(name, rows, is_spaced=sheet.delimiter == " ")
        if self.usual.is_spaced:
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
        self._drop_repeated_headers()

    def even_rows(self, width: int) -> list[Row]:
        """The rows of data, each with `width` cells."""
        skipped = self.rows[-1].line - self.rows[0].line + 1 - len(self.rows)
        if width == 1 and skipped:
            self.notices.append(
                f"Skipped {skipped} blank or comment lines. To mark a gap, write NA."
            )
        longer = [row for row in self.rows if len(row.cells) > width]
        if remarked := [row.line for row in longer if self.usual.has_remark(row.cells)]:
            self.notices.append(f"Skipped the remarks after the numbers on {on_lines(remarked)}.")
        return [row if len(row.cells) == width else self._fitted(row, width) for row in self.rows]

    def _with_blanks_placed(self, rows: list[Row], lines: Sequence[str]) -> list[Row]:
        """In columns that are aligned on the right, a short row shows which cells are blank."""

        def ends(row: Row) -> tuple[int, ...]:
            return tuple(cell.end() for cell in SPACED_CELL.finditer(lines[row.line - 1]))

        full = [row for row in rows[spread(len(rows))] if len(row.cells) == self.usual.width]
        layouts = {ends(row) for row in full if self.usual.matches(row.cells)}
        if len(layouts) != 1 or self.usual.width < 3:
            return rows
        (layout,) = layouts

        def placed(row: Row) -> Row:
            cells = dict(zip(ends(row), row.cells, strict=True))
            whole = [cells.get(end, "") for end in layout]
            fits = len(cells) > 1 and set(cells) <= set(layout) and self.usual.matches(whole)
            return Row(row.line, whole) if fits else row

        # The very first line may give the range of years.
        return rows[:1] + [
            placed(row) if len(row.cells) < self.usual.width else row for row in rows[1:]
        ]

    def _first_row(self, rows: list[Row]) -> int:
        """A preamble may hold numbers too. A row in doubt counts only if data follow it at once."""
        start = None
        for index, row in enumerate(rows):
            if not self.usual.may_be_data(row.cells):
                start = None
                continue
            start = index if start is None else start
            if not self.usual.is_doubtful(row.cells) or index - start > SAMPLE:
                break
        if start is None:
            raise InputError(f"{self.name} has no line with {self.usual.width} cells of data.")
        return start

    def _end_of_data(self, rows: list[Row], start: int) -> int:
        for index in range(len(rows) - 1, start, -1):
            after_blank_line = rows[index].line > rows[index - 1].line + 1
            if not self.usual.is_footer(rows[index].cells, after_blank_line):
                return index + 1
        return start + 1

    def _drop_repeated_headers(self) -> None:
        """A header comes again on a new page, or over a second table with other kinds of time."""
        headers = [row.cells for row in self.above[-3:] if len(row.cells) >= self.usual.width > 1]
        firsts = {cells[0] for cells in headers}
        again = [i for i, r in enumerate(self.rows) if r.cells[0] in firsts and r.cells in headers]
        for index in again:
            title, below = self.rows[index - 1], self.rows[min(index + 1, len(self.rows) - 1)]
            is_other = len(below.cells[0]) != len(self.rows[0].cells[0])
            if index > 1 and is_other and not self.usual.may_be_data(title.cells):
                self.notices.append(f"Skipped a second table, from line {title.line} on.")
                self.rows = self.rows[: index - 1]
                break
        if lines := {self.rows[i].line for i in again if i < len(self.rows)}:
            self.rows = [row for row in self.rows if row.line not in lines]
            self.notices.append(f"Skipped the header again, on {on_lines(list(lines))}.")

    def _fitted(self, row: Row, width: int) -> Row:
        """The row with `width` cells: empty ones are added at its end, or taken from there."""
        cells = row.cells
        # Spaces cannot show which cell is the empty one, but for the second, or months yet to come.
        is_clear = width == 2 or (width == _YEAR_AND_MONTHS and row is self.rows[-1])
        can_pad = len(cells) < width and (is_clear or not self.usual.is_spaced)
        can_cut = len(cells) > width and (not any(cells[width:]) or self.usual.has_remark(cells))
        require(
            can_pad or can_cut,
            f"{self.name}, line {row.line} has {len(cells)} cells, and most lines have "
            f"{self.usual.width}. Correct it, or start it with # to skip it.",
        )
        return Row(row.line, (cells + [""] * width)[:width])
