"""Values that are written with more than a number: <1, 20.5C or 1:05:30."""

import re

import numpy as np

from santafe.data.reader.dates import DURATION, seconds_of
from santafe.data.reader.numbers import BOUND, UNIT_AFTER, is_missing, is_quantity
from santafe.data.reader.options import how_to_set
from santafe.data.reader.table import Table
from santafe.data.reader.wording import on_lines
from santafe.errors import InputError
from santafe.series import Array

_WITHOUT_UNIT = re.compile(r"0|-9{2,}(\.[09]*)?")  # Nothing, and a code for a gap.


def quantities_of(table: Table, column: int) -> Array:
    """A column's numbers, with a notice for whatever else had to be read."""
    cells = table.columns[column]
    present = [cell for cell in table.sample(column) if not is_missing(cell)]
    if present and all(map(DURATION.fullmatch, present)):
        table.notices.append(f"The durations in {table.title(column)} are read as seconds.")
        cells = [repr(seconds_of(cell)) if DURATION.fullmatch(cell) else cell for cell in cells]
        return table.with_cells(cells, ".").numbers(0)
    if 2 * sum(map(_has_unit, present)) > len(present):
        cells = _without_unit(table, column)
    text = "".join(cells)
    if not any(mark in text for mark in "<>≤≥"):
        return table.with_cells(cells, table.decimal).numbers(0)

    bounded = np.array([bool(BOUND.match(cell)) and is_quantity(cell) for cell in cells])
    bare = [
        BOUND.sub("", cell) if bound else cell for cell, bound in zip(cells, bounded, strict=True)
    ]
    values = table.with_cells(bare, table.decimal).numbers(0)
    is_below = bounded & np.array([cell.startswith(("<", "≤")) for cell in cells])
    values[is_below & (values > 0)] /= 2  # As is usual below a limit of detection.
    for rows in map(np.flatnonzero, (is_below, bounded & ~is_below)):
        if rows.size:
            example = table.columns[column][rows[0]]
            table.notices.append(
                f"{table.title(column)} gives only a bound on "
                f"{on_lines(np.asarray(table.lines)[rows])}: {example} is read as "
                f"{values[rows[0]]:g}. To make it a gap, say {how_to_set('missing', example)}."
            )
    return values


def _has_unit(cell: str) -> bool:
    return bool(UNIT_AFTER.search(cell)) and is_quantity(cell)


def _without_unit(table: Table, column: int) -> list[str]:
    """All must have the same, since 900mV is no more than 1V."""
    cells = table.columns[column]
    units = {
        row: found[0].strip() if (found := UNIT_AFTER.search(cell)) else ""
        for row, cell in enumerate(cells)
        if is_quantity(cell) and not _WITHOUT_UNIT.fullmatch(cell)
    }
    unit = next(filter(None, units.values()))
    if others := [row for row, other in units.items() if other != unit]:
        raise InputError(
            f"{table.place(others[0])}: {cells[others[0]][:40]!r} lacks the unit {unit} that "
            "others in its column have. Write them all in one unit."
        )
    table.notices.append(
        f"The {unit} after each number of {table.title(column)} is taken for a unit."
    )
    return [UNIT_AFTER.sub("", cell) if row in units else cell for row, cell in enumerate(cells)]
