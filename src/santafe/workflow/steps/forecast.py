"""Forecast from all of a task's origins with one fitted method."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from santafe.data.collection import ONLY
from santafe.data.dataset import Dataset
from santafe.distributions.stored import as_arrays
from santafe.evaluation.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.task import Task
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.recipe import make_importable
from santafe.methods.core.tuned import cap_of, shortfall_of
from santafe.model.variants import traits_of
from santafe.protocol.imputation import since_last_break
from santafe.series import histories_before, inputs_before, is_break, split_channels
from santafe.storage import read_facts
from santafe.workflow.runner.isolation import Outcome, isolated
from santafe.workflow.runner.usage import cpu_seconds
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


def run(settings: Settings, data: Path, fit: Path, output: Path, log: Path | None) -> Outcome:
    fitted = read_facts(fit)
    outcome, made = Outcome.of(fitted), None
    if outcome.status == "ok":
        outcome, made = isolated(partial(_forecast, settings, data, fit), settings.time_limit, log)
    forecasts = Forecasts(
        single=True,
        seeds=settings.seeds,
        strategy=settings.strategy,
        learned_from=settings.learned_from,
        used_inputs=bool(settings.task.inputs),
        cpu_seconds=fitted["cpu_seconds"] + cpu_seconds(),
    )
    if made:
        forecast, cap = made
        forecasts.finished[ONLY], forecasts.note = forecast, forecast.chosen
        forecasts.learned_from = cap or settings.learned_from
    elif outcome.status == "skipped":
        forecasts.skipped = outcome.reason
    else:
        forecasts.failed[ONLY] = Failure(outcome.reason, outcome.log)
    forecasts.save(output)
    return outcome


def _forecast(settings: Settings, data: Path, fit: Path) -> tuple[SeriesForecast, int | None]:
    """The forecast, and the cap on the training values if the budget set one."""
    make_importable(settings.folder)
    dataset = Dataset.open(data)  # First, since a user's class may change the working folder.
    models = load_models(fit)
    return forecasts_by(models, settings.task, dataset), cap_of(models[0])


def forecasts_by(models: Sequence[Forecaster], task: Task, dataset: Dataset) -> SeriesForecast:
    origins = task.origins(dataset.series)
    series, further = split_channels(dataset.values[: origins[-1]], task.inputs)
    histories, imputed = histories_before(series, origins), 0
    if (np.isnan(series) & ~is_break(series)).any():
        histories = [since_last_break(series[:end], models[0].min_history) for end in origins]
        imputed = sum(bool(np.isnan(history).any()) for history in histories)
    inputs = inputs_before(further, origins, histories)
    predictions = [model.protocol_.predict(histories, task.horizon, inputs) for model in models]
    mean, sd = np.stack([prediction.forecast for prediction in predictions], axis=1)
    arrays = {"origins": origins, "mean": mean, "sd": sd}
    arrays |= as_arrays([prediction.distribution for prediction in predictions], mean, sd)
    choices = " | ".join(dict.fromkeys(model.describe() for model in models))
    notes = [choices, shortfall_of(models[0])]
    if imputed:
        notes.append(f"gaps imputed before {imputed} of the origins")
    return SeriesForecast(
        arrays=arrays,
        chosen="; ".join(filter(None, notes)),
        strategy=traits_of(models[0]).strategy,
        ran_away=float(np.mean([prediction.replaced[:, -1] for prediction in predictions])),
    )
