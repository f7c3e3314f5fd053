"""A task on a collection, as one small contest for each series."""

from typing import NamedTuple

import numpy as np

from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.data.reader.wording import some
from santafe.errors import InputError, require
from santafe.evaluation.task import Task
from santafe.series import Array, longest_run


class Contest(NamedTuple):
    dataset: Dataset
    task: Task  # With positions counted from this series' start.
    origins: Array


class Contests(NamedTuple):
    """Both are keyed by the series' ids."""

    held: dict[str, Contest]
    left_out: dict[str, str]  # Why no method can be scored on it.

    def notice(self) -> str:
        if not self.left_out:
            return ""
        label, reason = next(iter(self.left_out.items()))
        return f"Left out for all methods: {some(list(self.left_out))}. {label}: {reason}"


def contests_of(task: Task, collection: Collection) -> Contests:
    contests = Contests({}, {})
    for label, dataset in collection.members.items():
        try:
            contests.held[label] = _contest(task, dataset)
        except InputError as error:
            contests.left_out[label] = str(error)
    return contests


def _contest(task: Task, dataset: Dataset) -> Contest:
    series = dataset.series
    own = task.on_length(len(series))
    origins = own.origins(series)
    require(
        np.nansum(np.abs(np.diff(series[: own.train]))) > 0,
        "its training values never change, so its errors have no scale.",
    )
    require(
        longest_run(series[: own.train]) >= own.min_history,
        f"its training part has no {own.min_history} values in a row.",
    )
    return Contest(dataset, own, origins)
