"""Run one study on its data and fits, and write its tables."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, get_args, get_type_hints

import numpy as np

from santafe.data.dataset import Dataset
from santafe.errors import InputError, nearest, require
from santafe.methods.core.recipe import make_importable
from santafe.processes.isolation import Outcome, isolated
from santafe.specs import Figure, Findings, Heading, Mark, Measured, Table
from santafe.storage import atomic, read_facts, write_json
from santafe.tables import write_table
from santafe.workflow.steps.fit import load_models

_KINDS = get_args(get_type_hints(Mark)["kind"])


@dataclass(frozen=True)
class Settings:
    name: str
    path: str  # Of its class.
    options: dict[str, Any]
    fits: dict[str, str]  # For each of the study's labels, the name of a fit's file.
    time_limit: float
    heading: Heading = field(compare=False)  # From its docstring, whose edits rerun nothing.
    folder: str = field(compare=False)  # Where a user's modules are.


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
    about = {"name": settings.name} | settings.heading._asdict()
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
    datasets = {dataset.name: dataset for dataset in map(Dataset.open, data)}
    # A user's class may change the working folder when it is imported.
    files = {path.stem: path.absolute() for path in fits}
    make_importable(settings.folder)
    study = resolve_name(settings.path)(**settings.options)
    models: dict[str, list[Any]] = {}
    for label, fit in study.fits().items():
        models |= fit.labelled(label, load_models(files[settings.fits[label]]))
    return checked_findings(study.run(datasets, models))


def checked_findings(findings: object) -> Findings:
    """What cannot be stored or drawn must fail here, where it stops no other job."""
    if not isinstance(findings, Findings):
        raise InputError(f"run must return santafe.Findings, not a {type(findings).__name__}.")
    kinds: dict[type, Iterable[object]] = {
        Table: findings.tables,
        Figure: findings.figures,
        Measured: findings.measured.values(),
    }
    for kind, items in kinds.items():
        for item in items:
            require(isinstance(item, kind), f"The findings need a {kind.__name__}, not {item!r}.")
    for table in findings.tables:
        require(
            isinstance(table.rows, list) and all(isinstance(row, dict) for row in table.rows),
            f"The rows of the table {table.name} must be a list of dicts.",
        )
    for figure in findings.figures:
        for mark in (mark for panel in figure.panels for mark in panel.marks):
            require(
                mark.kind in _KINDS, f"There is no mark {mark.kind!r}. {nearest(mark.kind, _KINDS)}"
            )
            require(
                mark.kind in ("histogram", "notes") or np.shape(mark.x)[:1] == np.shape(mark.y)[:1],
                f"In the figure {figure.name}, a mark needs as many x as y.",
            )
    for names in ([each.name for each in named] for named in (findings.tables, findings.figures)):
        require(len(set(names)) == len(names), f"Give each of these its own name: {names}.")
    for name in [*(each.name for each in findings.tables + findings.figures), *findings.files]:
        require(re.fullmatch(r"\w[\w .+=-]*", name), f"{name!r} cannot be the name of a file.")
    json.dumps(findings.to_json(), default=lambda value: value.tolist())
    return findings
