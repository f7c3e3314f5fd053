"""The figures of a collection's board."""

from collections.abc import Mapping

import numpy as np

from santafe.distributions.interface import Z95
from santafe.evaluation.forecasts import EXTERNAL
from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.metrics.base import StepMetric, penalty
from santafe.evaluation.stored import ForecastFacts
from santafe.report.legends import FORECAST
from santafe.report.shown import label_of, users_methods, with_users_methods
from santafe.series import spread_evenly
from santafe.specs import TRUTH, Figure, Mark, Panel

_FITTED_METHODS = 10
_OUTSIDE_METHODS = 6
_EXAMPLES = 6


def collection_figures(board: Leaderboard, facts: Mapping[str, ForecastFacts]) -> list[Figure]:
    against_time = [_error_against_time(board, facts)] if board.task.horizon > 1 else []
    return [*against_time, _examples(board)]


def _error_against_time(board: Leaderboard, facts: Mapping[str, ForecastFacts]) -> Figure:
    name, about = board.ranked_by, board.collection.about
    horizons, losses = board.task.horizons, board.losses
    if isinstance(board.metrics[name], StepMetric):  # Only then is every horizon cheap.
        horizons = range(1, board.task.horizon + 1)
        losses = board.losses_at(horizons, {name: board.metrics[name]})
    times = np.divide(horizons, board.collection.steps_in_unit)
    curves = {m: np.median(losses[m][name].mean(axis=1), axis=1) for m in board.ranking.order}
    fitted = [m for m in curves if facts[m]["strategy"] != EXTERNAL]
    others = [m for m in curves if facts[m]["strategy"] == EXTERNAL]
    wanted = with_users_methods(board, [*fitted[:_FITTED_METHODS], *others[:_OUTSIDE_METHODS]])
    fitted, others = ([m for m in group if m in wanted] for group in (fitted, others))
    groups = {
        "Fitted here": [
            Mark("line", times, curves[m], label_of(board, m, ""), like=m) for m in fitted
        ]
    }
    if others:
        marks = [Mark("line", times, curves[method], method) for method in others]
        marks += [Mark("line", times, curves[method], method, like=TRUTH) for method in fitted[:1]]
        groups["The best forecasts made elsewhere"] = marks
    shown = np.array([curves[method] for method in [*fitted, *others]])
    limits = (0, 1.05 * shown.max()) if shown.any() and shown.min() >= 0 else None
    axes = f"time ahead ({about.time_unit}s)", f"median {name}"
    panels = [
        Panel(f"{title}: {about.title}", *axes, marks, ylim=limits)
        for title, marks in groups.items()
        if marks
    ]
    caption = f"The leading methods' {name} over all steps up to each time: the median series."
    return Figure("horizon", caption, panels)


def _examples(board: Leaderboard) -> Figure:
    name, leader, labels = board.ranked_by, board.ranking.order[0], list(board.truths)
    scores = board.losses[leader][name][-1].mean(axis=0)
    penalties = np.where(
        board.finished(leader), penalty(board.metrics[name].better, scores), np.inf
    )
    best_first = np.argsort(penalties)[: np.isfinite(penalties).sum()]
    panels = []
    for place in spread_evenly(best_first, _EXAMPLES):
        dataset, task, origins = board.series.scored[labels[place]]
        forecast = board.forecasts[leader].finished[labels[place]]
        steps = np.arange(-min(2 * task.horizon + 20, origins[0]), task.horizon)
        times = (steps + 1) / board.collection.steps_in_unit
        band = Z95 * forecast.sd[0, 0] if "sd" in forecast.arrays else None
        marks = [Mark("line", times[steps >= 0], forecast.mean[0, 0], leader, band, FORECAST)]
        for method in users_methods(board):
            if method != leader and (made := board.forecasts[method].finished.get(labels[place])):
                marks.append(Mark("line", times[steps >= 0], made.mean[0, 0], method, like=method))
        shown = origins[0] + steps  # What was seen, noise and all, and then what is scored.
        values = np.where(steps < 0, dataset.series[shown], dataset.truth[shown])
        marks.append(Mark("line", times, values, TRUTH))
        title = f"{labels[place][:30]}: {name} {scores[place]:.3g}"
        panels.append(Panel(title, f"time ahead ({board.collection.about.time_unit}s)", "", marks))
    caption = (
        f"The first forecast of {leader}, with its 95% band, on series that are evenly spaced "
        "from its best to its worst."
    )
    return Figure("forecasts", caption, panels, columns=2)
