"""From a table to a forecast that was made elsewhere."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import ndtri

from santafe.data.reader.formats import read_table
from santafe.data.reader.ids import is_id_name
from santafe.data.reader.options import ReadOptions, reading_a_forecast
from santafe.data.reader.table import Table
from santafe.data.reader.wording import counted, some
from santafe.distributions.quantiles import Quantiles
from santafe.errors import InputError, require
from santafe.series import Array

_NAMES = ("origin", "step", "mean", "sd")
_QUANTILE = re.compile(r"q(-?\d*[.,]?\d+)")
_LEAST_SD = 1e-9  # Relative. Equal quantiles get it, since log scores divide by the sd.


class Submission(NamedTuple):
    arrays: dict[str, Array]  # Those of one seed, as `santafe.distributions.stored` names them.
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
        columns and ("mean" in map(str.casefold, table.header) or _levels(table)),
        f"{table.name}: forecasts for a collection need the columns id and mean, "
        "or id and quantiles such as q0.5. `santafe export` writes a template.",
    )
    parts = table.split_by(table.columns[columns[0]]).items()
    return {label: replace(part, name=f"{part.name}, series {label!r}") for label, part in parts}


def forecast_in(table: Table, origins: Array, horizon: int) -> Submission:
    levels = _levels(table)
    columns = _checked_columns(table, levels)
    require(
        len(table.lines) == len(origins) * horizon,
        f"{table.name} has {len(table.lines):,} rows, and the task needs "
        f"{len(origins) * horizon:,}: {horizon} steps from each of {len(origins)} origins. "
        "`santafe export` writes a template.",
    )
    rows = _in_order(table, columns, origins, horizon).reshape(len(origins), horizon)
    moments: list[str] = [name for name in ("mean", "sd") if name in columns]
    arrays = {name: columns[name][rows][None] for name in moments}
    what = " and ".join([f"{name}s" for name in arrays] + ["quantiles"] * bool(levels))
    summary = f"Read {what} for {counted(horizon, 'step')} from {counted(len(origins), 'origin')}."
    if levels:
        values = np.stack([columns[name][rows][None] for name in levels], axis=-1)
        arrays = _of_quantiles(np.array(list(levels.values())), values) | arrays
    if "mean" in map(str.casefold, table.header) or levels:
        names = [name for name in table.header if name and not is_id_name(name)]
        if unused := [name for name in names if name.casefold() not in [*_NAMES, *levels]]:
            summary += f" These columns are not scored: {some(unused)}."
    return Submission(arrays, " ".join([summary, *table.notices]))


def _of_quantiles(levels: Array, values: Array) -> dict[str, Array]:
    """The quantiles, with the mean and the sd that they imply. A lone median is a point."""
    if len(levels) == 1:
        return {"mean": values[..., 0], "median": values[..., 0]}
    is_point = np.ptp(values, axis=-1, keepdims=True) == 0
    values = values + is_point * _LEAST_SD * np.maximum(np.abs(values), 1) * ndtri(levels)
    distribution = Quantiles(levels, values)
    return {"mean": distribution.mean, "sd": distribution.sd, "levels": levels, "quantiles": values}


def _levels(table: Table) -> dict[str, float]:
    """The level of each column of quantiles, by its name and in rising order."""
    names = [name for name in map(str.casefold, table.header) if _QUANTILE.fullmatch(name)]
    levels: dict[str, float] = {}
    for level, name in sorted((float(name[1:].replace(",", ".")), name) for name in names):
        place = f"{table.name}, header, column {name}"
        require(0 < level < 1, f"{place}: a level lies between 0 and 1, as in q0.1 and q0.9.")
        require(level not in levels.values(), f"{place}: this level has two columns. Keep one.")
        require(
            len(names) > 1 or level == 0.5,
            f"{place}: one quantile is no forecast. Give two levels or more, or q0.5 alone.",
        )
        levels[name] = level
    return levels


def _checked_columns(table: Table, levels: dict[str, float]) -> dict[str, Array]:
    with reading_a_forecast():
        columns = {name: table.numbers(index) for name, index in _roles(table, levels).items()}
    # The template has these columns, and they may stay blank.
    for name in ("mean", "sd") if levels else ("sd",):
        if name in columns and np.isnan(columns[name]).all():
            del columns[name]
    for name, values in columns.items():
        if (row := _first(np.isnan(values))) is not None:
            raise InputError(f"{table.place(row)}: give the {name}.")
    if "sd" in columns and (row := _first(columns["sd"] <= 0)) is not None:
        sd = columns["sd"][row]
        raise InputError(f"{table.place(row)}: the sd is {sd:g}. It must be above 0.")
    for lower, upper in pairwise(levels):
        if (row := _first(columns[upper] < columns[lower])) is not None:
            raise InputError(
                f"{table.place(row)}: {upper} is {columns[upper][row]:g}, below {lower} at "
                f"{columns[lower][row]:g}. Quantiles must not cross, so sort each row's."
            )
    return columns


def _first(faulty: Array) -> int | None:
    return int(faulty.argmax()) if faulty.any() else None


def _table_in(path: Path, decimal: Literal[".", ","] | None) -> Table:
    with reading_a_forecast():
        return read_table(path, ReadOptions(decimal=decimal))


def _roles(table: Table, levels: dict[str, float]) -> dict[str, int]:
    """The index of each column that counts: mean, sd, quantiles, origin and step."""
    names = [name.casefold() for name in table.header]
    roles = {name: names.index(name) for name in [*_NAMES, *levels] if name in names}
    if "mean" in roles or levels:
        return roles
    rest = [i for i in range(len(names)) if i not in roles.values() and table.is_numeric(i)]
    if len(rest) > 1 and (np.diff(table.numbers(rest[0])) == 1).all():
        rest = rest[1:]  # It counts the rows.
    require(
        len(rest) == 1 or (len(rest) == 2 and not any(names[i] for i in rest)),
        f"{table.name}: cannot tell which column holds the forecast. "
        "Name the columns mean and, if you have them, sd, origin, step "
        "and quantiles such as q0.1.",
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
