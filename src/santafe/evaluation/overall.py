"""One ranking over many tasks, which not every method need have entered."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from santafe.exhibits import Row
from santafe.series import Array

BASELINE = "ar"
CAPTION = (
    "Mean rank by nSSE at each task's longest horizon, and skill against ar, on the tasks that all "
    "ranked methods entered. A run that failed takes its task's last place. A method that missed "
    "one of those tasks has no rank here. The counts cover every task that a method entered."
)
_RATIO_LIMITS = 0.01, 100  # So that one noise-free or hopeless task cannot decide the mean.


class Field(NamedTuple):
    """The methods that are ranked overall, and the tasks that all of them entered."""

    methods: list[str]
    tasks: list[int]  # Places in the list of boards.


def common_field(boards: Sequence[Sequence[Row]]) -> Field:
    """The largest block of methods by tasks without a hole, from each task's leaderboard rows.

    Tasks join one by one, first the one that costs the fewest methods. The block has over half as
    many tasks as the busiest method entered, so no crowd of entries on a few tasks can take it
    over. It is empty if no two methods share that many. A task on which nothing ran is left out.
    """
    entrants = {
        place: {row["method"] for row in board}
        for place, board in enumerate(boards)
        if any(row["status"] == "ok" for row in board)
    }
    entered = Counter(row["method"] for place in entrants for row in boards[place])
    half = max(entered.values(), default=0) / 2
    methods = [method for method, count in entered.items() if count > half]
    tasks: list[int] = []
    fields = [Field([], [])]
    while entrants:
        place = max(entrants, key=lambda place: len(entrants[place].intersection(methods)))
        present = entrants.pop(place)
        methods = [method for method in methods if method in present]
        tasks = sorted([*tasks, place])
        if len(tasks) > half and len(methods) >= min(2, len(entered)):
            fields.append(Field(methods, tasks))
    return max(fields, key=lambda field: (len(field.methods) * len(field.tasks), len(field.tasks)))


def overall_ranking(boards: Sequence[Sequence[Row]]) -> list[Row]:
    """A row for each method, the best first, from each task's leaderboard rows.

    Mean rank and skill compare the methods of `common_field` on its tasks. The other methods have
    neither, and come last. The counts cover every task that a method entered.
    """
    rows = _counts(boards)
    field = common_field(boards)
    ranks = []
    ratios = []
    for place in field.tasks:
        finished = _finished(boards[place])
        scores = np.array([finished.get(method, np.inf) for method in field.methods])
        ranks.append(_ranks(scores))
        if finished.get(BASELINE) and np.isfinite(scores).any():
            worst = scores[np.isfinite(scores)].max()  # What a failure counts as.
            ratios.append((np.minimum(scores, worst) / finished[BASELINE]).clip(*_RATIO_LIMITS))
    for i, method in enumerate(field.methods):
        rows[method]["mean rank"] = float(np.mean([rank[i] for rank in ranks]))
        rows[method]["tasks compared"] = len(field.tasks)
        if ratios:
            rows[method]["skill"] = float(1 - np.exp(np.mean([np.log(r[i]) for r in ratios])))
    return sorted(rows.values(), key=lambda row: row["mean rank"] or np.inf)


def _counts(boards: Sequence[Sequence[Row]]) -> dict[str, Row]:
    counted = "wins", "tied with best", "failed", "skipped", "tasks entered", "tasks compared"
    rows: dict[str, Row] = {
        row["method"]: {"method": row["method"], "mean rank": None, "skill": None}
        | dict.fromkeys(counted, 0)
        for board in boards
        for row in board
    }
    for board in boards:
        lowest = min(_finished(board).values(), default=None)
        for row in board:
            own = rows[row["method"]]
            own["wins"] += int(row["status"] == "ok" and row["nSSE"] == lowest)
            own["tied with best"] += bool(row.get("tied with best"))
            own["failed"] += row["status"] == "failed"
            own["skipped"] += row["status"] == "skipped"
            own["tasks entered"] += 1
    return rows


def _finished(board: Sequence[Row]) -> dict[str, float]:
    return {row["method"]: row["nSSE"] for row in board if row["status"] == "ok"}


def _ranks(scores: Array) -> Array:
    """Equal scores share their places. Every method without a score takes the last place."""
    ordered = np.sort(scores)
    first, last = (np.searchsorted(ordered, scores, side) for side in ("left", "right"))
    return np.where(np.isinf(scores), len(scores), (first + 1 + last) / 2)
