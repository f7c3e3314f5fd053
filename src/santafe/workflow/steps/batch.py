"""Fit one method to each of some series of a collection, and forecast from their origins."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from santafe.data.collection import Collection
from santafe.evaluation.forecasting import add_each_series
from santafe.evaluation.forecasts import Forecasts
from santafe.evaluation.method import Method
from santafe.evaluation.series_tasks import series_tasks
from santafe.evaluation.task import Task
from santafe.processes.isolation import Interpreter, Outcome, child_kept, isolated
from santafe.processes.usage import cpu_seconds


@dataclass(frozen=True)
class Settings:
    task: Task
    method: Method
    number: int  # It takes every `batches`-th series, from this one on.
    batches: int
    time_limit: float  # For each series.


def run(settings: Settings, data: Path, output: Path, threads: int, log: Path | None) -> Outcome:
    collection, method = Collection.open(data), settings.method
    everything = series_tasks(settings.task, collection).scored
    tasks = dict(list(everything.items())[settings.number :: settings.batches])
    where = Interpreter(method.recipe.python, threads)

    def attempt(work: Callable[[], Any], labels: list[str]) -> tuple[Outcome, Any]:
        print("Series", *map(repr, labels), flush=True)
        return isolated(work, len(labels) * settings.time_limit, log, where)

    forecasts = Forecasts.for_data(collection, seeds=method.seeds)
    with child_kept():
        add_each_series(forecasts, method, tasks, attempt)
    for forecast in forecasts.finished.values():
        if forecast.has_median:  # It is slow to find, and scoring has only one core.
            forecast.arrays["median"] = forecast.median
    forecasts.cpu_seconds = cpu_seconds()
    forecasts.save(output)
    return Outcome(forecasts.job_status)
