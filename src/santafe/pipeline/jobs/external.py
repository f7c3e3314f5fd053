"""Take in a forecast that was made elsewhere."""

from pathlib import Path

from santafe.data.dataset import Dataset
from santafe.data.reader.forecast import read_forecast
from santafe.errors import InputError
from santafe.evaluation.task import Task
from santafe.pipeline.isolation import Outcome
from santafe.pipeline.job import Job
from santafe.storage import write_arrays


def run(job: Job) -> None:
    task, dataset = Task(**job.spec["task"]), Dataset.open(job.input("prepare"))
    outcome, arrays = Outcome("skipped", dataset.skipped), {}
    if not dataset.skipped:
        try:
            origins = task.origins(dataset.series)
            mean, sd = read_forecast(Path(job.spec["path"]), origins, task.horizon)
            arrays = {"origins": origins, "mean": mean[None]} | (
                {} if sd is None else {"sd": sd[None]}
            )
            outcome = Outcome("ok")
        except InputError as error:
            print(error)
            outcome = Outcome("failed", str(error), str(job.log))
    facts = {"seeds": [0], "strategy": "external", "learned_from": None, "chosen": ""}
    write_arrays(job.output, outcome.facts() | facts | {"cpu_seconds": None}, **arrays)
