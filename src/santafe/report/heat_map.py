"""All methods on all tasks, as the cells of one table."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from santafe.evaluation.leaderboard import RANKED_BY
from santafe.evaluation.stored import Board
from santafe.specs import Row
from santafe.tables import readable

# A cell's shade is the number of these that its ratio to the task's best has passed.
STEPS = 1.05, 1.25, 2, 10


class Cell(NamedTuple):
    task: str
    text: str = ""  # Empty if the method did not enter.
    look: str = ""  # Its classes in the style sheet.
    title: str = ""


class Line(NamedTuple):
    method: str
    mean_rank: float | None
    cells: list[Cell]


def heat_map(overall: Sequence[Row], boards: Mapping[str, Board]) -> list[Line]:
    by_method = {
        task: {row["method"]: row for row in board["leaderboard"]} for task, board in boards.items()
    }
    return [
        Line(
            ranked["method"],
            ranked["mean rank"],
            [
                _cell(task, by_method[task].get(ranked["method"]), board["leaderboard"][0])
                for task, board in boards.items()
            ],
        )
        for ranked in overall
    ]


def _cell(task: str, row: Row | None, best: Row) -> Cell:
    if row is None:
        return Cell(task)
    about = f"{row['method']} on {task}"
    if row["status"] != "ok":
        return Cell(task, row["status"][:4], row["status"], f"{about}: {row['status']}")
    score, lowest = row[RANKED_BY], best[RANKED_BY]
    ratio = 1.0 if score == lowest else score / lowest if lowest else math.inf
    look = f"shade-{sum(ratio > step for step in STEPS)}"
    title = f"{about}: {RANKED_BY} {readable(score)}"
    if row["tied with best"]:
        return Cell(task, _short(ratio), f"{look} tied", f"{title}, tied with the best")
    return Cell(task, _short(ratio), look, title)


def _short(ratio: float) -> str:
    if ratio < 9.95:
        return f"{ratio:.1f}"
    return f"{ratio:.0f}" if ratio < 999.5 else ">1k"
