"""Take in forecasts that were made elsewhere: a user's file, or published ones."""

from dataclasses import dataclass, field
from pathlib import Path

from santafe.data.catalogue import CATALOGUE
from santafe.data.collection import Collection
from santafe.errors import InputError
from santafe.evaluation.forecasts import EXTERNAL, Failure, Forecasts
from santafe.evaluation.outside import add_file, add_published
from santafe.evaluation.series_tasks import series_tasks
from santafe.evaluation.task import Task
from santafe.processes.isolation import Outcome


@dataclass(frozen=True)
class Settings:
    task: Task
    published: str  # The model's name, if its forecasts come with the data set.
    cache: Path = field(compare=False)  # Where those are.


def run(
    settings: Settings, data: Path, file: list[Path], output: Path, log: Path | None
) -> Outcome:
    collection = Collection.open(data)
    tasks = series_tasks(settings.task, collection).scored
    forecasts = Forecasts.for_data(collection, strategy=EXTERNAL)
    try:
        if tasks and settings.published:
            entry = CATALOGUE[settings.task.dataset]
            add_published(forecasts, tasks, entry, settings.published, settings.cache)
        elif tasks:
            print(add_file(forecasts, tasks, file[0]))
    except InputError as error:
        print(error)
        forecasts.failed = dict.fromkeys(tasks, Failure(str(error), str(log or "")))
    forecasts.save(output)
    return Outcome(forecasts.job_status)
