"""A task as it applies to each series of its data set."""

from typing import NamedTuple

import numpy as np

from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.data.reader.wording import some
from santafe.errors import InputError, require
from santafe.evaluation.task import Task
from santafe.series import Array, longest_run


class SeriesTask(NamedTuple):
    dataset: Dataset
    task: Task  # With positions counted from this series' start.
    origins: Array


class SeriesTasks(NamedTuple):
    """Both are keyed by the series' ids."""

    scored: dict[str, SeriesTask]
    left_out: dict[str, str]  # Why no method can be scored on it.

    def notice(self) -> str:
        if not self.left_out:
            return ""
        label, reason = next(iter(self.left_out.items()))
        return f"Left out for all methods: {some(list(self.left_out))}. {label}: {reason}"


def series_tasks(task: Task, collection: Collection) -> SeriesTasks:
    """A series that does not fit the task is left out. If it is the only one, that is an error."""
    tasks = SeriesTasks({}, {})
    for label, dataset in collection.members.items():
        if task.ids and label not in task.ids:
            continue
        try:
            settled = task.on_length(len(dataset.series))
            origins = settled.origins(dataset.series)
            if not collection.single:
                _require_comparable(dataset.series[: settled.train], task.min_history)
            tasks.scored[label] = SeriesTask(dataset, settled, origins)
        except InputError as error:
            if collection.single:
                raise
            tasks.left_out[label] = str(error)
    return tasks


def _require_comparable(training: Array, min_history: int) -> None:
    require(
        np.nansum(np.abs(np.diff(training))) > 0,
        "its training values never change, so its errors have no scale.",
    )
    require(
        longest_run(training) >= min_history,
        f"its training part has no {min_history} values in a row.",
    )
