"""A leaderboard in memory: the workflow's steps from fit to score, without its files."""

import os
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from santafe.api import load
from santafe.config.entries import require_known, unknown
from santafe.config.model import TaskEntry
from santafe.config.settings import Settings
from santafe.config.tasks import task_on
from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.errors import InputError, nearest, require
from santafe.evaluation import board_tables
from santafe.evaluation.entrants import Entrant
from santafe.evaluation.forecasting import add_each_series
from santafe.evaluation.forecasts import Forecasts
from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.method import Method
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.series_tasks import series_tasks
from santafe.evaluation.task import Task
from santafe.labels import warn
from santafe.methods.core.adapter import as_method
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.recipe import Recipe
from santafe.methods.core.threads import one_blas_thread
from santafe.model.parameters import Count, checked_value
from santafe.model.variants import checked_variant
from santafe.processes.isolation import Outcome
from santafe.protocol.backtest import split_point
from santafe.series import as_series

if TYPE_CHECKING:
    import pandas as pd

_KEYS = sorted(
    TaskEntry.model_fields.keys()
    - {"like", "dataset", "methods", "outlook", "published", "free_run"}
)


def evaluate(methods: Any, task: Any, *, seeds: int = 4, **keys: Any) -> "pd.DataFrame":
    """Enter methods in a task, and give its leaderboard. Nothing is written.

    The scores are those of the workflow. A method that raises an error gets a failed row, and a
    warning.

    Parameters
    ----------
    methods : list or dict
        Each is a built-in's name, a class or an unfitted instance: whatever `check_method` takes.
        The keys of a dict name the rows.
    task : str, array-like or dict
        A built-in task's name; or your own data, as `santafe.load` takes or returns them, or as an
        array; or a dict of a task's keys, with such data under "dataset".
    seeds : int, default=4
        How many times each random method runs.
    **keys
        The keys of a config's task, such as `train`, `horizons`, `stride`, `ids` and `ranked_by`.
        They change a built-in task. Your own data need `horizons`. By default the first three
        quarters of one series are learned, and all but the last horizon of each in a collection.

    Returns
    -------
    pandas.DataFrame
        A row for each method, the best first, with the columns of a task's table.

    Examples
    --------
    >>> import numpy as np
    >>> import santafe
    >>> from santafe.methods import AR
    >>> santafe.evaluate(["persistence", "ar"], "sunspots-1921")[["method", "nSSE"]].round(2)
            method  nSSE
    0           ar  0.13
    1  persistence  0.43
    >>> wave = np.sin(np.arange(200) / 3)
    >>> santafe.evaluate({"mine": AR(order=2), "mean": "mean"}, wave, horizons=[5]).method[0]
    'mine'
    """
    import pandas as pd

    settings = Settings(overrides={"seeds": checked_value("seeds", seeds, Count)})
    data, entry = _data_and_entry(settings, task, keys)
    posed = task_on(data, entry, [_channel(data.about, wanted) for wanted in entry.inputs])
    if entry.ranked_by:
        require_known("metric", entry.ranked_by, METRICS)
    entered = {
        label: _entered(settings, given, posed.dataset) for label, given in _labelled(methods)
    }
    with one_blas_thread():  # As in a job: other threads would add up in another order.
        forecasts = {label: _forecasts(each, posed, data) for label, (each, _) in entered.items()}
    entrants = {label: entrant for label, (_, entrant) in entered.items()}
    board = Leaderboard(posed, data, forecasts, METRICS, entry.ranked_by, entrants)
    facts = board_tables.facts_of(board)
    for label, about in facts.items():
        if about["reason"]:
            warn(f"{label} {'failed' if forecasts[label].failed else 'skipped'}: {about['reason']}")
    return pd.DataFrame(board_tables.leaderboard_rows(board, facts))


def _data_and_entry(
    settings: Settings, task: Any, keys: dict[str, Any]
) -> tuple[Collection, TaskEntry]:
    if isinstance(task, Mapping) and ("dataset" in task or "like" in task):
        source = "like" if "like" in task else "dataset"
        task, keys = task[source], {key: task[key] for key in task if key != source} | keys
    for key in keys:
        require(key in _KEYS, f"evaluate has no option {key!r}. {nearest(key, _KEYS)}")
    keys = {key: _plain(value) for key, value in keys.items()}
    if isinstance(task, str) and task in settings.task_names:
        keys = settings.task_entry(task).model_dump() | keys
        task = keys["dataset"]
    elif isinstance(task, str) and "horizons" not in keys and not Path(task).is_file():
        require(task in settings.dataset_names, unknown("task", task, settings.task_names))
    require("horizons" in keys, "Say how far to forecast, as in horizons=[1, 12].")
    data = _collection(settings, task, keys.get("inputs", []))
    entry = _checked_entry(keys | {"dataset": "series"})
    assert entry.horizons
    usual = split_point(data.about.series) if data.single else -max(entry.horizons)
    return data, entry.model_copy(
        update={"dataset": data.about.name, "train": entry.train or usual}
    )


def _plain(value: Any) -> Any:
    """Numpy's numbers and arrays, as a config would hold them."""
    if isinstance(value, list | tuple | range):
        return list(map(_plain, value))
    return value.tolist() if hasattr(value, "tolist") else value


def _checked_entry(keys: Mapping[str, Any]) -> TaskEntry:
    try:
        return TaskEntry.model_validate(keys)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(f"{fault['loc'][0]}: {fault['msg']}, not {fault['input']!r}.") from None


def _collection(settings: Settings, given: Any, inputs: Any) -> Collection:
    if isinstance(given, str) and given in settings.dataset_names:
        return settings.data.collection(given)
    if isinstance(given, str | os.PathLike) or hasattr(given, "iloc"):
        given = load(given, inputs=inputs)
    if isinstance(given, Dataset):
        return Collection.of_one(given)
    if not isinstance(given, Mapping):
        return Collection.of_one(Dataset("series", "series", as_series(given)[:, None]))
    require(given, "The collection is empty. Give at least one series.")
    members = {str(label): _collection(settings, given[label], inputs).about for label in given}
    first = next(iter(members.values()))
    return Collection(replace(first, values=first.values[:0], clean=None), members)


def _channel(dataset: Dataset, wanted: str | int) -> int:
    if isinstance(wanted, int) and 2 <= wanted <= len(dataset.channels):
        return wanted - 1
    require_known("further channel", wanted, dataset.channels[1:])
    return dataset.channels.index(str(wanted), 1)


def _labelled(methods: Any) -> list[tuple[str, Any]]:
    """An instance goes by its class's name, with a number from the second on."""
    if isinstance(methods, Mapping):
        pairs = [(str(label), given) for label, given in methods.items()]
    else:
        pairs, seen = [], Counter[str]()
        for given in methods if isinstance(methods, list | tuple) else [methods]:
            kind = given if isinstance(given, type) else type(given)
            name = given if isinstance(given, str) else kind.__name__
            seen[name] += 1
            pairs.append((name if seen[name] == 1 else f"{name} {seen[name]}", given))
    require(pairs, "Give at least one method.")
    return pairs


@dataclass(frozen=True)
class _Given(Recipe):
    """A method that stands in memory, where no import path need lead to it."""

    method: Any = None

    def build(self) -> Forecaster:
        return checked_variant(self.method)


def _entered(settings: Settings, given: Any, dataset: str) -> tuple[Method, Entrant]:
    if isinstance(given, str) and (given in settings.method_entries or "." not in given):
        return settings.method(given), settings.entrants(given, dataset)[given]
    if isinstance(given, str):
        method = settings.method_or_class(given)
    else:
        built = as_method(given, {})
        seed = {"seed": built.get_params().get("seed") or 0}
        method = Method.of(_Given("", seed, method=built), settings.config.seeds)
    return method, Entrant(method.traits.pretrained, dataset in method.trained_on)


def _forecasts(method: Method, task: Task, data: Collection) -> Forecasts:
    forecasts = Forecasts.for_data(data, seeds=method.seeds)
    if data.single:
        forecasts.strategy = method.traits.strategy
        forecasts.learned_from = task.train - method.first_learned(task.train)
    add_each_series(forecasts, method, series_tasks(task, data).scored, _attempt)
    return forecasts


def _attempt(work: Callable[[], Any], labels: list[str]) -> tuple[Outcome, Any]:
    try:
        return Outcome("ok"), work()
    except Exception as error:
        return Outcome.of_error(error), None
