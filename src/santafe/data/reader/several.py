"""From a file to every series in it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from santafe.data.reader.dates import order_in
from santafe.data.reader.files import managing_memory
from santafe.data.reader.formats import read_table
from santafe.data.reader.numbers import decimal_mark
from santafe.data.reader.options import ALL, ReadOptions, spelled
from santafe.data.reader.series import Located, Reading, locate_series, read_series, reading_of
from santafe.data.reader.table import Table
from santafe.data.reader.values import values_of
from santafe.data.reader.wording import some
from santafe.errors import require

_FEWEST_VALUES = 3
_MOST_NOTICES = 10


class Readings(NamedTuple):
    by_id: dict[str, Reading]  # A file without ids has one, under an empty id.
    notices: list[str]
    summary: str


def read_chosen_series(path: Path, options: ReadOptions, inputs: Sequence[str | int]) -> Readings:
    """Every series if the options ask for all. Otherwise one, under an empty id."""
    if options.takes_all:
        return read_every_series(path, options, inputs)
    reading = read_series(path, options, inputs)
    return Readings({"": reading}, reading.notices, reading.summary)


def read_every_series(
    path: Path, options: ReadOptions, inputs: Sequence[str | int] = ()
) -> Readings:
    options = replace(options, id=ALL)
    with managing_memory(path):
        return every_series_in(read_table(path, options), options, inputs)


def every_series_in(
    table: Table, options: ReadOptions, inputs: Sequence[str | int] = ()
) -> Readings:
    found = locate_series(table, options, inputs)
    if len(found) == 1:
        only = reading_of(found[0], options)
        return Readings({found[0].table.id: only}, only.notices, only.summary)

    options = _settled_for_all(table, found, options)
    by_id = {}
    for series in found:
        target = values_of(series.table, series.column, options)
        if np.isfinite(target).sum() >= _FEWEST_VALUES:
            by_id[series.table.id] = reading_of(series, options, target)
    require(by_id, f"{table.name}: no series has {_FEWEST_VALUES} values. Is the id column right?")
    notices = list(table.notices)
    if empty := [series.table.id for series in found if series.table.id not in by_id]:
        notices.append(f"Left out, with fewer than {_FEWEST_VALUES} values: {some(empty)}.")
    each = [f"{label}: {notice}" for label, reading in by_id.items() for notice in reading.notices]
    notices += each[:_MOST_NOTICES]
    if len(each) > _MOST_NOTICES:
        more = len(each) - _MOST_NOTICES
        notices.append(
            f"{more:,} more notices are not shown. With {spelled('id')}, a series shows its own."
        )
    return Readings(by_id, notices, _summary(by_id))


def _settled_for_all(table: Table, found: list[Located], options: ReadOptions) -> ReadOptions:
    """One series may show the order of day and month, or the decimal mark, for all the others."""

    def cells_in(column: int) -> list[str]:
        return [cell for series in found for cell in series.table.columns[column]]

    values = cells_in(found[0].column)
    if not table.decimal and any("," in cell for cell in values):
        lines = [line for series in found for line in series.table.lines]
        mark = decimal_mark(values, replace(table, lines=lines).place, table.delimiter)
        for series in found:
            series.table.decimal = mark
    if options.dates or "date" not in found[0].time.parts:
        return options
    return replace(options, dates=order_in(cells_in(found[0].time.parts["date"])))


def _summary(by_id: dict[str, Reading]) -> str:
    """Such as "3 series of 24 to 36 steps; the first has 24 monthly values for north, ..."."""
    lengths = sorted(len(reading.series) for reading in by_id.values())
    steps = " to ".join(dict.fromkeys(f"{length:,}" for length in (lengths[0], lengths[-1])))
    first = next(iter(by_id.values()))
    return f"{len(by_id):,} series of {steps} steps; the first has {first.summary}"
