"""Take in a forecast that was made elsewhere."""

from dataclasses import dataclass
from pathlib import Path

from santafe.data.dataset import Dataset
from santafe.data.reader.forecast import read_forecast
from santafe.errors import InputError
from santafe.evaluation.stored import ForecastFacts
from santafe.evaluation.task import Task
from santafe.series import Array
from santafe.storage import write_arrays
from santafe.workflow.runner.isolation import Outcome


@dataclass(frozen=True)
class Settings:
    task: Task


def run(settings: Settings, data: Path, file: Path, output: Path, log: Path | None) -> Outcome:
    dataset = Dataset.open(data)
    outcome, arrays = Outcome("skipped", dataset.skipped), {}
    if not dataset.skipped:
        try:
            outcome, arrays = Outcome("ok"), _as_one_seed(file, settings.task, dataset)
        except InputError as error:
            print(error)
            outcome = Outcome("failed", str(error), str(log or ""))
    facts = ForecastFacts(
        status=outcome.status,
        reason=outcome.reason,
        log=outcome.log,
        seeds=[0],
        strategy="external",
        learned_from=None,
        used_inputs=None,
        chosen="",
        ran_away=None,
        cpu_seconds=None,
    )
    write_arrays(output, facts, **arrays)
    return outcome


def _as_one_seed(file: Path, task: Task, dataset: Dataset) -> dict[str, Array]:
    origins = task.origins(dataset.series)
    mean, sd, summary = read_forecast(file, origins, task.horizon)
    print(summary)
    arrays = {"origins": origins, "mean": mean[None]}
    if sd is not None:
        arrays["sd"] = sd[None]
    return arrays
