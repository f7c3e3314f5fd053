"""From a config's task entry to a task, checked against its data."""

from santafe.config.datasets import Datasets
from santafe.config.entries import Entries, require_known
from santafe.data.catalogue import CATALOGUE
from santafe.data.collection import ONLY
from santafe.errors import InputError, require
from santafe.evaluation.series_tasks import SeriesTask, series_tasks
from santafe.evaluation.task import Task
from santafe.evaluation.truth import Truth


def resolved_task(entries: Entries, data: Datasets, name: str) -> Task:
    require_known("task", name, entries.task_names)
    with entries.at("tasks", name):
        entry = entries.task_entry(name)
        if not (entry.dataset and entry.train and entry.horizons):
            raise InputError("give dataset, train and horizons.")
        require_known("data set", entry.dataset, entries.dataset_names)
    with entries.at("tasks", name, "inputs"):
        inputs = sorted({data.channel(entry.dataset, wanted) for wanted in entry.inputs})
    horizons = sorted(set(entry.horizons))
    task = Task(
        dataset=entry.dataset,
        train=entry.train,
        horizons=horizons,
        stride=entry.stride or horizons[-1],
        start=entry.start or entry.train,
        end=entry.end,
        min_history=entry.min_history,
        variance=entry.variance if isinstance(entry.variance, str) else list(entry.variance),
        inputs=inputs,
    )
    outline = data.outline(task.dataset)
    with entries.at("tasks", name):
        tasks = series_tasks(task, outline)
        require(tasks.scored, f"no series can be scored. {tasks.notice()}")
        if outline.single:
            task = tasks.scored[ONLY].task
            Truth.of(tasks.scored[ONLY]).variances(horizons[:1])  # It may have none to divide by.
    if entry.published:
        with entries.at("tasks", name, "published"):
            _require_published_protocol(entries, next(iter(tasks.scored.values())))
    return task


def _require_published_protocol(entries: Entries, series_task: SeriesTask) -> None:
    _, task, origins = series_task
    offers = {name: entry.published for name, entry in CATALOGUE.items() if entry.published}
    require(
        task.dataset in offers and task.dataset not in entries.config.datasets,
        f"only {' and '.join(offers)} come with forecasts. Leave this out.",
    )
    published = offers[task.dataset]
    require(
        [task.train] == origins.tolist() == [published.train] and task.horizon <= published.horizon,
        f"those forecasts have one origin. Give train: {published.train}, and a longest horizon "
        f"of {published.horizon}.",
    )
