"""From a config's task entry to a task, checked against its data."""

from collections.abc import Iterable

from santafe.config.datasets import Datasets
from santafe.config.entries import Entries, require_known
from santafe.config.model import TaskEntry
from santafe.data.catalogue import CATALOGUE
from santafe.data.collection import ONLY, Collection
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
        inputs = [data.channel(entry.dataset, wanted) for wanted in entry.inputs]
    outline = data.outline(entry.dataset)
    with entries.at("tasks", name):
        task = task_on(outline, entry, inputs)
    if entry.published:
        with entries.at("tasks", name, "published"):
            first, *_ = series_tasks(task, outline).scored.values()
            _require_published_protocol(entries, first)
    return task


def task_on(data: Collection, entry: TaskEntry, inputs: Iterable[int]) -> Task:
    assert entry.dataset and entry.train and entry.horizons
    require(not (entry.ids and data.single), "`ids` is for a collection, and this is one series.")
    for label in entry.ids:
        require_known("series", label, data.members)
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
        inputs=sorted(set(inputs)),
        ids=sorted(set(entry.ids)),
    )
    tasks = series_tasks(task, data)
    require(tasks.scored, f"no series can be scored. {tasks.notice()}")
    if not data.single:
        return task
    Truth.of(tasks.scored[ONLY]).variances(horizons[:1])  # It may have none to divide by.
    return tasks.scored[ONLY].task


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
