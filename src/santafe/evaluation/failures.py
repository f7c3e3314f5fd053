"""The score of a method on a series where it failed: the worst there is, so failing never helps.

That is the worst of the other methods, the last value and the training part's mean.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from santafe.evaluation.forecasts import SeriesForecast
from santafe.evaluation.metrics.base import Metric, penalty
from santafe.evaluation.series_tasks import SeriesTask
from santafe.series import Array


def fill_with_worst(name: str, metric: Metric, table: Sequence[dict[str, Array]]) -> None:
    """Put the worst score of each series and horizon in the place of each NaN.

    If nobody has a score on such a series, the method that failed there loses the metric too.
    """
    if scored := [losses for losses in table if name in losses]:
        scores = np.array([losses[name].mean(axis=1, keepdims=True) for losses in scored])
        penalties = np.where(np.isnan(scores), -np.inf, penalty(metric.better, scores))
        (worst,) = np.take_along_axis(scores, penalties.argmax(axis=0, keepdims=True), axis=0)
        for losses in scored:
            losses[name] = np.where(np.isnan(losses[name]), worst, losses[name])
            if np.isnan(losses[name]).any():
                del losses[name]


def naive_forecasts(tasks: Mapping[str, SeriesTask]) -> list[dict[str, SeriesForecast]]:
    return [{label: make(task) for label, task in tasks.items()} for make in (_last_value, _mean)]


def _last_value(series_task: SeriesTask) -> SeriesForecast:
    """With the sd of a random walk."""
    dataset, task, origins = series_task
    variance = np.nanmean(np.diff(dataset.series[: task.train]) ** 2)
    sd = np.sqrt(variance * np.arange(1, task.horizon + 1))
    return _gaussian(series_task, dataset.series[origins - 1, None], sd)


def _mean(series_task: SeriesTask) -> SeriesForecast:
    training = series_task.dataset.series[: series_task.task.train]
    return _gaussian(series_task, np.nanmean(training), np.nanstd(training))


def _gaussian(series_task: SeriesTask, mean: ArrayLike, sd: ArrayLike) -> SeriesForecast:
    shape = 1, len(series_task.origins), series_task.task.horizon
    return SeriesForecast({"mean": np.full(shape, mean), "sd": np.full(shape, sd)})
