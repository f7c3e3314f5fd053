"""Rank the methods over all tasks, give each claim its verdict, and write the manifest."""

import platform
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, cast

from santafe.evaluation import claims, machine, records
from santafe.evaluation.entrants import Provenance
from santafe.evaluation.overall import overall_table
from santafe.evaluation.records import PublishedRecord
from santafe.evaluation.stored import (
    Board,
    DataFacts,
    ForecastFacts,
    Manifest,
    StoredStudy,
    Summary,
    of_collections,
    of_one_series,
    open_boards,
    open_studies,
)
from santafe.evaluation.verification import PROTOCOL
from santafe.modelling.board import open_long_runs
from santafe.report import headlines
from santafe.report.boards import ranked_rows
from santafe.report.findings import plain_findings
from santafe.report.long_runs import headline
from santafe.report.summary_figures import contest_figures, cost_figures
from santafe.report.summary_tables import OVERALL_CAPTION, RECORDS_CAPTION
from santafe.specs import Measured, Row, Table
from santafe.storage import read_facts, read_json, write_json, write_text
from santafe.tables import as_csv, write_table


@dataclass(frozen=True)
class Settings:
    claims: dict[str, claims.Claim]
    records: list[PublishedRecord]
    config: dict[str, Any]  # As the user wrote it.
    seeds: int
    versions: dict[str, str]
    identities: dict[str, str]
    identities_in_place: dict[str, str] = field(compare=False)
    budgets: dict[str, float]  # Of the methods that have one.
    methods: dict[str, Provenance]


def run(
    settings: Settings,
    data: list[Path],
    boards: list[Path],
    findings: list[Path],
    outlooks: list[Path],
    long_runs: list[Path],
    summary: Path,
    manifest: Path,
    ledger: Path,
    overall: Path,
    targets: Path,
) -> None:
    datasets = {facts["name"]: cast(DataFacts, facts) for facts in map(read_facts, data)}
    tasks, studies = open_boards(boards), open_studies(findings)
    single = of_one_series(tasks)
    scored = [board for board in single.values() if ranked_rows(board)]
    collections = [board for board in of_collections(tasks).values() if ranked_rows(board)]

    verdicts = _verdicts(settings.claims, tasks, studies)
    write_text(ledger, as_csv(verdicts, claims.COLUMNS))
    ranking = overall_table(list(single.values()), settings.budgets)
    write_table(overall.parent, Table(overall.stem, OVERALL_CAPTION, ranking))
    reached = records.beside_ours(settings.records, single)
    write_table(targets.parent, Table(targets.stem, RECORDS_CAPTION, reached))

    provenance = Manifest(
        config=settings.config,
        versions=settings.versions,
        methods=_with_revisions(settings.methods, tasks),
        machine=f"{platform.system()} {platform.machine()}",
        processor=machine.processor(),
        checksums={name: facts["checksums"] for name, facts in datasets.items()},
        seeds=settings.seeds,
        settings=settings.identities,
        settings_in_place=settings.identities_in_place,
        protocol=PROTOCOL,
    )
    write_json(manifest, provenance, indent=1)

    problems = _problems(datasets, tasks, studies)
    problems += [
        _problem(f"the outlook of {outlook['name']}", "failed", outlook["failures"])
        for outlook in map(read_json, outlooks)
        if outlook["failures"]
    ]
    modelled = list(open_long_runs(long_runs).values())
    problems += [
        _problem(f"the free run of {method} on {board['name']}", **outcome)
        for board in modelled
        for method, outcome in board["failures"].items()
    ]
    figures = [*cost_figures(ranking, scored), *contest_figures(scored)]
    content = Summary(
        headlines={
            "claims": headlines.on_claims(verdicts),
            "papers": headlines.on_papers(verdicts),
            "methods": headlines.on_methods(ranking, scored) if scored or not collections else "",
            "collections": " ".join(map(headlines.on_collection, collections)),
            "long runs": headline(modelled),
            "untested": headlines.on_untested(scored),
            "large fits": headlines.on_large_fits(list(single.values())),
            "problems": headlines.on_problems(problems),
        },
        findings=plain_findings(
            verdicts, ranking, scored, collections, modelled, _verdicts_on_data(datasets, studies)
        ),
        figures=[asdict(figure) for figure in figures],
        claims=verdicts,
        overall=ranking,
        targets=reached,
        problems=problems,
        data=datasets,
        manifest=provenance,
    )
    write_json(summary, content)


def _with_revisions(
    methods: Mapping[str, Provenance], boards: Mapping[str, Board]
) -> dict[str, Row]:
    """Only a run shows which commit a branch stood for."""
    rows = {method: asdict(provenance) for method, provenance in methods.items()}
    for method, row in rows.items():
        facts = [board["facts"][method] for board in boards.values() if method in board["facts"]]
        if loaded := sorted({each["weights"] for each in facts} - {""}):
            row["revision"] = " and ".join(loaded)
    return rows


def _verdicts(
    stated: Mapping[str, claims.Claim],
    boards: Mapping[str, Board],
    studies: Mapping[str, StoredStudy],
) -> list[Row]:
    """A verdict for each claim whose study, or task and method, is part of this run."""
    rows = []
    run: StoredStudy | ForecastFacts
    for name, claim in stated.items():
        owner, _, key = claim.measured.partition("/")
        method = key.partition("/")[0]
        if owner in studies:
            run = studies[owner]
            values = studies[owner]["measured"].get(key)
            measured = Measured(**values) if values else None
        elif owner in boards and method in boards[owner]["facts"]:
            run = boards[owner]["facts"][method]
            measured = _median_score(boards[owner], key)
        else:
            continue
        rows.append(claims.judge(name, claim, measured, run["status"], run["reason"]))
    return rows


def _verdicts_on_data(
    datasets: Mapping[str, DataFacts], studies: Mapping[str, StoredStudy]
) -> dict[str, str]:
    return {
        f"{name} (stand-in)" if facts["stand_in"] else name: table["rows"][0]["verdict"]
        for name, facts in datasets.items()
        if (portrait := studies.get(f"portrait-{name}"))
        for table in portrait["tables"]
        if table["name"] == "estimates"
    }


def _median_score(board: Board, key: str) -> Measured | None:
    values = [
        row["value"]
        for row in board["scores"]
        if f"{row['method']}/{row['metric']}/{row['horizon']}" == key
    ]
    return Measured.median(values) if values and None not in values else None


def _problems(
    datasets: Mapping[str, DataFacts],
    boards: Mapping[str, Board],
    studies: Mapping[str, StoredStudy],
) -> list[Row]:
    """What was skipped, and the studies and methods that failed, if only in part."""
    runs: dict[str, StoredStudy | ForecastFacts] = {
        f"study {name}": study for name, study in studies.items()
    }
    for task, board in boards.items():
        runs |= {f"{method} on {task}": facts for method, facts in board["facts"].items()}
    skipped = [
        _problem(name, "skipped", facts["skipped"])
        for name, facts in datasets.items()
        if facts["skipped"]
    ]
    without_weights = {
        method: facts["reason"]
        for board in boards.values()
        for method, facts in board["facts"].items()
        if facts["status"] == "skipped" and not datasets[board["dataset"]["name"]]["skipped"]
    }
    skipped += [
        _problem(method, "skipped", reason) | {"lacks": "weights"}
        for method, reason in without_weights.items()
    ]
    failed = [
        _problem(what, "failed", run["reason"], run["log"])
        for what, run in runs.items()
        if run["status"] != "skipped" and run["reason"]
    ]
    return skipped + failed


def _problem(what: str, status: str, reason: str, log: str = "") -> Row:
    text = f"  {what} {status}: {reason}"
    if log:
        text += f" (log: {log})"
    return {"what": what, "status": status, "reason": reason, "log": log, "text": text}
