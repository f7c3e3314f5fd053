"""The columns' names, from the rows above the data."""

import re
from dataclasses import dataclass, field
from itertools import dropwhile, islice, takewhile

from santafe.data.reader.body import Body
from santafe.data.reader.cells import SAMPLE, SPACED_CELL, Row, Sheet, most

_MOST_ROWS = 8
_UNIT = re.compile(
    r"[(\[].*[)\]]|.*[%°].*|\S{1,5}/\S{1,6}|[-=_]+|\d+[sdn]|deg ?\w?|[mkµu]?[VAWNgms]|[hkM]?Pa|cm|"
    r"[k]?Hz|[kM]Wh?|mmHg|pp[mb]|bpm|ft|[CK]|TS|RN|Avg|Smp|Tot|yr|mo|dy|hr|mn|"
    r"(?i:sec(ond)?s?|volts?|amperes?|days|hours|meters|metres|celsius|units)"
)
_SENTENCE = re.compile(r"\b(of|the|in|from|and|for|by|with|on|is|are|at)\s|[:;,=]\s|[.:]$")


@dataclass(frozen=True)
class Header:
    names: list[str]  # Empty strings where columns have none.
    skipped: list[int]  # The lines of other text above the data.
    aliases: list[list[str]] = field(default_factory=list)  # The header's other rows.
    is_comment: bool = False


def find_header(body: Body, sheet: Sheet) -> Header:
    """The lowest row above the data that names each column of numbers, and gives no units.

    Failing such a row, the last comment above the data may hold the names.
    """
    width = _width_with_remarks(body)
    block = _block({row.line: _as_names(row, width, sheet) for row in body.above})
    comments = _block(
        {row.line: _from_comment(row, body, sheet) for row in body.comments_above[-2:]}
    )
    has_full_row = any(len(row.cells) >= width for row in body.above if row.line in block)
    is_comment = bool(comments) and (not block or (not has_full_row and max(comments) > max(block)))
    if is_comment:
        block = comments if max(comments) == body.comments_above[-1].line else {}
    above = [row.line for row in body.above]
    _report_missing_names(body, block, width)
    if not block:
        return Header([""] * width, above)

    def names_each(names: list[str]) -> bool:
        # The first column may go without a name, as row numbers do.
        needed = [names[i] for i in body.typical.numeric if i or len(body.typical.numeric) == 1]
        return all(needed) and len(set(needed)) == len(needed) and not _gives_units(names)

    line = next((line for line, names in block.items() if names_each(names)), None)
    lowest = next(iter(block))
    if is_comment and not _gives_units(block[lowest]):
        line, block = lowest, {lowest: block[lowest]}
    if line is None:  # Only together do the rows tell the columns apart.
        telling = [row for row in block.values() if not _gives_units(row)] or [block[lowest]]
        names = [" ".join(filter(None, words)) for words in zip(*reversed(telling), strict=True)]
        return Header(names, [n for n in above if n not in block], list(block.values()))
    aliases = [names for other, names in block.items() if other != line]
    return Header(block[line], [n for n in above if n != line], aliases, is_comment)


def _report_missing_names(body: Body, block: dict[int, list[str]], width: int) -> None:
    """Add a notice if the header is too short, since nothing shows which names are missing."""
    if not body.above or not 1 < len(body.above[-1].cells) < width:
        return
    line, cells = body.above[-1].line, body.above[-1].cells
    firsts = [row.cells[0] for row in body.rows[:SAMPLE]]  # R's unnamed row labels are distinct.
    fault = f"Line {line} names {len(cells)} of {width} columns"
    if not block and 2 * len(cells) >= width:
        body.notices.append(f"{fault}, so no name is used, not even to find the times.")
    elif line in block and not block[line][0] and len(set(firsts)) < len(firsts):
        body.notices.append(f"{fault}. The first is taken to be the one without a name.")


def _block(names_by_line: dict[int, list[str]]) -> dict[int, list[str]]:
    """The lowest run of rows that have a name for each column, the lowest first."""
    lowest_first = dropwhile(lambda row: not row[1], reversed(names_by_line.items()))
    return dict(islice(takewhile(lambda row: row[1], lowest_first), _MOST_ROWS))


def _gives_units(names: list[str]) -> bool:
    """Whether a row holds units, column widths or dashes, more than anything else."""
    return most(_UNIT.fullmatch, [name for name in names if name])


def _width_with_remarks(body: Body) -> int:
    """The table's width. The header may name a last column of remarks that most rows lack."""
    if body.above and not body.typical.is_spaced and body.typical.width > 1:
        cells = body.above[-1].cells
        if len(cells) == body.typical.width + 1 and all(cells):
            return len(cells)
    return body.typical.width


def _as_names(row: Row, width: int, sheet: Sheet) -> list[str]:
    """The row as one name for each column, or nothing if it has too few or too many cells."""
    cells = row.cells
    if sheet.delimiter == " ":
        cells = (
            [" ".join(cells).strip()] if width == 1 else _words(sheet.lines[row.line - 1], width)
        )
    if len(cells) < width - 1 or any(cells[width:]):
        return []
    # R leaves out the name of its row numbers.
    return [""] * (width - len(cells)) + [cell.strip("'").strip() for cell in cells[:width]]


def _words(line: str, width: int) -> list[str]:
    """Split a line into `width` names, if spaces, single quotes or double spaces can do it."""
    ways = (
        [cell.strip('"').strip() for cell in SPACED_CELL.findall(line)],
        re.findall(r"'[^']*'|\S+", line),
        re.split(r"\s{2,}", line.strip()),
    )
    return next((cells for cells in ways if len(cells) == width), list(filter(None, ways[0])))


def _from_comment(row: Row, body: Body, sheet: Sheet) -> list[str]:
    """Names from a comment that has a word for each column, or words aligned over them."""
    width = body.typical.width
    if sheet.delimiter != " " or width == 1:
        cells = [row.cells[0].lstrip("#%/ "), *row.cells[1:]]
        return _as_names(Row(row.line, cells), width, sheet)
    line = sheet.lines[row.line - 1].expandtabs()
    line = re.sub(r"^\s*[#%/]+", lambda mark: " " * len(mark[0]), line)
    data = sheet.lines[body.rows[0].line - 1].expandtabs()
    columns = [cell.span() for cell in SPACED_CELL.finditer(data)][:width]
    words = _words(line, width)
    is_laid_out = "  " in line.strip()
    if not is_laid_out and _SENTENCE.search(line):
        return []
    starts_over_first = len(line) - len(line.lstrip()) <= columns[0][1] + 2
    if len(words) == width and (starts_over_first or not is_laid_out):
        return words
    counts_rows = [row.cells[0] for row in body.rows[:3]] in (["0", "1", "2"], ["1", "2", "3"])
    if len(words) == width - 1 and not is_laid_out and counts_rows:
        return ["", *words]
    return _by_position(line, columns) if is_laid_out else []


def _by_position(line: str, columns: list[tuple[int, int]]) -> list[str]:
    """For each column, the phrase that stands over it and over no other."""
    names = [""] * len(columns)
    for phrase in re.finditer(r"\S+(?: \S+)*", line):
        under = [i for i, (a, b) in enumerate(columns) if a < phrase.end() and phrase.start() < b]
        if len(under) == 1:
            names[under[0]] = phrase[0]
    return names if any(names) else []
