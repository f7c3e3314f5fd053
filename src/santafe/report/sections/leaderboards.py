"""The tasks on one series: a heat map of all methods on all of them, and each leaderboard."""

import math
from typing import NamedTuple

from santafe.evaluation.stored import Board, of_one_series
from santafe.report import summary_tables
from santafe.report.boards import ROWS_SHOWN, ranked_rows
from santafe.report.content import Results, Section
from santafe.tables import readable

# A cell's shade is the number of these that its ratio to the task's best has passed.
_STEPS = 1.05, 1.25, 2, 10


class Cell(NamedTuple):
    task: str
    text: str = ""  # Empty if the method did not enter.
    look: str = ""  # Its classes in the style sheet.
    title: str = ""


def section(results: Results) -> Section | None:
    boards, summary = of_one_series(results.tasks), results.summary
    if not boards:
        return None
    metric, *others = {board["ranked_by"] for board in boards.values()}
    columns = {task: _cells(board) for task, board in boards.items()}
    values = {
        "boards": boards,
        "metric": "ranking score" if others else metric,
        "inverted": any(_better(board) == "higher" for board in boards.values()),
        "placed": not all(map(_has_ratios, boards.values())),
        "pretrained": {method for board in boards.values() for method in board["marks"]},
        "starred": any(
            row.get("may have seen") for b in boards.values() for row in b["leaderboard"]
        ),
        "heat_steps": _STEPS,
        "heat_map": [
            (row, [cells.get(row["method"], Cell(task)) for task, cells in columns.items()])
            for row in summary["overall"][:ROWS_SHOWN]
        ],
        "overall_caption": summary_tables.OVERALL_CAPTION,
        "records": summary_tables.records_for_readers(summary["targets"]),
        "records_caption": summary_tables.RECORDS_CAPTION,
        "records_reached": summary_tables.records_reached(summary["targets"]),
    }
    return Section("Which method forecasts best?", "Forecasts", values)


def _cells(board: Board) -> dict[str, Cell]:
    """The task's column of the heat map, by method."""
    task, metric, leaders = board["name"], board["ranked_by"], ranked_rows(board)
    cells = {
        row["method"]: Cell(task, status[:4], status, f"{row['method']} on {task}: {status}")
        for row in board["leaderboard"]
        if (status := row["status"]) != "ok"
    }
    has_ratios = _has_ratios(board)
    for place, row in enumerate(leaders, start=1):
        text, look = f"#{place}", ""
        if has_ratios:
            low, high = sorted([row[metric], leaders[0][metric]])
            ratio = 1.0 if low == high else high / low if low else math.inf
            text, look = _short(ratio), f"shade-{sum(ratio > step for step in _STEPS)}"
        title = f"{row['method']} on {task}: {metric} {readable(row[metric])}"
        if row.get("may have seen"):
            text, title = f"{text}*", f"{title}; it may have seen these data"
        if row["tied with best"]:
            look, title = f"{look} tied", f"{title}, tied with the best"
        cells[row["method"]] = Cell(task, text, look, title)
    return cells


def _better(board: Board) -> str:
    return board["metrics"][board["ranked_by"]]["better"]


def _has_ratios(board: Board) -> bool:
    """A ratio says nothing of negative scores, or of those that aim at a value, like coverage."""
    scores = [row[board["ranked_by"]] for row in ranked_rows(board)]
    return _better(board) in ("lower", "higher") and min(scores, default=0) >= 0


def _short(ratio: float) -> str:
    if ratio < 9.95:
        return f"{ratio:.1f}"
    return f"{ratio:.0f}" if ratio < 999.5 else ">1k"
