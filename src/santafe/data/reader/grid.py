"""From rows with times to one row for each step, in order of time."""

from typing import NamedTuple

import numpy as np

from santafe.calendars.clocks import Times
from santafe.calendars.closures import Opening
from santafe.calendars.holidays import common_holidays_among
from santafe.calendars.spacing import Spacing, spacing_of
from santafe.calendars.steps import DAY, Even, median_step
from santafe.calendars.timeline import Timeline
from santafe.data.reader import files
from santafe.data.reader.options import advice_on_lines, how_to_set, spelled
from santafe.data.reader.table import Table
from santafe.data.reader.wording import on_lines, some
from santafe.errors import InputError, require
from santafe.series import Array

_FEWEST_VALUES = 4  # It takes so many to show that the values have a slower step than the rows.
_FEW_UNEVEN = 0.05
_ENDS_EARLY = "The newest values are missing, so the series ends before them."


class Grid(NamedTuple):
    values: Array  # Shape (steps, channels), with NaN at the steps that have no row.
    lines: Array  # 0 at those steps.
    timeline: Timeline | None = None


def on_grid(table: Table, times: Times | None, values: Array, duplicates: str | None) -> Grid:
    """One row for each step, from the series' first value to its last."""
    if times is None:
        return _trimmed(table, _without_times(table, values))
    return _trimmed(table, _with_times(table, times, values, duplicates))


def _with_times(table: Table, times: Times, values: Array, duplicates: str | None) -> Grid:
    steps = np.diff(times.elapsed).astype(float)
    if (steps < 0).any():
        how = "newest first" if (steps <= 0).all() else "out of order"
        table.notices.append(f"The rows are {how}, so they were put in order of time.")
    order = np.argsort(times.elapsed, kind="stable")
    if not duplicates and (is_empty := np.isnan(values).all(axis=1)).any():
        # An empty row is no duplicate of a row with a value.
        order = order[~(is_empty & np.isin(times.elapsed, times.elapsed[~is_empty]))[order]]
    values, lines = values[order], np.array(table.lines)[order]
    _, firsts, counts = np.unique(times.elapsed[order], return_index=True, return_counts=True)
    if (counts > 1).any():
        if not duplicates:
            raise _repeated_time(table, lines, firsts, counts)
        values, lines = _merged(values, firsts, counts, duplicates), lines[firsts]
    if len(firsts) < 2:
        return Grid(values, lines)

    times = times.take(order[firsts])
    spacing = spacing_of(times)
    kept = ~_not_gaps(table, times, spacing, np.isnan(values[:, 0]), lines)
    if 1 < kept.sum() < len(kept):
        times, values, lines = times.take(kept), values[kept], lines[kept]
        spacing = spacing_of(times)
    _report(table, times, spacing, lines)
    rows = np.append(0, spacing.steps.cumsum()).astype(int)
    grid = Grid(
        values=np.full((rows[-1] + 1, values.shape[1]), np.nan),
        lines=np.zeros(rows[-1] + 1, int),
        timeline=Timeline.spanning(times, spacing),
    )
    grid.values[rows], grid.lines[rows] = values, lines
    return grid


def _without_times(table: Table, values: Array) -> Grid:
    """The rows as they stand, or every n-th if the others are all empty."""
    rows = np.flatnonzero(~np.isnan(values[:, 0]))
    every = int(np.gcd.reduce(np.diff(rows))) if _FEWEST_VALUES <= len(rows) < len(values) else 1
    if every == 1 or median_step(np.diff(rows)) != every:
        return Grid(values, np.array(table.lines))
    table.notices.append(f"Only one row in {every} has a value, so the series takes those rows.")
    kept = slice(rows[0] % every, None, every)
    return Grid(values[kept], np.array(table.lines[kept]))


def _trimmed(table: Table, grid: Grid) -> Grid:
    present = np.flatnonzero(~np.isnan(grid.values[:, 0]))
    require(present.size, f"{table.name}: every value is missing once duplicates are merged.")
    if present[0]:
        table.notices.append("The oldest values are missing, so the series starts after them.")
    if present[-1] < len(grid.values) - 1:
        table.notices.append(_ENDS_EARLY)
        later = slice(present[-1] + 1, None)
        if (ahead := grid.lines[later][np.isfinite(grid.values[later, 1:]).any(axis=1)]).size:
            table.notices.append(
                f"The inputs on {on_lines(ahead)} lie beyond the last value. Future inputs are "
                "not used: a forecast sees only those up to its origin."
            )
    kept = slice(present[0], present[-1] + 1)
    return Grid(grid.values[kept], grid.lines[kept], grid.timeline and grid.timeline[kept])


def _repeated_time(table: Table, lines: Array, firsts: Array, counts: Array) -> InputError:
    """Advise merging if few times repeat. If most do, an id or a finer time was missed."""
    twin = firsts[np.argmax(counts > 1)]
    fault = f"{table.name}: lines {lines[twin]} and {lines[twin + 1]} have the same time."
    merge = how_to_set("duplicates", "mean", "first", "last")
    no_times = spelled("time", "none")
    if np.mean(counts > 1) <= 0.5:
        return InputError(
            f"{fault} Say which counts with {merge}, or ignore the times with {no_times}."
        )
    return InputError(
        f"{fault} Most times come {int(np.median(counts))} times or so, so the file may hold "
        f"several series, or finer times than were found. Take one series with {spelled('id')}, "
        f"name a finer column with {spelled('time')}, or take the rows as they stand with "
        f"{no_times}. To make one value of all that share a time, use the option `duplicates`."
        f"{advice_on_lines()}"
    )


def _merged(values: Array, firsts: Array, counts: Array, rule: str) -> Array:
    """One value for each group of rows with the same time. The groups start at `firsts`."""
    if rule == "mean":
        sums = np.add.reduceat(np.nan_to_num(values), firsts)
        present = np.add.reduceat(~np.isnan(values), firsts, dtype=int)
        return sums / np.where(present > 0, present, np.nan)
    return values[firsts if rule == "first" else firsts + counts - 1]


def _not_gaps(table: Table, times: Times, spacing: Spacing, is_empty: Array, lines: Array) -> Array:
    """Which empty rows to drop, because the series has no step at their time."""
    if not is_empty.any():
        return is_empty
    if slower := _slower_spacing(times, is_empty):
        table.notices.append(
            f"The values have a slower step than the rows: {slower.calendar.frequency}. "
            "The empty rows between them are no gaps."
        )
        filled = times.elapsed[~is_empty]
        if times.elapsed[-1] - filled[-1] > 1.1 * median_step(np.diff(filled)):
            table.notices.append(_ENDS_EARLY)
        return is_empty

    # A logger writes a row for an event too, whenever it happens.
    is_short = spacing.uneven & (spacing.exact < 1)
    between = is_empty & (np.append(is_short, False) | np.append(False, is_short))
    if between.any():
        table.notices.append(
            f"Skipped {on_lines(lines[between])}, with no value and a time between the steps."
        )
    return between | _on_holidays(times, spacing, is_empty)


def _slower_spacing(times: Times, is_empty: Array) -> Spacing | None:
    """The spacing of the rows with a value, if it is regular and slower than that of all rows."""
    filled = times.take(~is_empty)
    if len(filled.local) < _FEWEST_VALUES:
        return None
    steps = np.diff(filled.elapsed)
    if median_step(steps) < 1.5 * median_step(np.diff(times.elapsed)):
        return None
    spacing = spacing_of(filled)
    is_regular = spacing.uneven.mean() <= _FEW_UNEVEN and median_step(spacing.steps) == 1
    # Closures could explain values in pairs, or scattered ones, with a step that is no slower.
    has_few_short_steps = np.mean(steps < 0.7 * median_step(steps)) <= _FEW_UNEVEN
    return spacing if is_regular and has_few_short_steps else None


def _on_holidays(times: Times, spacing: Spacing, is_empty: Array) -> Array:
    """Some publishers list every weekday, and leave the holidays' values empty."""
    if not (isinstance(spacing.calendar, Opening) and spacing.calendar.step == DAY):
        return np.zeros(len(is_empty), bool)
    days = times.local.astype("datetime64[D]")
    return np.isin(days, common_holidays_among(days, is_empty))


def _report(table: Table, times: Times, spacing: Spacing, lines: Array) -> None:
    steps = spacing.steps
    require(
        steps.sum() < files.MAX_ROWS,
        f"{table.name}: the times jump so far between lines {lines[steps.argmax()]} and "
        f"{lines[steps.argmax() + 1]} that the series would pass {files.MAX_ROWS:,} steps. "
        f"Correct them, or ignore the times with {spelled('time', 'none')}.{advice_on_lines()}",
    )
    if isinstance(spacing.calendar, Opening):
        *others, last = spacing.calendar.closures
        closures = f"{', '.join(others)} and {last}" if others else last
        table.notices.append(f"The rows leave out {closures}. Those are closures, not gaps.")
    if times.offsets is not None and not times.zone:
        changes = np.flatnonzero(np.diff(times.offsets)) + 1
        where = some([str(line) for line in lines[changes]])
        table.notices.append(f"The clocks change before line {where}. That is no gap.")
    if spacing.uneven.any():
        table.notices.append(
            f"The times are unevenly spaced, first at line {lines[spacing.uneven.argmax() + 1]}. "
            "Each row was given the nearest whole step, and future times are approximate."
        )
    elif isinstance(spacing.calendar, Even) and _drifts(spacing):
        table.notices.append(
            "The times are unevenly spaced, and drift from the usual step. Each row was given "
            "the nearest whole step, and future times are approximate."
        )
    if (holes := np.flatnonzero(steps > 1)).size:
        between = some([f"{lines[i]} and {lines[i + 1]}" for i in holes[:20]], len(holes))
        table.notices.append(f"Times are missing between lines {between}. They are gaps.")


def _drifts(spacing: Spacing) -> bool:
    """Whether small errors in the steps add up, as for values taken twice a month."""
    errors = spacing.exact - spacing.steps
    return bool(np.abs(errors).max() > 0.05 and abs(errors.sum()) > 0.5)
