"""What the report shows of a task's forecasts: a few of them, and error against horizon."""

from typing import Any

import numpy as np

from santafe.data.dataset import Dataset
from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.metrics import Z95
from santafe.evaluation.overall import BASELINE
from santafe.exhibits import TRUTH, Figure, Mark, Panel
from santafe.series import Array, spread_evenly

_VIEWS, _POINTS, _METHODS = 4, 100, 40


def error_by_step(board: Leaderboard) -> dict[str, Array]:
    """Each method's RMS error at each step, over the standard deviation of all true values."""
    if not board.scorer:
        return {}
    truth = board.scorer.truth
    return {
        entry.method: np.sqrt(np.mean((truth - entry.mean) ** 2, axis=(0, 1))) / (truth.std() or 1)
        for entry in board.entries
        if entry.mean is not None
    }


def explorer_views(board: Leaderboard, origins: Array) -> list[dict[str, Any]]:
    """The first seed's forecasts from a few origins; for a one-step task, from runs of origins."""
    if not board.scorer:
        return []
    one_step, views = board.task.horizon == 1, []
    firsts = np.arange(0, len(origins), _POINTS if one_step else 1)
    steps = spread_evenly(np.arange(board.task.horizon), 5 * _POINTS)
    entries = {entry.method: entry for entry in board.entries}
    for first in spread_evenly(firsts, 2 if one_step else _VIEWS):
        cut = np.s_[first : first + _POINTS, 0] if one_step else np.s_[first, steps]
        times = origins[first : first + _POINTS] + 1 if one_step else origins[first] + steps + 1
        forecasts = {
            method: [None if part is None else part[0][cut] for part in (entry.mean, entry.sd)]
            for method in board.ranking[:_METHODS]
            for entry in [entries[method]]
        }
        view = {"origin": origins[first], "x": times, "truth": board.scorer.truth[cut]}
        views.append(view | {"methods": forecasts})
    return views


def task_figures(
    board: Leaderboard, dataset: Dataset, views: list[dict[str, Any]], facts: dict[str, Any]
) -> list[Figure]:
    if not board.ranking:
        return []
    labels = {method: f"{method} ({facts[method]['strategy']})" for method in board.ranking}
    figures = [_forecasts(board, dataset, views[0], labels)]
    if board.task.horizon > 1:
        errors, steps = error_by_step(board), np.arange(board.task.horizon) + 1
        marks = [Mark("line", steps, errors[m], labels[m], like=m) for m in _leaders(board, 6)]
        axes = f"steps ahead ({dataset.time_unit})", "RMS error / sd of the truth"
        caption = "The leading methods' error at each step. At 1, it is no less than the mean's."
        figures.append(Figure("horizon", caption, [Panel(dataset.label, *axes, marks, "y")]))
    if board.task.variance == "window" and board.testable:
        wins = {method: share for method, share in board.single_window_wins().items() if share}
        bars = Mark("bars", list(wins), list(wins.values()))
        panel = Panel(dataset.label, "", "share of windows won", [bars])
        caption = (
            "How often one window and one seed, as in the contest, would crown each method. "
            "Methods stand in the order of their score over all windows."
        )
        figures.append(Figure("single-window", caption, [panel]))
    return figures


def _leaders(board: Leaderboard, count: int) -> list[str]:
    return list(dict.fromkeys(board.ranking[:count] + [BASELINE] * (BASELINE in board.ranking)))


def _forecasts(
    board: Leaderboard, dataset: Dataset, view: dict[str, Any], labels: dict[str, str]
) -> Figure:
    panels = []
    for method in [m for m in _leaders(board, 2) if m in view["methods"]]:
        mean, sd = view["methods"][method]
        marks = [
            Mark("line", view["x"], mean, method, None if sd is None else Z95 * sd),
            Mark("joined", view["x"], view["truth"], TRUTH),
        ]
        axes = f"position ({dataset.time_unit})", dataset.channels[0].partition(" (")[0]
        panels.append(Panel(f"{labels[method]} on {dataset.label}", *axes, marks))
    caption = (
        "The leading methods' first forecasts, with 95% bands. "
        "The truth should leave a band about once in twenty values."
    )
    return Figure("forecasts", caption, panels)
