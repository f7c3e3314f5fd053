"""From a config's task entry to a task, checked against its data."""

import numpy as np

from santafe.config.datasets import Datasets
from santafe.config.entries import Entries, require_known
from santafe.data import gilpin
from santafe.errors import InputError, require
from santafe.evaluation.collection.contests import contests_of
from santafe.evaluation.metrics import Scorer
from santafe.evaluation.task import Task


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
    if entry.published:
        with entries.at("tasks", name, "published"):
            _require_published_protocol(entries, task)
    if data.is_collection(task.dataset):
        contests = contests_of(task, data.collection_outline(task.dataset))
        with entries.at("tasks", name):
            require(contests.held, f"no series can be scored. {contests.notice()}")
        return task
    series = data.outline(task.dataset)
    with entries.at("tasks", name):
        require(not entry.ranked_by, "ranked_by is for a collection. Leave it out.")
        task = task.on_length(len(series))
        task.origins(series)
        if task.dataset in entries.config.datasets:
            Scorer.of_task(task, data.dataset(task.dataset)).divisor(horizons[0])
    return task


def _require_published_protocol(entries: Entries, task: Task) -> None:
    require(
        task.dataset in gilpin.COLLECTIONS and task.dataset not in entries.config.datasets,
        f"only {' and '.join(gilpin.COLLECTIONS)} come with forecasts. Leave this out.",
    )
    sampling = gilpin.COLLECTIONS[task.dataset]
    own = task.on_length(sampling.length)
    origins = own.origins(np.zeros(sampling.length)).tolist()
    require(
        [own.train] == origins == [sampling.train] and task.horizon <= sampling.horizon,
        f"those forecasts have one origin. Give train: {sampling.train}, and a longest horizon "
        f"of {sampling.horizon}.",
    )
