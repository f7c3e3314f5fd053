"""Fit one method to one training part, for all its seeds."""

import pickle
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from santafe.data.dataset import Dataset
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.recipe import Fit, Recipe
from santafe.processes.isolation import Interpreter, Outcome, isolated
from santafe.processes.usage import cpu_seconds
from santafe.storage import read_arrays, read_facts, write_arrays


@dataclass(frozen=True)
class Settings:
    fit: Fit
    time_limit: float


def run(settings: Settings, data: Path, output: Path, threads: int, log: Path | None) -> Outcome:
    recipe = settings.fit.method
    assert isinstance(recipe, Recipe)
    if skipped := read_facts(data)["skipped"]:
        outcome, pickled = Outcome("skipped", skipped), None
    else:
        work, where = partial(_fit, settings.fit, data), Interpreter(recipe.python, threads)
        outcome, pickled = isolated(work, settings.time_limit, log, where)
    facts = outcome._asdict() | {"cpu_seconds": cpu_seconds()}
    write_arrays(output, facts, models=np.frombuffer(pickled or b"", np.uint8))
    return outcome


def _fit(fit: Fit, data: Path) -> bytes:
    dataset = Dataset.open(data)
    models = fit.run(dataset.values, dataset.seasons)
    for model in models:
        model.protocol_.drop_copies_if_done(fit.horizon)
    try:
        return pickle.dumps(models)
    except (pickle.PicklingError, AttributeError):  # A user's model may hold a lambda.
        import cloudpickle

        return cloudpickle.dumps(models)


def load_models(path: Path) -> list[Forecaster]:
    return pickle.loads(read_arrays(path)["models"].tobytes())
