"""Take in forecasts for a collection that were made elsewhere: a user's, or published ones."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from santafe.data.collection import Collection
from santafe.data.gilpin import COLLECTIONS, CREDIT
from santafe.errors import InputError
from santafe.evaluation.collection.contests import contests_of
from santafe.evaluation.collection.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.collection.submissions import submitted
from santafe.evaluation.task import Task
from santafe.workflow.runner.isolation import Outcome
from santafe.workflow.steps.batch import outcome_of


@dataclass(frozen=True)
class Settings:
    task: Task
    published: str  # The model's name, if its forecasts come with the data set.
    cache: Path | None = field(compare=False)  # Where those are.


def run(
    settings: Settings, data: Path, file: list[Path], output: Path, log: Path | None
) -> Outcome:
    collection = Collection.open(data)
    contests = contests_of(settings.task, collection).held
    try:
        if not contests:
            forecasts = Forecasts()
        elif settings.cache:
            forecasts = _published(settings.task, settings.published, settings.cache)
        else:
            forecasts = submitted(file[0], contests)
    except InputError as error:
        print(error)
        forecasts = Forecasts(failed=dict.fromkeys(contests, Failure(str(error), str(log or ""))))
    forecasts.save(output)
    return outcome_of(forecasts, collection)


def _published(task: Task, model: str, cache: Path) -> Forecasts:
    forecasts = Forecasts(note=f"{model}, as stored by {CREDIT}")
    for label, path in COLLECTIONS[task.dataset].forecasts(model, cache).items():
        mean = path[None, None, : task.horizon]
        if np.isfinite(mean).all():
            forecasts.finished[label] = SeriesForecast(mean)
        else:
            forecasts.failed[label] = Failure("The stored forecast is not finite.")
    return forecasts
