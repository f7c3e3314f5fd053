"""Forecasts that were made elsewhere: in a user's file, or published with a data set."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import numpy as np

from santafe.data.built_in import BuiltIn
from santafe.data.collection import ONLY
from santafe.data.reader.forecast import forecast_in, read_forecast, tables_by_id
from santafe.errors import require
from santafe.evaluation.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.series_tasks import SeriesTask
from santafe.tables import spreadsheet_text


def add_file(
    forecasts: Forecasts,
    tasks: Mapping[str, SeriesTask],
    file: Path,
    decimal: Literal[".", ","] | None = None,
) -> str:
    """Add a file's forecasts, and say what was read.

    A series without rows counts as failed. A fault in the rows that there are is an error.
    """
    if forecasts.single:
        _, task, origins = tasks[ONLY]
        read = {ONLY: read_forecast(file, origins, task.horizon, decimal)}
    else:
        tables = tables_by_id(file, decimal)
        read = {
            label: forecast_in(table, origins, task.horizon)
            for label, (_, task, origins) in tasks.items()
            if (table := tables.get(label) or tables.get(spreadsheet_text(label)))
        }
    require(
        read,
        f"{file} has none of the task's ids, such as {next(iter(tasks))!r}. "
        "`santafe export` writes a template.",
    )
    for label, (_, _, origins) in tasks.items():
        if label in read:
            forecasts.finished[label] = SeriesForecast({"origins": origins} | read[label].arrays)
        else:
            forecasts.failed[label] = Failure(f"{file.name} has no rows for it.")
    return read[ONLY].summary if forecasts.single else f"Read forecasts of {len(read):,} series."


def add_published(
    forecasts: Forecasts, tasks: Mapping[str, SeriesTask], entry: BuiltIn, model: str, cache: Path
) -> None:
    assert entry.published
    forecasts.note = f"{model}, as stored by {entry.published.credit}"
    means = entry.published.read(model, *entry.paths(cache))
    for label, (_, task, origins) in tasks.items():
        mean = means[label][None, None, : task.horizon]
        if np.isfinite(mean).all():
            forecasts.finished[label] = SeriesForecast({"origins": origins, "mean": mean})
        else:
            forecasts.failed[label] = Failure("The stored forecast is not finite.")
