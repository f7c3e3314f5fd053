"""Fit one method to each of some series of a collection, and forecast from their origins."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from santafe.data.collection import Collection
from santafe.evaluation.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.method import Method
from santafe.evaluation.series_tasks import SeriesTask, series_tasks
from santafe.evaluation.task import Task
from santafe.workflow.runner.isolation import Outcome, each_isolated
from santafe.workflow.runner.usage import cpu_seconds
from santafe.workflow.steps.forecast import forecasts_by


@dataclass(frozen=True)
class Settings:
    task: Task
    method: Method
    number: int  # It takes every `batches`-th series, from this one on.
    batches: int
    time_limit: float  # For each series.


def run(settings: Settings, data: Path, output: Path, log: Path | None) -> Outcome:
    collection = Collection.open(data)
    tasks = series_tasks(settings.task, collection).scored
    labels = list(tasks)[settings.number :: settings.batches]
    works = [partial(_forecast, settings.method, label, tasks[label]) for label in labels]
    forecasts = Forecasts.for_data(collection, seeds=settings.method.seeds)
    for label, (outcome, forecast) in zip(
        labels, each_isolated(works, settings.time_limit, log), strict=True
    ):
        if forecast is None:
            forecasts.failed[label] = Failure(outcome.reason, outcome.log)
        else:
            forecasts.finished[label] = forecast
    forecasts.cpu_seconds = cpu_seconds()
    forecasts.save(output)
    return Outcome(forecasts.job_status)


def _forecast(method: Method, label: str, series_task: SeriesTask) -> SeriesForecast:
    print(f"Series {label!r}", flush=True)
    dataset, task = series_task.dataset, method.view_of(series_task.task)
    models = method.fit_for(task).run(dataset.values, dataset.seasons)
    forecast = forecasts_by(models, task, dataset)
    if not forecast.has_median:
        return forecast
    return replace(forecast, arrays=forecast.arrays | {"median": forecast.median})
