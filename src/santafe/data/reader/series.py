"""From a file to one series in order of time, with its gaps marked and reported."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from santafe.calendars.timeline import Timeline
from santafe.data.reader.cells import SAMPLE
from santafe.data.reader.clock import (
    Clock,
    check_is_no_time,
    find_clock,
    read_times,
    report_unused_times,
)
from santafe.data.reader.codes import values_of
from santafe.data.reader.counts import without_yearly_totals
from santafe.data.reader.dates import is_clock, read_dates
from santafe.data.reader.files import holding_cells_of
from santafe.data.reader.formats import read_table
from santafe.data.reader.grid import Grid, on_grid, without_times
from santafe.data.reader.ids import chosen_series
from santafe.data.reader.lines import second_table_notice
from santafe.data.reader.numbers import has_unit, is_quantity, mostly_numbers
from santafe.data.reader.options import ReadOptions, how_to_set
from santafe.data.reader.table import Table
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
    clock: Clock
    column: int
    inputs: list[int]


def read_series(path: Path, options: ReadOptions, inputs: Sequence[str | int] = ()) -> Reading:
    """A file's series, and the columns named in `inputs` at the same times."""
    with holding_cells_of(path):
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
    further = [table.find(wanted) for wanted in inputs]

    clock = find_clock(table, options, named)
    parts, ids = chosen_series(table, clock.parts.values(), named, further, options)
    longest = max(parts, key=lambda part: len(part.lines))
    if not options.duplicates and (line := _start_of_second_table(longest, clock, options)):
        table.notices.append(second_table_notice(line))
        first = table.with_rows(range(bisect_left(table.lines, line)))
        return locate_series(replace(first, headers_again=()), options, inputs)
    if longest is not table:  # The times of one series may show what those of all did not.
        clock = find_clock(longest, options, [*named, *ids])
    column = named[0] if named else _only_value_column(longest, [*clock.columns, *ids, *further])
    if not (clock.parts or options.ignores_time):
        report_unused_times(longest, [column, *further])
    require(
        column not in further,
        f"{table.name}: column {table.label(column)} is what is forecast, so it is no input.",
    )
    return [Located(part, clock, column, further) for part in parts]


def reading_of(located: Located, options: ReadOptions, target: Array | None = None) -> Reading:
    """`target` is the series' column as numbers, if it has been read already."""
    table, clock, column, further = located
    times = read_times(table, clock, options)
    if target is None:
        target = values_of(table, column, options)
    values = np.column_stack([target, *(values_of(table, own, options) for own in further)])
    require(not np.isnan(values[:, 0]).all(), f"{table.name}: every value is missing.")
    if times is None:
        grid = without_times(table, values)
    else:
        grid = on_grid(table, times, values, options.duplicates)
    values, lines, timeline = _trimmed(table, grid)
    _report_missing(table, values, lines, further)

    series = values[:, 0].copy()
    timeline = None if clock.counts_rows else timeline
    names = list(map(table.title, further))
    summary = _summary(table, column, series, timeline, names)
    return Reading(
        series, table.header[column], table.notices, values[:, 1:], names, timeline, summary
    )


def _start_of_second_table(table: Table, clock: Clock, options: ReadOptions) -> int | None:
    """The line of a repeated header, if the times go over the same ground again below it."""
    if not (table.headers_again and clock.parts):
        return None
    times = list(zip(*(table.columns[i] for i in clock.parts.values()), strict=True))
    if len(clock.parts) == 1 and all(is_clock(time) for (time,) in times):
        # Past midnight, the same hours are those of a new day.
        local = read_dates(table, [time for (time,) in times], options.dates).local
        times = list(zip(local.tolist(), strict=True))
    earlier: set[tuple[str, ...]] = set()
    starts = [bisect_left(table.lines, line) for line in table.headers_again]
    for line, before, start, stop in zip(
        table.headers_again, [0, *starts], starts, [*starts[1:], None], strict=False
    ):
        earlier.update(times[before:start])
        page = set(times[start:stop])
        if len(page & earlier) > max(min(len(page), len(earlier)) / 2, 2):
            return line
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


def _only_value_column(table: Table, not_values: list[int]) -> int:
    free = [i for i in range(len(table.columns)) if i not in not_values]
    found = [i for i in free if table.holds_values(i)]
    # An even sample may miss a column that is filled on every sixth row.
    found = found or [i for i in free if mostly_numbers(table.columns[i][-SAMPLE:], is_quantity)]
    numeric = [i for i in found if table.is_numeric(i)]
    plain = [i for i in numeric if not any(map(has_unit, table.sample(i)))]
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


def _trimmed(table: Table, grid: Grid) -> Grid:
    """From the first value to the last."""
    present = np.flatnonzero(~np.isnan(grid.values[:, 0]))
    require(present.size, f"{table.name}: every value is missing once duplicates are merged.")
    if present[0]:
        table.notices.append("The oldest values are missing, so the series starts after them.")
    if present[-1] < len(grid.values) - 1:
        table.notices.append("The newest values are missing, so the series ends before them.")
        later = slice(present[-1] + 1, None)
        if (ahead := grid.lines[later][np.isfinite(grid.values[later, 1:]).any(axis=1)]).size:
            table.notices.append(
                f"The inputs on {on_lines(ahead)} lie beyond the last value. Future inputs are "
                "not used: a forecast sees only those up to its origin."
            )
    kept = slice(present[0], present[-1] + 1)
    return Grid(grid.values[kept], grid.lines[kept], grid.timeline and grid.timeline[kept])


def _report_missing(table: Table, values: Array, lines: Array, further: list[int]) -> None:
    gaps = np.isnan(values[:, 0])
    if (where := lines[gaps & (lines > 0)]).size:
        table.notices.append(f"Values are missing on {on_lines(where)}. They are gaps.")
    for column, missing in zip(further, np.isnan(values[:, 1:]).T, strict=True):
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
    pace = timeline.calendar.pace if timeline else ""
    is_adjective = pace.endswith("ly")
    what = counted(int((~missing).sum()), f"{pace} value" if is_adjective else "value")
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
            parts.append(pace)
    gaps = f"{missing.sum():,} missing in {counted(len(runs(missing)), 'gap')}"
    return ", ".join([*parts, gaps if missing.any() else "no gaps"])
