"""From an xlsx workbook to rows of cells."""

import io
import re
from collections import defaultdict
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any

import numpy as np

from santafe.data.reader import files
from santafe.data.reader.cells import SAMPLE, Row, Sheet
from santafe.data.reader.numeric_times import runs_like_time
from santafe.data.reader.options import wanted_lines
from santafe.errors import require

Filled = dict[int, dict[int, Any]]  # A sheet's values by row and column, both counted from 1.


def workbook_sheet(name: str, content: bytes, lines: str | None) -> Sheet:
    """The one sheet that holds numbers."""
    import openpyxl

    files.check_workbook_size(name, content)
    with files.refusing(f"{name} is not a readable xlsx workbook. Save it as CSV."):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {sheet.title: _filled_cells(name, sheet) for sheet in book.worksheets}
    numeric = [title for title, rows in sheets.items() if _holds_numbers(rows)]
    require(
        len(numeric) <= 1,
        f"{name} has numbers on several sheets ({', '.join(numeric)}). Save one by itself.",
    )
    rows = sheets[numeric[0]] if numeric else max(sheets.values(), key=len, default={})
    wanted = wanted_lines(name, lines, max(rows, default=0))
    for number in [number for number in rows if number not in wanted]:
        del rows[number]
    return _as_sheet(name, rows)


def _filled_cells(name: str, sheet: Any) -> Filled:
    sheet.reset_dimensions()  # Some programs declare too few rows.
    rows, count = {}, 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        count += len(row)
        files.check_length(name, number)
        files.check_cells(name, count)
        if filled := {i: value for i, value in enumerate(row, 1) if value is not None}:
            rows[number] = filled
    return rows


def _holds_numbers(rows: Filled) -> bool:
    top = (map(_as_text, row.values()) for row in islice(rows.values(), SAMPLE))
    return sum(any(re.fullmatch(r"[-+\d.,e]+", cell) for cell in row) for row in top) > 2


def _as_sheet(name: str, rows: Filled) -> Sheet:
    """Each run of empty columns is kept as one, so that a stray cell far away costs no memory."""
    used = {column for row in rows.values() for column in row}
    columns = sorted(used | {column - 1 for column in used if column > 1})
    files.check_cells(name, len(rows) * len(columns))
    notices = [
        f"The durations in column {column} are read as seconds." for column in _to_seconds(rows)
    ]
    places = {column: place for place, column in enumerate(columns)}
    texts = []
    for number in list(rows):
        texts.append(Row(number, cells := [""] * len(columns)))
        for column, value in rows.pop(number).items():
            cells[places[column]] = _as_text(value)
    return Sheet(texts, numbering=columns, notices=notices)


def _to_seconds(rows: Filled) -> list[int]:
    """Turn durations that are measurements into seconds, in place. Return their columns.

    Those that run like a clock stay times. So do times of day, if other numbers can be the values.
    """
    kinds = timedelta if _holds_numbers(rows) else (timedelta, time)
    seconds: dict[int, dict[int, float]] = defaultdict(dict)
    for number, row in rows.items():
        for column, value in row.items():
            if isinstance(value, kinds):
                seconds[column][number] = _seconds(value)
    measured = [i for i in seconds if not runs_like_time(np.array([*seconds[i].values()]))]
    for column in measured:
        for number, value in seconds[column].items():
            rows[number][column] = value
    return measured


def _seconds(value: Any) -> float:
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    return value.total_seconds()


def _as_text(value: object) -> str:
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, timedelta):  # As the sheet shows it, with hours beyond 24.
        hours, rest = divmod(value, timedelta(hours=1))
        return f"{hours}{str(rest)[1:]}"
    return " ".join(str(value).split())
