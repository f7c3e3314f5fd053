"""Score one task. This is the only step that holds forecasts and their truth side by side."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import cast

import numpy as np

from santafe.data.dataset import Dataset
from santafe.distributions.stored import from_arrays
from santafe.evaluation.leaderboard import RANKED_BY, Entry, Leaderboard
from santafe.evaluation.metrics import METRICS, Scorer
from santafe.evaluation.stored import Board, BoardTask, ForecastFacts, MetricFacts, board_data
from santafe.evaluation.task import Task
from santafe.report.task_figures import error_by_step, explorer_views, task_figures
from santafe.specs import Row, Table
from santafe.storage import read_arrays, read_facts, write_arrays, write_json
from santafe.tables import write_table

_OTHER_METRICS = "RMSE", "nalL", "CRPS", "MASE", "coverage", "VPT"


@dataclass(frozen=True)
class Settings:
    name: str
    task: Task
    forecasts: dict[str, str]  # Each method's file, less its suffix, in the folder of that name.
    external: dict[str, str]


def run(
    settings: Settings,
    data: Path,
    forecasts: Path,
    external: Path,
    board: Path,
    table: Path,
    errors: Path,
) -> None:
    task, dataset = settings.task, Dataset.open(data)
    files = {method: forecasts / f"{stem}.npz" for method, stem in settings.forecasts.items()}
    files |= {method: external / f"{stem}.npz" for method, stem in settings.external.items()}
    facts = {method: _facts(path, task) for method, path in files.items()}

    if dataset.skipped:
        origins, scorer = np.zeros(0, int), None
    else:
        origins = task.origins(dataset.series)
        scorer = Scorer.of_task(task, dataset)
    entries = [_entry(method, path, facts[method], scorer) for method, path in files.items()]
    misses = {
        f"errors/{e.method}": scorer.truth - e.mean
        for e in entries
        if scorer and e.mean is not None
    }
    write_arrays(errors, {}, origins=origins, **misses)

    leaderboard = Leaderboard(task, entries, scorer)
    rows = _rows(leaderboard, facts)
    caption = f"{settings.name} on {dataset.label}: steps 1 to {task.horizon}, means over seeds."
    caption = f"{caption} {leaderboard.windows.notice()}".rstrip()
    write_table(table.parent, Table(table.stem, caption, rows))

    views = explorer_views(leaderboard, origins, dataset)
    about_task = asdict(task) | {"origins": len(origins), "testable": leaderboard.testable}
    content = Board(
        name=settings.name,
        task=cast(BoardTask, about_task),
        dataset=board_data(dataset, task.inputs),
        ranked_by=RANKED_BY,
        metrics={
            name: MetricFacts(meaning=m.meaning, better=m.better) for name, m in METRICS.items()
        },
        notices=list(filter(None, [leaderboard.windows.notice()])),
        leaderboard=rows,
        facts=facts,
        scores=leaderboard.scores(),
        summaries=leaderboard.summaries,
        comparisons=leaderboard.comparisons,
        error_by_step=error_by_step(leaderboard),
        views=views,
        figures=[asdict(figure) for figure in task_figures(leaderboard, dataset, views, facts)],
    )
    write_json(board, content)


def _facts(path: Path, task: Task) -> ForecastFacts:
    facts = cast(ForecastFacts, read_facts(path))
    if task.horizon == 1 and facts["strategy"] != "external":
        facts["strategy"] = "one-step"
    return facts


def _entry(method: str, path: Path, facts: ForecastFacts, scorer: Scorer | None) -> Entry:
    arrays = read_arrays(path)
    entry = Entry(method, facts["status"], facts["seeds"], arrays.get("mean"), arrays.get("sd"))
    if scorer and "mixture" in arrays and (distribution := from_arrays(arrays)):
        entry.own = scorer.by_step(distribution)
    return entry


def _rows(board: Leaderboard, facts: dict[str, ForecastFacts]) -> list[Row]:
    """The readable table: every method at the longest horizon, the best first."""
    last = {
        (row["method"], row["metric"]): row
        for row in board.summaries
        if row["horizon"] == board.task.horizon
    }
    tied = set(board.tied_with_best())
    wins = board.single_window_wins()
    points = {e.method: "median" if e.own else "mean" for e in board.entries if e.mean is not None}
    rows = []
    for method in dict.fromkeys([*board.ranking, *facts]):
        about = facts[method]
        ranked = last.get((method, RANKED_BY), {})
        random = len(about["seeds"]) > 1
        capped = about["learned_from"] is not None and about["learned_from"] < board.task.train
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
                **{name: last.get((method, name), {}).get("value") for name in _OTHER_METRICS},
                "single-origin wins": wins.get(method),
                "training capped at": about["learned_from"] if capped else None,
                "note": about["reason"] or about["chosen"],
                "no test because": board.windows.shortage(),
                "logS": last.get((method, "logS"), {}).get("value"),
                "inputs": about["used_inputs"] if board.task.inputs else None,
                "ran away": about["ran_away"],
                "sMASE": last.get((method, "sMASE"), {}).get("value"),
                "sMAPE": last.get((method, "sMAPE"), {}).get("value"),
                "absolute errors of": points.get(method),
            }
        )
    return rows
