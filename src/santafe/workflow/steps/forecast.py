"""Forecast from all of a task's origins with one fitted method."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from santafe.data.collection import ONLY
from santafe.data.dataset import Dataset
from santafe.evaluation.forecasting import forecasts_by
from santafe.evaluation.forecasts import Forecasts, SeriesForecast
from santafe.evaluation.task import Task
from santafe.methods.core.recipe import make_importable
from santafe.processes.isolation import Interpreter, Outcome, isolated
from santafe.processes.usage import cpu_seconds
from santafe.storage import read_facts
from santafe.workflow.steps.fit import load_models


@dataclass(frozen=True)
class Settings:
    task: Task
    fit: str
    folder: str = field(compare=False)  # Where a user's modules are.
    seeds: list[int]
    learned_from: int
    strategy: str
    time_limit: float
    python: str | None


def run(
    settings: Settings, data: Path, fit: Path, output: Path, threads: int, log: Path | None
) -> Outcome:
    fitted = read_facts(fit)
    outcome, made = Outcome.of(fitted), None
    if outcome.status == "ok":
        work, where = partial(_forecast, settings, data, fit), Interpreter(settings.python, threads)
        outcome, made = isolated(work, settings.time_limit, log, where)
    forecasts = Forecasts(
        single=True,
        seeds=settings.seeds,
        strategy=settings.strategy,
        learned_from=settings.learned_from,
        used_inputs=bool(settings.task.inputs),
        cpu_seconds=fitted["cpu_seconds"] + cpu_seconds(),
        fit_mb=fit.stat().st_size / 1e6,
    )
    forecasts.add(ONLY, outcome, made)
    forecasts.save(output)
    return outcome


def _forecast(settings: Settings, data: Path, fit: Path) -> SeriesForecast:
    make_importable(settings.folder)
    dataset = Dataset.open(data)  # First, since a user's class may change the working folder.
    return forecasts_by(load_models(fit), settings.task, dataset)
