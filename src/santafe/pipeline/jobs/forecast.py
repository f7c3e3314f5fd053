"""Forecast from all of a task's origins with one fitted method."""

import sys
from typing import Any

import numpy as np

from santafe.data.dataset import Dataset
from santafe.evaluation.task import Task
from santafe.pipeline.cost import usage
from santafe.pipeline.isolation import Outcome, isolated
from santafe.pipeline.job import Job
from santafe.pipeline.jobs.fit import load_models
from santafe.series import histories_before
from santafe.storage import read_facts, write_arrays


def run(job: Job) -> None:
    fit = read_facts(job.input("fit"))
    outcome = isolated(_forecast, job) if fit["status"] == "ok" else Outcome.of(fit)
    arrays, chosen = outcome.value or ({}, "")
    facts = {key: job.spec[key] for key in ("seeds", "strategy", "learned_from")}
    facts |= {"chosen": chosen, "cpu_seconds": fit["cpu_seconds"] + usage()["cpu_seconds"]}
    write_arrays(job.output, outcome.facts() | facts, **arrays)


def _forecast(job: Job) -> tuple[dict[str, Any], str]:
    sys.path.extend(filter(None, [job.spec["folder"]]))
    task, series = Task(**job.spec["task"]), Dataset.open(job.input("prepare")).series
    origins, models = task.origins(series), load_models(job.input("fit"))
    histories = histories_before(series[: origins[-1]].copy(), origins)
    mean, sd = np.stack([model.predict(histories, task.horizon) for model in models], axis=1)
    chosen = " | ".join(dict.fromkeys(model.describe() for model in models))
    return {"origins": origins, "mean": mean, "sd": sd}, chosen
