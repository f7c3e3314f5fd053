"""From a file to one series in order of time, with its gaps marked and reported."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from santafe.calendars.timeline import Timeline
from santafe.data.reader.cells import SAMPLE
from santafe.data.reader.dates import is_clock, read_dates
from santafe.data.reader.files import managing_memory
from santafe.data.reader.formats import read_table
from santafe.data.reader.grid import on_grid
from santafe.data.reader.ids import chosen_series
from santafe.data.reader.numbers import has_currency_or_percent, is_quantity, mostly_numbers
from santafe.data.reader.numeric_times import without_yearly_totals
from santafe.data.reader.options import ReadOptions, how_to_set, second_table_notice
from santafe.data.reader.table import Table
from santafe.data.reader.time_columns import (
    TimeColumns,
    check_is_no_time,
    find_time_columns,
    read_times,
    report_unused_times,
)
from santafe.data.reader.values import values_of
from santafe.data.reader.wide import one_value_a_row, warn_of_series_in_rows
from santafe.data.reader.wording import counted, on_lines, some
from santafe.errors import require
from santafe.series import Array, runs


class Reading(NamedTuple):
    series: Array
    column: str
    notices: list[str]
    inputs: Array  # Shape (time, inputs).
    input_names: list[str]
    timeline: Timeline | None
    summary: str  # What was read, in one line.

    @property
    def values(self) -> Array:
        """The series and its inputs, shape (time, channels)."""
        return np.column_stack([self.series, self.inputs])

    @property
    def seasons(self) -> tuple[int, ...]:
        return self.timeline.calendar.seasons if self.timeline else ()


class Located(NamedTuple):
    """The rows of one series, and what their columns hold."""

    table: Table
    time: TimeColumns
    column: int
    inputs: list[int]


def read_series(path: Path, options: ReadOptions, inputs: Sequence[str | int] = ()) -> Reading:
    """A file's series, and the columns named in `inputs` at the same times."""
    with managing_memory(path):
        return series_in(read_table(path, options), options, inputs)


def series_in(table: Table, options: ReadOptions, inputs: Sequence[str | int] = ()) -> Reading:
    (only,) = locate_series(table, options, inputs)
    return reading_of(only, options)


def locate_series(
    table: Table, options: ReadOptions, inputs: Sequence[str | int] = ()
) -> list[Located]:
    """The rows and the columns of each series that the options ask for."""
    if options.column is None and not inputs and not table.rate:
        table = one_value_a_row(table, options.id)
    if not options.ignores_time:
        table = without_yearly_totals(table)
    named = [] if options.column is None else [_value_column(table, options.column)]
    input_columns = [table.find(wanted) for wanted in inputs]

    time = find_time_columns(table, options, named)
    parts, ids = chosen_series(table, time.parts.values(), named, input_columns, options)
    longest = max(parts, key=lambda part: len(part.lines))
    if not options.duplicates and (line := _start_of_second_table(longest, time, options)):
        table.notices.append(second_table_notice(line))
        first = table.with_rows(range(bisect_left(table.lines, line)))
        return locate_series(replace(first, headers_again=()), options, inputs)
    if longest is not table:  # With the other series gone, finer times may show.
        time = find_time_columns(longest, options, [*named, *ids])
    taken = [*time.columns, *ids, *input_columns]
    column = named[0] if named else _only_value_column(longest, taken)
    if not (time.parts or options.ignores_time):
        report_unused_times(longest, [column, *input_columns])
    require(
        column not in input_columns,
        f"{table.name}: column {table.label(column)} is what is forecast, so it is no input.",
    )
    return [Located(part, time, column, input_columns) for part in parts]


def reading_of(located: Located, options: ReadOptions, target: Array | None = None) -> Reading:
    """Read a located series. `target` is its column as numbers, if that has been read already."""
    table, time, column, input_columns = located
    times = read_times(table, time, options)
    if target is None:
        target = values_of(table, column, options)
    values = np.column_stack([target, *(values_of(table, i, options) for i in input_columns)])
    require(not np.isnan(values[:, 0]).all(), f"{table.name}: every value is missing.")
    values, lines, timeline = on_grid(table, times, values, options.duplicates)
    _report_missing(table, values, lines, input_columns)

    series = values[:, 0].copy()
    timeline = None if time.counts_rows else timeline
    names = list(map(table.title, input_columns))
    summary = _summary(table, column, series, timeline, names)
    return Reading(
        series, table.header[column], table.notices, values[:, 1:], names, timeline, summary
    )


def _start_of_second_table(table: Table, time: TimeColumns, options: ReadOptions) -> int | None:
    """The line of a repeated header, if the times above it come again below it."""
    if not (table.headers_again and time.parts):
        return None
    times = list(table.rows(time.parts.values()))
    if len(time.parts) == 1 and all(is_clock(cell) for (cell,) in times):
        # Past midnight, the same hours are those of a new day.
        times = read_dates(table, [cell for (cell,) in times], options.dates).local.tolist()
    starts = [bisect_left(table.lines, line) for line in table.headers_again]
    earlier, *pages = (set(times[a:b]) for a, b in pairwise([0, *starts, len(times)]))
    for line, page in zip(table.headers_again, pages, strict=True):
        if len(page & earlier) > max(min(len(page), len(earlier)) / 2, 2):
            return line
        earlier |= page
    return None


def _value_column(table: Table, wanted: str | int) -> int:
    column = table.find(wanted)
    check_is_no_time(table, column, wanted)
    warn_of_series_in_rows(table, column)
    if not any(table.columns[column]):
        numeric = [table.label(i) for i in table.filled() if table.is_numeric(i)]
        require(
            not numeric,
            f"{table.name}: column {table.label(column)} is empty, so every value is missing. "
            f"Empty columns count too. Those with numbers are {some(numeric)}.",
        )
    return column


def _only_value_column(table: Table, taken: list[int]) -> int:
    """The column of values, if the user names none and there is only one to choose."""
    free = [i for i in range(len(table.columns)) if i not in taken]
    found = [i for i in free if mostly_numbers(table.sample(i), is_quantity)]
    # An even sample may miss a column that is filled on every sixth row.
    found = found or [i for i in free if mostly_numbers(table.columns[i][-SAMPLE:], is_quantity)]
    numeric = [i for i in found if table.is_numeric(i)]
    plain = [i for i in numeric if not any(map(has_currency_or_percent, table.sample(i)))]
    plain = plain or numeric
    if len(found) > len(plain) == 1:
        table.notices.append(
            f"Column {table.label(plain[0])} is the only one of plain numbers. Those with a unit "
            f"or a bound can be chosen too, with {how_to_set('column', 'NAME')}."
        )
        return plain[0]
    require(
        found,
        f"{table.name} has times, but no column of values: they are all text or missing. "
        f"If the times are the values, name them with {how_to_set('column', 'NAME')}.",
    )
    require(
        len(found) == 1,
        f"{table.name} has {len(found)} columns of values: {some(list(map(table.label, found)))}. "
        f"Choose one by name or number with {how_to_set('column', 'NAME')}.",
    )
    return found[0]


def _report_missing(table: Table, values: Array, lines: Array, input_columns: list[int]) -> None:
    gaps = np.isnan(values[:, 0])
    if (where := lines[gaps & (lines > 0)]).size:
        table.notices.append(f"Values are missing on {on_lines(where)}. They are gaps.")
    for column, missing in zip(input_columns, np.isnan(values[:, 1:]).T, strict=True):
        about = f"input {table.label(column)}"
        require(not missing.all(), f"{table.name}: every value of {about} is missing.")
        if (where := lines[missing & ~gaps]).size:
            table.notices.append(
                f"Values of {about} are missing on {on_lines(where)}. The last known one stands in."
            )


def _summary(
    table: Table, column: int, series: Array, timeline: Timeline | None, inputs: list[str]
) -> str:
    """Such as "144 monthly values of Passengers, 1949-01 to 1960-12, no gaps"."""
    missing = np.isnan(series)
    frequency = timeline.calendar.frequency if timeline else ""
    is_adjective = frequency.endswith("ly")
    what = counted(int((~missing).sum()), f"{frequency} value" if is_adjective else "value")
    if table.header[column].lower() not in ("", "value"):
        what += f" of {table.header[column][:60]}"
    elif len(table.columns) > 1 and not table.header[column]:
        what += f" of {table.title(column)}"
    if table.id:
        what += f" for {table.id[:60]}"
    if inputs:
        what += f" with {some(inputs)}"
    parts = [what, "no times"]
    if timeline:
        parts[1] = " to ".join(timeline.as_text(timeline.stamps[np.array([0, -1])]))
        if not is_adjective:
            parts.append(frequency)
    gaps = f"{missing.sum():,} missing in {counted(len(runs(missing)), 'gap')}"
    return ", ".join([*parts, gaps if missing.any() else "no gaps"])
