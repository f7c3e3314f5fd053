"""From a table to one series in order of time, with its gaps marked and reported."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from santafe.data.reader.cells import MAX_ROWS
from santafe.data.reader.options import ReadOptions, how_to_set
from santafe.data.reader.table import Table, read_table
from santafe.data.reader.times import find_clock
from santafe.errors import InputError, require
from santafe.series import Array, runs


class Reading(NamedTuple):
    series: Array
    column: str
    notices: list[str]
    inputs: Array  # Shape (time, inputs).
    input_names: list[str]


def read_series(path: Path, options: ReadOptions, inputs: Sequence[str | int] = ()) -> Reading:
    """A file's series, and the columns named in `inputs` at the same times."""
    table = read_table(path, options.decimal)
    column = None if options.column is None else table.find(options.column)
    further = [table.find(wanted) for wanted in inputs]
    clock = find_clock(table, options, column)
    if column is None:
        column = _only_value_column(table, [*clock.columns, *further])
    require(
        column not in further,
        f"{table.name}: column {table.label(column)} is what is forecast, so it is no input.",
    )
    values = np.column_stack([table.numbers(own) for own in [column, *further]])
    lines = np.array(table.lines)
    _report_missing(table, values, lines, further)
    if clock.ticks is not None and len(values) > 1:
        values = _on_grid(table, clock.ticks, values, lines, options)
    present = np.flatnonzero(~np.isnan(values[:, 0]))
    require(present.size, f"{table.name}: every value is missing once duplicates are merged.")
    if present[-1] < len(values) - 1:
        table.notices.append("The newest values are missing, so the series ends before them.")
    values = values[present[0] : present[-1] + 1]
    names = [table.header[own] or f"column {own + 1}" for own in further]
    return Reading(values[:, 0].copy(), table.header[column], table.notices, values[:, 1:], names)


def _report_missing(table: Table, values: Array, lines: Array, further: list[int]) -> None:
    gaps = np.isnan(values[:, 0])
    require(not gaps.all(), f"{table.name}: every value is missing.")
    if gaps.any():
        table.notices.append(f"Values are missing on line {_spans(lines, gaps)}. They are gaps.")
    for column, missing in zip(further, np.isnan(values[:, 1:]).T, strict=True):
        about = f"input {table.label(column)}"
        require(not missing.all(), f"{table.name}: every value of {about} is missing.")
        if (missing & ~gaps).any():
            table.notices.append(
                f"Values of {about} are missing on line {_spans(lines, missing & ~gaps)}. "
                "The last known one stands in."
            )


def _only_value_column(table: Table, not_values: list[int]) -> int:
    found = [i for i in range(len(table.columns)) if i not in not_values and table.is_numeric(i)]
    require(
        found,
        f"{table.name} has times, but no column of values: they are all text or missing. "
        f"If the times are the values, name them with {how_to_set('column', 'NAME')}.",
    )
    require(
        len(found) == 1,
        f"{table.name} has {len(found)} columns of values: {_some(list(map(table.label, found)))}. "
        f"Choose one by name or number with {how_to_set('column', 'NAME')}.",
    )
    return found[0]


def _on_grid(
    table: Table, ticks: Array, values: Array, lines: Array, options: ReadOptions
) -> Array:
    """The values in order of time, one for each step, with NaN for the steps that have no row."""
    steps = np.diff(ticks)
    if (steps < 0).any():
        how = "newest first" if (steps <= 0).all() else "out of order"
        table.notices.append(f"The rows are {how}, so they were put in order of time.")
    order = np.argsort(ticks, kind="stable")
    ticks, values, lines = ticks[order], values[order], lines[order]
    ticks, firsts, counts = np.unique(ticks, return_index=True, return_counts=True)
    if (counts > 1).any():
        twin = firsts[np.argmax(counts > 1)]
        if not options.duplicates:
            raise InputError(
                f"{table.name}: lines {lines[twin]} and {lines[twin + 1]} have the same time. "
                f"Say which counts with {how_to_set('duplicates', 'mean', 'first', 'last')}, "
                "or ignore the times with --time none."
            )
        values = _merged(values, firsts, counts, options.duplicates)
        lines = lines[firsts]
    if len(ticks) < 2:
        return values
    return _with_gaps(table, ticks, values, lines)


def _merged(values: Array, firsts: Array, counts: Array, rule: str) -> Array:
    """One value for each group of rows with the same time. The groups start at `firsts`."""
    if rule == "mean":
        sums = np.add.reduceat(np.nan_to_num(values), firsts)
        present = np.add.reduceat(~np.isnan(values), firsts, dtype=int)
        return sums / np.where(present > 0, present, np.nan)
    if rule == "first":
        return values[firsts]
    return values[firsts + counts - 1]


def _with_gaps(table: Table, ticks: Array, values: Array, lines: Array) -> Array:
    """Values at rising times, spread over a grid whose step is the usual one between them."""
    usual = np.quantile(np.diff(ticks), 0.5, method="lower")
    steps = np.diff(ticks) / usual
    whole = np.maximum(steps.round(), 1)
    if (uneven := np.flatnonzero(np.abs(steps - whole) > 0.25)).size:
        table.notices.append(
            f"The times are unevenly spaced, first at line {lines[uneven[0] + 1]}. "
            "Each row was given the nearest whole step."
        )
    holes = [f"{lines[i]} and {lines[i + 1]}" for i in np.flatnonzero(whole > 1)]
    require(
        whole.sum() < MAX_ROWS,
        f"{table.name}: the times jump so far between lines {lines[whole.argmax()]} and "
        f"{lines[whole.argmax() + 1]} that the series would pass {MAX_ROWS:,} steps. "
        "Correct them, or ignore the times with --time none.",
    )
    if holes:
        table.notices.append(
            f"Times are missing between lines {_some(holes)}. They are gaps; "
            "--time none would close them."
        )
    series = np.full((int(whole.sum()) + 1, values.shape[1]), np.nan)
    series[np.append(0, whole.cumsum()).astype(int)] = values
    return series


def _spans(lines: Array, mask: Array) -> str:
    return _some([_span(lines[run]) for run in runs(mask)])


def _span(lines: Array) -> str:
    return str(lines[0]) if len(lines) == 1 else f"{lines[0]}-{lines[-1]}"


def _some(items: list[str], most: int = 12) -> str:
    text = ", ".join(items[:most])
    if len(items) > most:
        text += f" and {len(items) - most} more"
    return text
