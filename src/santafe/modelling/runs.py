"""One method's free runs on one task, and how they stand in a file."""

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
        made = [
            free_runs(model.protocol_, histories, steps, np.random.default_rng(seed))
            for model, seed in zip(models, seeds, strict=True)
        ]
        runs, feedings = zip(*made, strict=True)
        return cls(Outcome("ok"), np.array(runs), str(feedings[0]))

    def save(self, path: Path, origins: Array) -> None:
        facts = self.outcome._asdict() | {"feeds_on": self.feeds_on}
        write_arrays(path, facts, runs=self.values, origins=origins)

    @classmethod
    def open(cls, path: Path) -> Self:
        facts = read_facts(path)
        return cls(Outcome.of(facts), read_arrays(path)["runs"], facts["feeds_on"])
