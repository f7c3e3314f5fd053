"""Put everything that is stored on one page."""

from dataclasses import dataclass
from pathlib import Path
from typing import cast

from santafe.evaluation.stored import Outlook, Summary, open_boards, open_studies
from santafe.modelling.board import open_long_runs
from santafe.report.content import Picture, Results, ShownStudy
from santafe.report.html import render
from santafe.specs import Heading, Row
from santafe.storage import read_json, write_text
from santafe.tables import as_csv
from santafe.workflow.runner.records import Record


@dataclass(frozen=True)
class Settings:
    headings: dict[str, Heading]  # Of the studies, as their docstrings have them now.
    lines: dict[str, str]
    jobs: list[tuple[str, str]]  # The rule and the name of each.


def run(
    settings: Settings,
    summary: Path,
    boards: list[Path],
    findings: list[Path],
    outlooks: list[Path],
    long_runs: list[Path],
    figures: Path,
    records: Path,
    page: Path,
    jobs: Path,
) -> None:
    costs = _costs(settings.jobs, records)
    write_text(jobs, as_csv(costs))
    tasks, studies = open_boards(boards), open_studies(findings)
    ahead = {outlook["name"]: cast(Outlook, outlook) for outlook in map(read_json, outlooks)}
    pictures = {"overall/summary": _pictures(figures / "overall" / "summary")}
    for name, path in zip(tasks, boards, strict=True):
        pictures[f"tasks/{name}"] = _pictures(figures / "tasks" / path.stem)
    for name, path in zip(ahead, outlooks, strict=True):
        pictures[f"outlook/{name}"] = _pictures(figures / "outlook" / path.stem)
    modelled = open_long_runs(long_runs)
    for name, path in zip(modelled, long_runs, strict=True):
        pictures[f"long-run/{name}"] = _pictures(figures / "long-run" / path.stem)
    shown = {}
    for (name, study), path in zip(studies.items(), findings, strict=True):
        pictures[f"studies/{name}"] = _pictures(figures / "studies" / path.parent.name)
        shown[name] = ShownStudy(settings.headings[name], study, path.parent)
    content = cast(Summary, read_json(summary))
    results = Results(content, tasks, shown, ahead, pictures, costs, settings.lines, modelled)
    write_text(page, render(results))


def _pictures(folder: Path) -> list[Picture]:
    index = read_json(folder / "index.json")["figures"]
    return [Picture(folder / f"{figure['name']}.png", figure["caption"]) for figure in index]


def _costs(jobs: list[tuple[str, str]], records: Path) -> list[Row]:
    return [
        {"rule": rule, "job": name, "cpu_seconds": record.cpu_seconds, "peak_mb": record.peak_mb}
        for rule, name in jobs
        if (record := Record.open(records / rule / f"{name}.json"))
    ]
