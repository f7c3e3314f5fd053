"""One ranking over many tasks, which not every method need have entered."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from santafe.evaluation.metrics.base import penalty
from santafe.evaluation.significance import widened_quantiles
from santafe.evaluation.stored import Better, Board
from santafe.series import Array
from santafe.specs import Row

BASELINE = "ar"
_RATIO_LIMITS = 0.01, 100  # So that one noise-free or hopeless task cannot decide the mean.
FEWEST_DATASETS = 4  # With fewer, even the whole range of the resamples is far too short.
_RESAMPLES = 4000


class Field(NamedTuple):
    """The methods that are ranked overall, and the tasks that all of them entered."""

    methods: list[str]
    tasks: list[int]  # Places in the list of boards.


def common_field(boards: Sequence[Sequence[Row]]) -> Field:
    """The largest block of methods by tasks without a hole, from each task's leaderboard rows.

    Tasks join one by one, first the one that costs the fewest methods. The block has over half as
    many tasks as the busiest method entered, so no crowd of entries on a few tasks can take it
    over. It is empty if no two methods share that many. A task on which nothing ran is left out,
    and a method that was skipped has not entered.
    """
    entrants = {
        place: {row["method"] for row in board if row["status"] != "skipped"}
        for place, board in enumerate(boards)
        if any(row["status"] == "ok" for row in board)
    }
    entered = Counter(
        row["method"] for place in entrants for row in boards[place] if row["status"] != "skipped"
    )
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


def overall_ranking(
    boards: Sequence[Sequence[Row]],
    datasets: Sequence[str] = (),
    ranked_by: Sequence[tuple[str, Better]] = (),
) -> list[Row]:
    """A row for each method, the best first, from each task's leaderboard rows.

    Mean rank and skill compare the methods of `common_field` on its tasks. The other methods have
    neither, and come last. The counts cover every task that a method entered. Given each task's
    data set, there are intervals too. Ranks and wins go by each task's metric, by default nSSE.
    """
    metrics = ranked_by or [("nSSE", "lower")] * len(boards)
    penalties = [_finished(board, *metric) for board, metric in zip(boards, metrics, strict=True)]
    rows = _counts(boards, penalties)
    field = common_field(boards)
    ranks: dict[int, Array] = {}  # By task, a value for each method.
    ratios: dict[int, Array] = {}
    for place in field.tasks:
        ranks[place] = _ranks(np.array([penalties[place].get(m, np.inf) for m in field.methods]))
        finished = _finished(boards[place], "nSSE", "lower")
        scores = np.array([finished.get(method, np.inf) for method in field.methods])
        if finished.get(BASELINE) and np.isfinite(scores).any():
            worst = scores[np.isfinite(scores)].max()  # What a failure counts as.
            ratios[place] = np.minimum(scores, worst) / finished[BASELINE]
    columns = {}
    if ranks:
        columns["mean rank"] = np.mean(list(ranks.values()), axis=0)
        if (ends := _interval_of_mean(ranks, datasets)) is not None:
            columns["mean rank from"], columns["mean rank to"] = ends
    if ratios:
        logs = {place: np.log(ratio.clip(*_RATIO_LIMITS)) for place, ratio in ratios.items()}
        columns["skill"] = 1 - np.exp(np.mean(list(logs.values()), axis=0))
        columns["median ratio"] = np.median(list(ratios.values()), axis=0)
        if (ends := _interval_of_mean(logs, datasets)) is not None:
            columns["skill to"], columns["skill from"] = 1 - np.exp(ends)
    for i, method in enumerate(field.methods):
        rows[method] |= {name: float(values[i]) for name, values in columns.items()}
        rows[method]["tasks compared"] = len(field.tasks)
    return sorted(rows.values(), key=lambda row: row["mean rank"] or np.inf)


def overall_table(boards: Sequence[Board], budgets: Mapping[str, float]) -> list[Row]:
    """The overall ranking of these tasks, with what each ranked method may take and does take."""
    leaderboards = [board["leaderboard"] for board in boards]
    metrics = [(each["ranked_by"], each["metrics"][each["ranked_by"]]["better"]) for each in boards]
    rows = overall_ranking(leaderboards, [board["dataset"]["name"] for board in boards], metrics)
    seconds = mean_cpu_seconds(boards)
    for row in rows:
        row["CPU seconds"] = seconds.get(row["method"]) if row["mean rank"] else None
        row["budget"] = budgets.get(row["method"])
    return rows


def mean_cpu_seconds(boards: Sequence[Board]) -> dict[str, float]:
    """What it takes each method to fit and forecast one of the common tasks."""
    seconds = defaultdict(list)
    for place in common_field([board["leaderboard"] for board in boards]).tasks:
        for method, facts in boards[place]["facts"].items():
            if facts["status"] == "ok" and facts["cpu_seconds"]:
                seconds[method].append(facts["cpu_seconds"])
    return {method: statistics.fmean(times) for method, times in seconds.items()}


def _interval_of_mean(by_task: Mapping[int, Array], datasets: Sequence[str]) -> Array | None:
    """The ends of a 95% interval for each method's mean over the tasks, shape (2, methods).

    Tasks on one series are not independent, so a resample draws data sets, each with all its tasks.
    """
    names, dataset_of_task = np.unique(
        [datasets[place] for place in by_task] if datasets else [], return_inverse=True
    )
    count = len(names)
    if count < FEWEST_DATASETS:
        return None
    draws = np.random.default_rng(0).multinomial(count, np.full(count, 1 / count), _RESAMPLES)
    weights = draws[:, dataset_of_task]
    means = weights @ np.array(list(by_task.values())) / weights.sum(axis=1, keepdims=True)
    return np.quantile(means, widened_quantiles(count), axis=0)


def _counts(
    boards: Sequence[Sequence[Row]], penalties: Sequence[Mapping[str, float]]
) -> dict[str, Row]:
    counted = "wins", "tied with best", "failed", "skipped", "tasks entered", "tasks compared"
    intervals = "mean rank from", "mean rank to", "skill from", "skill to"
    rows: dict[str, Row] = {
        row["method"]: {"method": row["method"], "mean rank": None, "skill": None}
        | dict.fromkeys(counted, 0)
        | dict.fromkeys([*intervals, "median ratio", "CPU seconds", "budget"])
        for board in boards
        for row in board
    }
    for board, scores in zip(boards, penalties, strict=True):
        lowest = min(scores.values(), default=np.nan)
        for row in board:
            counts = rows[row["method"]]
            counts["wins"] += scores.get(row["method"]) == lowest
            counts["tied with best"] += bool(row.get("tied with best"))
            counts["failed"] += row["status"] == "failed"
            counts["skipped"] += row["status"] == "skipped"
            counts["tasks entered"] += 1
    return rows


def _finished(board: Sequence[Row], metric: str, better: Better) -> dict[str, float]:
    """Of each method that has this score, the score turned so that lower is better."""
    scored = (row for row in board if row["status"] == "ok" and row[metric] is not None)
    return {row["method"]: float(penalty(better, row[metric])) for row in scored}


def _ranks(scores: Array) -> Array:
    """Equal scores share their places. Every method without a score takes the last place."""
    ordered = np.sort(scores)
    first, last = (np.searchsorted(ordered, scores, side) for side in ("left", "right"))
    return np.where(np.isinf(scores), len(scores), (first + 1 + last) / 2)
