"""Fit one method to each of some series of a collection, and forecast from their origins."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from santafe.data.collection import Collection
from santafe.evaluation.collection.contests import Contest, contests_of
from santafe.evaluation.collection.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.method import Method
from santafe.evaluation.mixtures import unpacked
from santafe.evaluation.task import Task
from santafe.methods.core.distribution import median_of
from santafe.steps.forecast import forecasts_by
from santafe.steps.isolation import Outcome, each_isolated
from santafe.steps.usage import cpu_seconds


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
    mixture = made.arrays.get("mixture")
    median = None if mixture is None else median_of(unpacked(mixture, mean, sd))
    return SeriesForecast(mean, sd, median, made.strategy, made.chosen, made.ran_away)
