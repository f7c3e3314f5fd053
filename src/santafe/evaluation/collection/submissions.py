"""A file of forecasts for a collection."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from santafe.data.reader.forecast import forecast_in, tables_by_id
from santafe.errors import require
from santafe.evaluation.collection.contests import Contest
from santafe.evaluation.collection.forecasts import Failure, Forecasts, SeriesForecast
from santafe.tables import spreadsheet_text


def submitted(
    file: Path, contests: Mapping[str, Contest], decimal: Literal[".", ","] | None = None
) -> Forecasts:
    """A series without rows counts as failed. A fault in the rows that there are is an error."""
    tables = tables_by_id(file, decimal)
    forecasts = Forecasts()
    for label, (_, task, origins) in contests.items():
        if table := tables.get(label) or tables.get(spreadsheet_text(label)):
            mean, sd, _ = forecast_in(table, origins, task.horizon)
            forecasts.finished[label] = SeriesForecast(mean[None], None if sd is None else sd[None])
        else:
            forecasts.failed[label] = Failure(f"{file.name} has no rows for it.")
    require(
        forecasts.finished,
        f"{file} has none of the task's ids, such as {next(iter(contests))!r}. "
        "`santafe export` writes a template.",
    )
    return forecasts
