"""From a table to a forecast that was made elsewhere."""

from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from santafe.data.reader.formats import read_table
from santafe.data.reader.ids import is_id_name
from santafe.data.reader.options import ReadOptions, reading_a_forecast
from santafe.data.reader.table import Table
from santafe.data.reader.wording import counted
from santafe.errors import InputError, require
from santafe.series import Array

_NAMES = ("origin", "step", "mean", "sd")


class Submission(NamedTuple):
    mean: Array  # Shape (origins, horizon).
    sd: Array | None
    summary: str  # What was read, in one line.


def read_forecast(
    path: Path, origins: Array, horizon: int, decimal: Literal[".", ","] | None = None
) -> Submission:
    return forecast_in(_table_in(path, decimal), origins, horizon)


def tables_by_id(path: Path, decimal: Literal[".", ","] | None = None) -> dict[str, Table]:
    """The rows of each series in a file of forecasts for a collection."""
    table = _table_in(path, decimal)
    columns = [i for i, name in enumerate(table.header) if is_id_name(name)]
    require(
        columns and "mean" in map(str.casefold, table.header),
        f"{table.name}: forecasts for a collection need the columns id and mean. "
        "`santafe export` writes a template.",
    )
    parts = table.split_by(table.columns[columns[0]])
    return {key: replace(own, name=f"{own.name}, series {key!r}") for key, own in parts.items()}


def forecast_in(table: Table, origins: Array, horizon: int) -> Submission:
    with reading_a_forecast():
        columns = {name: table.numbers(index) for name, index in _roles(table).items()}
    if "sd" in columns and np.isnan(columns["sd"]).all():
        del columns["sd"]
    for name, values in columns.items():
        if np.isnan(values).any():
            raise InputError(f"{table.place(int(np.isnan(values).argmax()))}: give the {name}.")
    if "sd" in columns and (columns["sd"] <= 0).any():
        row = int((columns["sd"] <= 0).argmax())
        raise InputError(
            f"{table.place(row)}: the sd is {columns['sd'][row]:g}. It must be above 0."
        )
    require(
        len(table.lines) == len(origins) * horizon,
        f"{table.name} has {len(table.lines):,} rows, and the task needs "
        f"{len(origins) * horizon:,}: {horizon} steps from each of {len(origins)} origins. "
        "`santafe export` writes a template.",
    )
    rows = _in_order(table, columns, origins, horizon).reshape(len(origins), horizon)
    sd = columns["sd"][rows] if "sd" in columns else None
    what = "means" if sd is None else "means and sds"
    summary = f"Read {what} for {counted(horizon, 'step')} from {counted(len(origins), 'origin')}."
    return Submission(columns["mean"][rows], sd, " ".join([summary, *table.notices]))


def _table_in(path: Path, decimal: Literal[".", ","] | None) -> Table:
    with reading_a_forecast():
        return read_table(path, ReadOptions(decimal=decimal))


def _roles(table: Table) -> dict[str, int]:
    """The index of the mean's column, and of those for sd, origin and step if there are any."""
    names = [name.casefold() for name in table.header]
    roles = {name: names.index(name) for name in _NAMES if name in names}
    if "mean" in roles:
        return roles
    rest = [i for i in range(len(names)) if i not in roles.values() and table.is_numeric(i)]
    if len(rest) > 1 and (np.diff(table.numbers(rest[0])) == 1).all():
        rest = rest[1:]  # It counts the rows.
    require(
        len(rest) == 1 or (len(rest) == 2 and not any(names[i] for i in rest)),
        f"{table.name}: cannot tell which column holds the forecast. "
        "Name the columns mean and, if you have them, sd, origin and step.",
    )
    return dict(zip(("mean", "sd"), rest, strict=False)) | roles


def _in_order(table: Table, columns: dict[str, Array], origins: Array, horizon: int) -> Array:
    """The row of each origin and step. Without those columns, rows run step by step."""
    count = np.arange(len(table.lines))
    origin = columns.get("origin", origins[count // horizon])
    step = columns.get("step", count % horizon + 1)
    rows = {pair: row for row, pair in enumerate(zip(origin, step, strict=True))}
    try:
        return np.array([rows[o, s] for o in origins.tolist() for s in range(1, horizon + 1)])
    except KeyError as absent:
        raise InputError(
            f"{table.name} has no row for (origin, step) = {absent}. An origin is the number of "
            "values before the forecast, and steps count from 1. "
            "`santafe export` writes a template."
        ) from None
