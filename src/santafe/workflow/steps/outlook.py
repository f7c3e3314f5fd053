"""Refit the best method of a task to all of a user's data, and forecast beyond their end."""

import math
import sys
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import Reading
from santafe.data.reader.several import read_chosen_series
from santafe.data.reader.wording import some
from santafe.evaluation.method import Method
from santafe.evaluation.stored import Outlook, open_boards
from santafe.evaluation.task import Task
from santafe.processes.isolation import Interpreter, Outcome, each_isolated
from santafe.processes.parallel import in_parallel
from santafe.processes.tally import Tally
from santafe.report import forecast_output as output
from santafe.report.advice import advice_on, recommended
from santafe.specs import Figure
from santafe.storage import write_json, write_text

_LEVELS = 80.0, 95.0
_SERIES_SHOWN = 6
_ROWS_SHOWN = 200
_LARGEST_BATCH = 250  # Series. Each batch imports the method's libraries anew.


@dataclass(frozen=True)
class Settings:
    task: Task
    options: ReadOptions
    inputs: list[str | int]
    methods: dict[str, Method]
    time_limit: float


def run(
    settings: Settings,
    file: Path,
    board: Path,
    outlook: Path,
    table: Path,
    threads: int,
    log: Path | None,
) -> Outcome:
    (scored,) = open_boards([board]).values()
    content = Outlook(name=scored["name"], method="", advice={}, failures="", rows=[], figures=[])
    columns: output.Columns = {}
    if best := recommended(scored):
        name = best["method"]
        readings = read_chosen_series(file, settings.options, settings.inputs).by_id
        ends = _forecast_each(
            settings, settings.methods[name], list(readings.values()), threads, log
        )
        results = dict(zip(readings, ends, strict=True))
        made = {label: forecast for label, (_, forecast) in results.items() if forecast}
        by_id = {label: columns for label, (columns, _) in made.items()}
        failures = [f"{label} {end.reason}" for label, (end, _) in results.items() if end.reason]
        content |= {"method": name, "advice": advice_on(scored, best), "failures": some(failures)}
        if diverged := [
            f"{label}: {why}" if label else why for label, (_, why) in made.items() if why
        ]:
            content["advice"]["Is all of this forecast the model's?"] = f"No. {some(diverged)}"
        if by_id:
            columns = output.stacked(by_id) if settings.options.takes_all else by_id[""]
            shown = list(zip(*columns.values(), strict=True))[:_ROWS_SHOWN]
            content["rows"] = [dict(zip(columns, row, strict=True)) for row in shown]
            content["figures"] = [asdict(_figure(name, best["forecast"], readings, by_id))]
    write_text(table, output.as_csv(columns))
    write_json(outlook, content)
    return Outcome("failed" if content["failures"] else "ok")


def _forecast_each(
    settings: Settings, method: Method, readings: list[Reading], cores: int, log: Path | None
) -> list[tuple[Outcome, Any]]:
    """In batches, each of which has one child. A pretrained model is loaded only once."""
    works = [partial(_forecast, method, settings.task, reading) for reading in readings]
    limit, where = (
        method.recipe.time_limit or settings.time_limit,
        Interpreter(method.recipe.python),
    )
    size = len(works)
    if not method.traits.pretrained:
        size = min(math.ceil(size / cores), _LARGEST_BATCH)
    batches = [
        partial(each_isolated, works[start : start + size], limit, log, where)
        for start in range(0, len(works), size)
    ]
    ends, tally = [], Tally(len(works))
    for batch in in_parallel(batches, cores):
        ends += batch
        tally.done = len(ends)
        print(f"Series: {tally}.", file=sys.stderr, flush=True)
    return ends


def _forecast(method: Method, task: Task, reading: Reading) -> tuple[output.Columns, str]:
    """Its columns, and what the divergence guard did to it."""
    inputs = method.view_of(task).inputs
    model = method.fitted_to_all(reading.values, inputs, reading.seasons, task.horizon)
    prediction = model.protocol_.continuation(task.horizon)
    (mean,), (sd,) = prediction.forecast
    columns: output.Columns = {"step": range(1, task.horizon + 1)}
    if reading.timeline:
        columns |= output.time_column(reading.timeline, task.horizon)
    columns |= {"mean": mean.tolist(), "sd": sd.tolist()}
    columns |= output.interval_columns(prediction.distribution, _LEVELS)
    return columns, prediction.divergence()


def _figure(
    method: str, strategy: str, readings: dict[str, Reading], by_id: dict[str, output.Columns]
) -> Figure:
    panels = []
    for label, columns in list(by_id.items())[:_SERIES_SHOWN]:
        (panel,) = output.as_figure(readings[label], columns, method, strategy).panels
        panels.append(replace(panel, title=label[:40] or panel.title))
    caption = f"The forecast of {method} beyond the data, with its 95% band."
    if len(by_id) > _SERIES_SHOWN:
        caption += f" These are the first {_SERIES_SHOWN} series."
    return Figure("forecast", caption, panels, columns=2)
