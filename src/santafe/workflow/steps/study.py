"""Run one study on its data and fits, and write its tables."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from santafe.data.dataset import Dataset
from santafe.specs import Findings
from santafe.storage import atomic, read_facts, write_json
from santafe.tables import write_table
from santafe.workflow.runner.isolation import Outcome, isolated
from santafe.workflow.steps.fit import load_models


@dataclass(frozen=True)
class Settings:
    name: str
    path: str  # Of its class.
    options: dict[str, Any]
    fits: dict[str, str]  # For each of the study's labels, the name of a fit's file.
    time_limit: float


def run(
    settings: Settings, data: list[Path], fits: list[Path], folder: Path, log: Path | None
) -> Outcome:
    outcome, findings = _obstacle(data, fits), None
    if outcome is None:
        work = partial(_study, settings, data, fits)
        outcome, findings = isolated(work, settings.time_limit, log)
    findings = findings or Findings()
    for table in findings.tables:
        write_table(folder, table)
    for name, content in findings.files.items():
        with atomic(folder / name) as partial_file:
            partial_file.write_bytes(content)
    about = {"name": settings.name} | resolve_name(settings.path).heading()._asdict()
    write_json(folder / "findings.json", outcome._asdict() | about | findings.to_json())
    return outcome


def _obstacle(data: list[Path], fits: list[Path]) -> Outcome | None:
    """Why the study cannot run, if it cannot."""
    for dataset in map(read_facts, data):
        if dataset["skipped"]:
            return Outcome("skipped", f"It needs {dataset['name']}.")
    outcomes = (Outcome.of(read_facts(path)) for path in fits)
    return next((outcome for outcome in outcomes if outcome.status != "ok"), None)


def _study(settings: Settings, data: list[Path], fits: list[Path]) -> Findings:
    study = resolve_name(settings.path)(**settings.options)
    datasets = {dataset.name: dataset for dataset in map(Dataset.open, data)}
    # A user's class may change the working folder when it is imported.
    files = {path.stem: path.absolute() for path in fits}
    models: dict[str, list[Any]] = {}
    for label, fit in study.fits().items():
        models |= fit.labelled(label, load_models(files[settings.fits[label]]))
    return study.run(datasets, models)
