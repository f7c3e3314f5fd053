"""Let one fitted method run free, from a few origins and for each seed."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from santafe.data.dataset import Dataset
from santafe.evaluation.task import Task
from santafe.methods.core.recipe import make_importable
from santafe.modelling.runs import Runs, run_origins
from santafe.processes.isolation import Interpreter, Outcome, isolated
from santafe.storage import read_facts
from santafe.workflow.steps.fit import load_models


@dataclass(frozen=True)
class Settings:
    task: Task
    steps: int
    folder: str = field(compare=False)  # Where a user's modules are.
    seeds: list[int]
    time_limit: float
    python: str | None


def run(
    settings: Settings, data: Path, fit: Path, output: Path, threads: int, log: Path | None
) -> Outcome:
    outcome, runs, origins = Outcome.of(read_facts(fit)), None, np.zeros(0, int)
    if outcome.status == "ok":
        origins = run_origins(settings.task, Dataset.open(data).series, settings.steps)
        work, where = partial(_runs, settings, data, fit), Interpreter(settings.python, threads)
        outcome, runs = isolated(work, settings.time_limit, log, where)
    (runs or Runs(outcome)).save(output, origins)
    return outcome


def _runs(settings: Settings, data: Path, fit: Path) -> Runs:
    make_importable(settings.folder)
    dataset = Dataset.open(data)  # First, since a user's class may change the working folder.
    return Runs.of(load_models(fit), settings.seeds, settings.task, dataset, settings.steps)
