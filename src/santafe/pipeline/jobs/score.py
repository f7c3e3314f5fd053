"""Score one task. This is the only job that holds forecasts and their truth side by side."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from santafe.data.dataset import Dataset
from santafe.evaluation.leaderboard import RANKED_BY, Entry, Leaderboard
from santafe.evaluation.metrics import Scorer
from santafe.evaluation.task import Task
from santafe.evaluation.views import error_by_step, explorer_views, task_figures
from santafe.exhibits import Row, Table
from santafe.pipeline.job import Job
from santafe.storage import read_arrays, read_facts, write_arrays, write_json
from santafe.tables import write_table


def run(job: Job) -> None:
    task, dataset = Task(**job.spec), Dataset.open(job.input("prepare"))
    entries, facts = [], {}
    for name, path in (job.inputs("forecast") | job.inputs("external")).items():
        method, arrays = name.partition("/")[2], read_arrays(path)
        about = facts[method] = read_facts(path)
        if task.horizon == 1 and about["strategy"] != "external":
            about["strategy"] = "one-step"
        entries.append(
            Entry(method, about["status"], about["seeds"], *map(arrays.get, ("mean", "sd")))
        )

    origins, scorer, errors = np.zeros(0, int), None, {}
    if not dataset.skipped:
        origins = task.origins(dataset.series)
        scorer = Scorer.of_task(task, dataset.series, dataset.step)
        errors = {
            f"errors/{e.method}": scorer.truth - e.mean for e in entries if e.mean is not None
        }
    write_arrays(Path(job.results, "errors", f"{job.name}.npz"), {}, origins=origins, **errors)

    board = Leaderboard(task, entries, scorer)
    rows = _rows(board, facts)
    caption = f"{job.name} on {dataset.label}: steps 1 to {task.horizon}, means over seeds."
    write_table(Path(job.results, "tables", "tasks"), Table(job.name, caption, rows))
    views = explorer_views(board, origins)
    content = {
        "task": asdict(task) | {"origins": len(origins), "testable": board.testable},
        "dataset": {
            "name": dataset.name,
            "label": dataset.label,
            "channel": dataset.channels[0],
            "unit": dataset.time_unit,
        },
        "leaderboard": rows,
        "facts": facts,
        "scores": board.scores(),
        "summaries": board.summaries,
        "comparisons": board.comparisons,
        "error_by_step": error_by_step(board),
        "views": views,
        "figures": list(map(asdict, task_figures(board, dataset, views, facts))),
    }
    write_json(job.output, content)


def _rows(board: Leaderboard, facts: dict[str, Any]) -> list[Row]:
    """The readable table: every method at the longest horizon, the best first."""
    last = {
        (r["method"], r["metric"]): r for r in board.summaries if r["horizon"] == board.task.horizon
    }
    tied, wins, rows = board.tied_with_best(), board.single_window_wins(), []
    for method in dict.fromkeys([*board.ranking, *facts]):
        about, ranked = facts[method], last.get((method, RANKED_BY), {})
        random, capped = (
            len(about["seeds"]) > 1,
            (about["learned_from"] or np.inf) < board.task.train,
        )
        rows.append(
            {
                "method": method,
                "forecast": about["strategy"],
                "status": about["status"],
                RANKED_BY: ranked.get("value"),
                "95% from": ranked.get("ci_low"),
                "95% to": ranked.get("ci_high"),
                "best seed": ranked.get("seed_low") if random else None,
                "worst seed": ranked.get("seed_high") if random else None,
                "tied with best": method in tied if board.testable and ranked else None,
                **{
                    metric: last.get((method, metric), {}).get("value")
                    for metric in ("RMSE", "nalL", "CRPS", "MASE", "coverage", "VPT")
                },
                "single-origin wins": wins.get(method),
                "training capped at": about["learned_from"] if capped else None,
                "note": about["reason"] or about["chosen"],
            }
        )
    return rows
