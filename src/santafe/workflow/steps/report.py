"""Put everything that is stored on one page."""

from dataclasses import dataclass
from pathlib import Path
from typing import cast

from santafe.evaluation.stored import Outlook, Summary, open_boards, open_studies
from santafe.modelling.board import open_long_runs
from santafe.report.content import Picture, Results, ShownStudy
from santafe.report.html import render
from santafe.report.references import cited
from santafe.report.words.citations import as_bibtex
from santafe.report.words.data import About
from santafe.report.words.methods import Entry, described
from santafe.report.words.terms import glossary
from santafe.specs import Heading, Row
from santafe.storage import read_json, write_text
from santafe.tables import as_csv
from santafe.workflow.runner.records import Record


@dataclass(frozen=True)
class Settings:
    headings: dict[str, Heading]  # Of the studies, as their docstrings have them now.
    lines: dict[str, str]
    jobs: list[tuple[str, str]]  # The rule and the name of each.
    methods: list[Entry]
    about_data: dict[str, About]


def run(
    settings: Settings,
    summary: Path,
    boards: list[Path],
    findings: list[Path],
    outlooks: list[Path],
    long_runs: list[Path],
    figures: Path,
    papers: Path,
    records: Path,
    page: Path,
    jobs: Path,
    references: Path,
) -> None:
    costs = _costs(settings.jobs, records)
    write_text(jobs, as_csv(costs))
    tasks, studies = open_boards(boards), open_studies(findings)
    ahead = {outlook["name"]: cast(Outlook, outlook) for outlook in map(read_json, outlooks)}
    pictures = {"overall/summary": _pictures(figures / "overall" / "summary")}
    for_papers = {}
    for name, path in zip(tasks, boards, strict=True):
        drawn = pictures[f"tasks/{name}"] = _pictures(figures / "tasks" / path.stem)
        for_papers[name] = {f"{name}.tex": papers / f"{path.stem}.tex"} | {
            f"{name}-{file.stem}.pdf": file.with_suffix(".pdf") for file, _ in drawn
        }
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
    metrics = {name: facts for board in tasks.values() for name, facts in board["metrics"].items()}
    results = Results(
        summary=content,
        tasks=tasks,
        studies=shown,
        outlooks=ahead,
        figures=pictures,
        costs=costs,
        lines=settings.lines,
        long_runs=modelled,
        methods=list(map(described, settings.methods)),
        about_data=settings.about_data,
        glossary=glossary(metrics),
        for_papers=for_papers,
    )
    write_text(references, as_bibtex(cited(results)))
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
