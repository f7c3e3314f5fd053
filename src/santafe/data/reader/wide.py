"""Tables in which time runs across the columns: years by months or quarters, or series in rows."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from santafe.data.reader import files
from santafe.data.reader.cells import form_of
from santafe.data.reader.date_parts import holds_years
from santafe.data.reader.dates import SEASONS, is_date, run_of_years
from santafe.data.reader.ids import chosen_ids, is_id_name
from santafe.data.reader.numbers import is_missing
from santafe.data.reader.options import how_to_set, spelled
from santafe.data.reader.table import Table
from santafe.data.reader.typical_row import FEWEST_ACROSS
from santafe.series import runs

_MONTHS = [str(month) for month in range(1, 13)]
_QUARTERS = ["Q1", "Q2", "Q3", "Q4"]
_FOUR_SEASONS = ["DJF", "MAM", "JJA", "SON"]


class RowSeries(NamedTuple):
    """A whole series that stood on one line."""

    id: str
    line: int
    values: list[str]
    times: Iterable[str] | None


class _Across(NamedTuple):
    """A table with a series in each row."""

    steps: range  # The columns of values.
    ids: list[str]


def one_value_a_row(table: Table, wanted: object) -> Table:
    """Reshape a wide table to a long one, with one value a row. Any other stays as it is."""
    if years := run_of_years(table.header):
        return _lengthened(table, years.start, "year", table.header[years])
    for part, first, times in [
        ("month", _january(table.header), _MONTHS),
        ("quarter", _first_of(_QUARTERS, table.header), _QUARTERS),
        ("season", _first_of(_FOUR_SEASONS, table.header), _FOUR_SEASONS),
    ]:
        if first and (dated := [i for i in range(first) if holds_years(table, i)]):
            header = ["year" if i == dated[-1] else name for i, name in enumerate(table.header)]
            return _lengthened(replace(table, header=header), first, part, times)
    across = _series_in_rows(table)
    return _read_across(table, across, wanted) if across else table


def stacked(table: Table, series: Iterable[RowSeries], with_ids: bool) -> Table:
    """The table with these series, one below the other, in the place of its columns."""
    columns: dict[str, list[str]] = defaultdict(list)
    lines: list[int] = []
    for id, line, values, times in series:
        files.check_length(table.name, len(lines) + len(values))
        if with_ids:
            columns["series"] += [id] * len(values)
        if times:
            columns["time"] += times
        columns["value"] += values
        lines += [line] * len(values)
    long = _with_columns(table, list(columns), list(columns.values()), lines)
    return replace(long, id="" if with_ids else id)


def warn_of_series_in_rows(table: Table, column: int) -> None:
    if (across := _series_in_rows(table)) and column in across.steps:
        table.notices.append(
            f"Each row looks like a series, and column {table.label(column)} then holds one value "
            f"of each. To read a row, leave out {spelled('column')} and say "
            f"{how_to_set('id', across.ids[0])}."
        )


def _series_in_rows(table: Table) -> _Across | None:
    """Rows are series if there are many columns of steps, with labels but no dates beside them."""
    steps = _steps(table.header)
    if len(steps) < FEWEST_ACROSS or not all(map(table.is_numeric, steps[: FEWEST_ACROSS // 2])):
        return None
    others = [i for i in range(len(table.columns)) if i not in steps and any(table.columns[i])]
    if any(is_date(table.columns[i][0]) or holds_years(table, i) for i in others[:2]):
        return None
    labelling = [i for i in others if is_id_name(table.header[i]) or not table.is_numeric(i)]
    for columns in [*([i] for i in labelling), labelling]:
        if columns and not table.repeats(columns):
            return _Across(steps, ["/".join(filter(None, cells)) for cells in table.rows(columns)])
    return None


def _steps(header: list[str]) -> range:
    """The longest run of columns, after the first, that are dated, numbered or have no names."""
    stems = ["date" if is_date(name) else form_of(name) for name in header[1:]]
    links = np.array([stem == following for stem, following in pairwise(stems)], bool)
    return max(
        (range(run.start + 1, run.stop + 2) for run in runs(links)), key=len, default=range(0)
    )


def _times_across(names: list[str]) -> list[str]:
    """The times in a header: dates, or numbers such as 202301. V1, V2, ... give none."""
    if is_date(names[0]):
        return names
    groups = [found for name in names if (found := re.findall(r"[0-9]{1,14}", name))]
    numbers = ["".join(digits) for digits in groups]  # X2023.01.31 is a date in digits.
    if len(set(map(len, numbers))) > 1:
        numbers = [digits[-1] for digits in groups]
    return numbers if any(int(a) + 1 != int(b) for a, b in pairwise(numbers)) else []


def _read_across(table: Table, across: _Across, wanted: object) -> Table:
    """The wanted series or all, each up to its last filled cell."""
    ids, first = across.ids, across.steps.start
    times = _times_across(table.header[first : across.steps.stop])
    advice = f" If time runs down the columns instead, choose one with {spelled('column')}."
    rows = chosen_ids(table.name, "the table", ids, wanted, advice)

    def series(row: int) -> RowSeries:
        values = [table.columns[i][row] for i in across.steps]
        while len(values) > 1 and is_missing(values[-1]):
            values.pop()
        return RowSeries(ids[row], table.lines[row], values, times[: len(values)])

    table.notices.append(f"Each row is read as a series, from column {table.label(first)} on.")
    return stacked(table, map(series, rows), with_ids=len(rows) > 1)


def _with_columns(
    table: Table, header: list[str], columns: list[list[str]], lines: list[int]
) -> Table:
    return replace(table, header=header, columns=columns, lines=lines, aliases=[], numbering=())


def _lengthened(table: Table, first: int, part: str, times: list[str]) -> Table:
    """A row for each of the `times`, whose columns start at `first`. Later columns are dropped."""
    table.notices.append(
        f"Columns {table.label(first)} to {table.label(first + len(times) - 1)} are read as the "
        f"{part}s of each row. {spelled('column')} would take one of them."
    )
    rows = zip(*table.columns[first : first + len(times)], strict=True)
    leading = [[cell for cell in cells for _ in times] for cells in table.columns[:first]]
    return _with_columns(
        table,
        header=[*table.header[:first], part, "value"],
        columns=[*leading, times * len(table.lines), [cell for row in rows for cell in row]],
        lines=[line for line in table.lines for _ in times],
    )


def _january(header: list[str]) -> int | None:
    """The first of twelve columns that are named or numbered as months, or are all there is."""
    names = [re.sub(r"^m?0?(?=\d)", "", name.casefold()) for name in header]
    for first in range(len(names) - len(_MONTHS) + 1):
        twelve = names[first : first + len(_MONTHS)]
        # February and November are spelled alike in most European languages.
        is_named = twelve[1].startswith(("feb", "fev", "fév")) and twelve[10].startswith("nov")
        if (
            is_named
            or twelve == [season.lower() for season in SEASONS]
            or (twelve == _MONTHS and "14" not in names)
        ):
            return first
    return 1 if len(names) == 1 + len(_MONTHS) and not any(names) else None


def _first_of(four: list[str], header: list[str]) -> int | None:
    names = [re.sub(r"^QTR ?", "Q", name.upper()) for name in header]
    return next((i for i in range(len(names)) if names[i : i + 4] == four), None)
