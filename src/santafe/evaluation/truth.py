"""The values that forecasts are scored against, and the scales that the metrics divide by."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from santafe.errors import require
from santafe.evaluation.series_tasks import SeriesTask
from santafe.series import Array, futures_from, sd_of


@dataclass(eq=False)
class Truth:
    values: Array  # Shape (origins, steps).
    training: Array
    step: float | None = None  # Of the quantisation.
    variance: Literal["all", "window"] | float | Array = "all"  # What nSSE divides by.
    season: int | None = None

    @classmethod
    def of(cls, series_task: SeriesTask) -> "Truth":
        dataset, task, origins = series_task
        series = dataset.truth
        values = futures_from(series, origins, task.horizon)
        truth = cls(values, series[: task.train], dataset.step, season=dataset.season)
        if isinstance(task.variance, str):
            truth.variance = "window" if task.variance == "window" else "all"
        else:
            truth.variance = float(np.nanvar(series[task.variance[0] - 1 : task.variance[1]]))
        return truth

    @cached_property
    def training_sd(self) -> float:
        return sd_of(self.training)

    def naive_error(self, lag: int) -> float:
        """The training part's mean absolute change across so many steps. 0 if there is none."""
        changes = np.abs(self.training[lag:] - self.training[:-lag])
        known = changes[~np.isnan(changes)]
        return float(known.mean()) if known.size and self.training_sd else 0.0

    def variances(self, horizons: Sequence[int]) -> Array:
        """What nSSE divides by. It broadcasts with the shape (horizons, seeds, origins)."""
        if isinstance(self.variance, str):
            axis = 1 if self.variance == "window" else None
            scored = [self.values[:, :horizon] for horizon in horizons]
            each = [np.where(np.ptp(part, axis) > 0, part.var(axis), 0) for part in scored]
            variances = np.reshape(each, (len(horizons), 1, -1))
        else:
            variances = np.asarray(self.variance)
        # One value, or a flat stretch, has no variance. The training part's stands in.
        require(
            self.training_sd or variances.all(),
            "nSSE divides by a variance, but neither the scored values nor the training values "
            "vary. Give values that do.",
        )
        return np.where(variances > 0, variances, self.training_sd**2)
