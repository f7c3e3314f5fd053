"""Gather all tasks and studies: long tables, the overall ranking, verdicts, the manifest."""

import platform
import statistics
from collections import defaultdict
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

from santafe.evaluation import claims, headlines
from santafe.evaluation.overall import overall_ranking
from santafe.evaluation.targets import auto_targets
from santafe.exhibits import Figure, Mark, Measured, Panel, Row, Table
from santafe.pipeline.job import Job
from santafe.storage import read_facts, read_json, write_json, write_text
from santafe.tables import as_csv, write_table

_PACKAGES = (
    *("santafe-bench", "snakemake", "numpy", "scipy", "numba"),
    *("scikit-learn", "statsmodels", "reservoirpy"),
)
_LONG_TABLES = {
    "scores": "task dataset method seed metric horizon value status forecast stand_in reason log",
    "summaries": "task method metric horizon value ci_low ci_high seed_low seed_high",
    "comparisons": "task method against p p_holm",
}


def run(job: Job) -> None:
    data = {name: read_facts(path) for name, path in job.inputs("prepare").items()}
    boards = {name: read_json(path) for name, path in job.inputs("score").items()}
    studies = {name: read_json(path) for name, path in job.inputs("study").items()}
    folder = Path(job.results, "tables")

    for _task, board in boards.items():
        for row in board["scores"]:
            about, dataset = board["facts"][row["method"]], data[board["dataset"]["name"]]
            row |= {"dataset": dataset["name"], "stand_in": dataset["stand_in"]}
            row |= {"forecast": about["strategy"], "log": about["log"]}
            row["reason"] = about["reason"] if about["status"] == "failed" else ""
    for name, columns in _LONG_TABLES.items():
        rows = [{"task": task, **row} for task, board in boards.items() for row in board[name]]
        write_text(folder / f"{name}.csv", as_csv(rows, columns.split()))

    ledger = _ledger(job.spec["claims"], boards, studies)
    write_text(folder / "claims.csv", as_csv(ledger, claims.COLUMNS))
    overall = overall_ranking([board["leaderboard"] for board in boards.values()])
    targets = auto_targets(boards)
    write_table(folder, Table("overall", "Mean rank by nSSE, and skill against ar.", overall))
    write_table(folder, Table("targets", "What auto was asked to reach.", targets))

    manifest = {
        "config": job.spec["config"],
        "versions": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        "machine": f"{platform.system()} {platform.machine()}",
        "checksums": {name: facts["checksums"] for name, facts in data.items()},
        "seeds": job.spec["seeds"],
        "settings": job.spec["settings"],
    }
    write_json(Path(job.results, "manifest.json"), manifest, indent=1)
    problems = _problems(data, boards, studies)
    scored = [board for board in boards.values() if board["summaries"]]
    testable = sum(board["task"]["testable"] for board in scored)
    summary = {
        "headlines": {
            "claims": headlines.on_claims(ledger),
            "papers": headlines.on_papers(ledger),
            "methods": headlines.on_methods(overall, len(scored), testable),
            "problems": headlines.on_problems(problems),
        },
        "figures": list(map(asdict, _cost_figure(overall, scored))),
    }
    parts = {"claims": ledger, "overall": overall, "targets": targets, "problems": problems}
    write_json(job.output, summary | parts | {"data": data, "manifest": manifest})


def _ledger(stated: dict[str, Any], boards: dict[str, Any], studies: dict[str, Any]) -> list[Row]:
    """A verdict for each claim whose study or task is part of this run."""
    rows = []
    for name, fields in stated.items():
        claim = claims.Claim(**fields)
        owner, _, key = claim.measured.partition("/")
        if owner in studies:
            run, values = studies[owner], studies[owner]["measured"]
            measured = Measured(**values[key]) if key in values else None
        elif owner in boards and (run := boards[owner]["facts"].get(key.partition("/")[0])):
            scores = boards[owner]["scores"]
            values = [
                r["value"] for r in scores if "{method}/{metric}/{horizon}".format(**r) == key
            ]
            measured = Measured.median(values) if values and None not in values else None
        else:
            continue
        rows.append(claims.judge(name, claim, measured, run["status"], run["reason"]))
    return rows


def _problems(data: dict[str, Any], boards: dict[str, Any], studies: dict[str, Any]) -> list[Row]:
    skipped = {"status": "skipped", "log": ""}
    runs = [(n, skipped | {"reason": d["skipped"]}) for n, d in data.items() if d["skipped"]]
    runs += [(f"study {name}", s) for name, s in studies.items() if s["status"] == "failed"]
    for task, board in boards.items():
        runs += [
            (f"{m} on {task}", f) for m, f in board["facts"].items() if f["status"] == "failed"
        ]
    return [
        {"what": what, "status": run["status"], "reason": run["reason"], "log": run["log"]}
        | {
            "text": f"  {what} {run['status']}: {run['reason']}"
            + f" (log: {run['log']})" * bool(run["log"])
        }
        for what, run in runs
    ]


def _cost_figure(overall: list[Row], boards: list[Any]) -> list[Figure]:
    seconds = defaultdict(list)
    for board in boards:
        for method, facts in board["facts"].items():
            if facts["status"] == "ok" and facts["cpu_seconds"]:
                seconds[method].append(facts["cpu_seconds"])
    marks = [
        Mark("named", [statistics.fmean(seconds[row["method"]])], [row["mean rank"]], row["method"])
        for row in overall[:40]
        if row["method"] in seconds
    ]
    axes = "CPU seconds to fit and forecast a task, all seeds", "mean rank (1 is best)"
    caption = "Accuracy against cost. The methods worth their time lie along the lower left edge."
    return [Figure("cost", caption, [Panel("", *axes, marks, "x")])] if marks else []
