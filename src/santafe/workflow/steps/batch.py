"""Fit one method to each of some series of a collection, and forecast from their origins."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from santafe.data.collection import Collection
from santafe.distributions.stored import from_arrays
from santafe.evaluation.collection.contests import Contest, contests_of
from santafe.evaluation.collection.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.method import Method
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
    contests = contests_of(settings.task, collection).held
    labels = list(contests)[settings.number :: settings.batches]
    works = [partial(_forecast, settings.method, label, contests[label]) for label in labels]
    forecasts = Forecasts()
    for label, (outcome, forecast) in zip(
        labels, each_isolated(works, settings.time_limit, log), strict=True
    ):
        if forecast is None:
            forecasts.failed[label] = Failure(outcome.reason, outcome.log)
        else:
            forecasts.finished[label] = forecast
    forecasts.cpu_seconds = cpu_seconds()
    forecasts.save(output)
    return outcome_of(forecasts, collection)


def outcome_of(forecasts: Forecasts, collection: Collection) -> Outcome:
    """One failed series marks the job, so that --retry-failed finds it."""
    if collection.about.skipped:
        return Outcome("skipped", collection.about.skipped)
    return Outcome("failed" if forecasts.failed else "ok")


def _forecast(method: Method, label: str, contest: Contest) -> SeriesForecast:
    print(f"Series {label!r}", flush=True)
    dataset, task = contest.dataset, method.view_of(contest.task)
    models = method.fit_for(task).run(dataset.values, dataset.seasons)
    made = forecasts_by(models, task, dataset)
    mean, sd = made.arrays["mean"], made.arrays["sd"]
    distribution = from_arrays(made.arrays)
    assert distribution
    median = distribution.quantiles(0.5) if "mixture" in made.arrays else None
    return SeriesForecast(mean, sd, median, made.strategy, made.chosen, made.ran_away)
