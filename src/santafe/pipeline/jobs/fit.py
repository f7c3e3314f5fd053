"""Fit one method to one training part, for all its seeds."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np

from santafe.data.dataset import Dataset
from santafe.methods.core.recipe import Fit, Recipe
from santafe.pipeline.cost import usage
from santafe.pipeline.isolation import Outcome, isolated
from santafe.pipeline.job import Job
from santafe.storage import read_arrays, read_facts, write_arrays


def run(job: Job) -> None:
    skipped = read_facts(job.input("prepare"))["skipped"]
    outcome = Outcome("skipped", skipped) if skipped else isolated(_fit, job)
    models = np.frombuffer(outcome.value or b"", np.uint8)
    write_arrays(job.output, outcome.facts() | usage(), models=models)


def _fit(job: Job) -> bytes:
    spec = job.spec["fit"]
    fit = Fit(**spec | {"method": Recipe(**spec["method"])})
    models = fit.run(Dataset.open(job.input("prepare")).series)
    try:
        return pickle.dumps(models)
    except (pickle.PicklingError, AttributeError):  # A user's model may hold a lambda.
        import cloudpickle

        return cloudpickle.dumps(models)


def load_models(path: Path) -> list[Any]:
    return pickle.loads(read_arrays(path)["models"].tobytes())
