"""One method's free runs on one task, and how they stand in a file."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

import numpy as np

from santafe.data.dataset import Dataset
from santafe.evaluation.forecasting import known_to
from santafe.evaluation.task import Task
from santafe.methods.core.forecaster import Forecaster
from santafe.processes.isolation import Outcome
from santafe.protocol.simulation import free_runs
from santafe.series import Array, spread_evenly, unbroken_length
from santafe.storage import read_arrays, read_facts, write_arrays

ORIGINS = 4
_AMPLE_HISTORY = 100  # Values in a row, which fill most methods' windows.


def run_origins(task: Task, series: Array, steps: int) -> Array:
    """Evenly spaced over the held-out values, with room for a real stretch if there is any."""
    end = task.end or len(series)
    origins = np.arange(task.train, end)
    known = unbroken_length(series)[origins - 1]
    origins = origins[known >= min(max(task.min_history, _AMPLE_HISTORY), known.max())]
    last = max(end - steps, (task.train + end) // 2, origins[0])
    return spread_evenly(origins[origins <= last], ORIGINS)


def one_phase(run: Array, last: float, rate: int) -> Array:
    """Every `rate`-th value after the `last` known one, and a spline through them for the rest.

    A model of every n-th value runs as n interleaved series. If it is chaotic they must drift
    apart, however good it is, and together they would look like jitter.
    """
    from scipy.interpolate import CubicSpline

    knots = np.append(last, run[rate - 1 :: rate])
    knots = knots[~np.isnan(knots)]  # It may have exploded.
    if rate == 1 or len(knots) < 2:
        return run
    spline = CubicSpline(rate * np.arange(len(knots)), knots, extrapolate=False)
    return spline(np.arange(1, len(run) + 1))


@dataclass
class Runs:
    outcome: Outcome
    values: Array = field(default_factory=lambda: np.empty((0, 0, 0)))  # (seeds, origins, steps)
    feeds_on: str = ""  # In words.

    @classmethod
    def of(
        cls,
        models: Sequence[Forecaster],
        seeds: Sequence[int],
        task: Task,
        dataset: Dataset,
        steps: int,
    ) -> Self:
        """`models` are one method's fits, a seed each."""
        origins = run_origins(task, dataset.series, steps)
        histories = known_to(models[0], dataset, origins).histories
        rate = models[0].protocol_.transformed.preprocessing.rate
        length = math.ceil(steps / rate) * rate
        by_seed = []
        for model, seed in zip(models, seeds, strict=True):
            runs, feeding = free_runs(
                model.protocol_, histories, length, np.random.default_rng(seed)
            )
            by_seed.append(
                [
                    one_phase(run, dataset.series[origin - 1], rate)[:steps]
                    for run, origin in zip(runs, origins, strict=True)
                ]
            )
        between = f"; one step in {rate}, joined by a spline" if rate > 1 else ""
        return cls(Outcome("ok"), np.array(by_seed), f"{feeding}{between}")

    def save(self, path: Path, origins: Array) -> None:
        facts = self.outcome._asdict() | {"feeds_on": self.feeds_on}
        write_arrays(path, facts, runs=self.values, origins=origins)

    @classmethod
    def open(cls, path: Path) -> Self:
        facts = read_facts(path)
        return cls(Outcome.of(facts), read_arrays(path)["runs"], facts["feeds_on"])
