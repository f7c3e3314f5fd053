"""What `auto` was asked to reach, held against what it scored."""

from collections.abc import Mapping
from typing import Any

from santafe.evaluation.overall import BASELINE
from santafe.evaluation.stored import Board
from santafe.exhibits import Row

_METHOD = "auto"


def auto_targets(boards: Mapping[str, Board]) -> list[Row]:
    """`boards` holds each task's stored scores. Targets whose task did not run are left out."""
    rows = {
        task: {row["method"]: row for row in board["leaderboard"] if row["status"] == "ok"}
        for task, board in boards.items()
    }
    ours = {task: methods[_METHOD] for task, methods in rows.items() if _METHOD in methods}
    targets = [
        _at_most(task, measure, ours[task][metric], must, aim)
        for task, measure, metric, must, aim in [
            ("laser-rolling", "nSSE at 100", "nSSE", 0.15, 0.10),
            ("laser-rolling", "nalL at 100", "nalL", 3.3, 2.8),
            ("laser-contest", "nSSE at 100", "nSSE", None, 0.0273),
            ("particle-rolling", "RMSE at 25", "RMSE", 0.18, 0.16),
            ("sunspots-1921", "ARV", "nSSE", 0.10, 0.072),
        ]
        if task in ours
    ]
    if (task := "mackey-glass-rolling") in ours:
        errors = boards[task]["error_by_step"][_METHOD]
        targets += [_at_most(task, "NRMSE at step 84", e, 0.003, 0.00028) for e in errors[83:84]]
    ratios = {
        task: (row["RMSE"] / rows[task][BASELINE]["RMSE"]) ** 2
        for task, row in ours.items()
        if rows[task].get(BASELINE, {}).get("RMSE")
    }
    if ratios:
        worst = max(ratios, key=ratios.__getitem__)
        misses = [sum(ratio > limit for ratio in ratios.values()) for limit in (1.05, 1)]
        measure = (
            f"squared error over ar's (worst: {worst}; {misses[0]} and {misses[1]} tasks miss)"
        )
        targets.append(_at_most(f"all {len(ratios)} tasks", measure, ratios[worst], 1.05, 1.0))
    rolling = {task: row["coverage"] for task, row in ours.items() if task.endswith("-rolling")}
    for word, pick in [("lowest", min), ("highest", max)] if rolling else []:
        task = pick(rolling, key=rolling.__getitem__)
        share, measure = rolling[task], f"coverage of 95% intervals ({word}: {task})"
        met = 0.88 <= share <= 0.99, 0.93 <= share <= 0.97
        targets.append(
            _row(
                f"all {len(rolling)} rolling tasks",
                measure,
                share,
                "0.88 to 0.99",
                "0.93 to 0.97",
                *met,
            )
        )
    if (task := "laser-contest") in ours and (
        seconds := boards[task]["facts"][_METHOD]["cpu_seconds"]
    ):
        targets.append(_at_most(task, "CPU seconds for 1,000 points, 100 steps", seconds, 30, 10))
    return targets


def _at_most(task: str, measure: str, value: float, must: float | None, aim: float) -> Row:
    met = None if must is None else value <= must, value <= aim
    return _row(task, measure, value, "" if must is None else f"{must:g}", f"{aim:g}", *met)


def _row(*cells: Any) -> Row:
    columns = "task", "measure", "measured", "must", "aim", "must met", "aim met"
    return dict(zip(columns, cells, strict=True))
