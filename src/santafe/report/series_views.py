"""For a collection: each series' scores, and a picture of its first forecasts."""

import numpy as np

from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.stored import SeriesView
from santafe.report.shown import users_methods
from santafe.report.task_figures import view_from

# The report is one file, so a large collection shows its first series only.
_MOST_SCORES = 40_000
_MOST_POINTS = 100_000
_MOST_METHODS = 40
_LEADERS = 2
_STEPS = 100  # Drawn of one forecast.


def series_views(board: Leaderboard) -> list[SeriesView]:
    """The picture has the board's leaders, the series' own best method and the user's."""
    ranks, methods = board.ranking.ranks, board.ranking.order[:_MOST_METHODS]
    scores = {method: board.losses[method][board.ranked_by][-1].mean(axis=0) for method in methods}
    always, points = [*methods[:_LEADERS], *users_methods(board)], 0
    views = []
    for place, label in enumerate(list(board.truths)[: _MOST_SCORES // len(methods)]):
        finished = [method for method in methods if label in board.forecasts[method].finished]
        finished.sort(key=lambda method: ranks[method][place])
        shown = SeriesView(id=label, scores={m: float(scores[m][place]) for m in finished})
        if points < _MOST_POINTS:
            drawn = [method for method in finished if method in [finished[0], *always]]
            shown["view"] = view = view_from(board, label, 0, drawn, _STEPS)
            points += np.size(view["history"]["x"]) + np.size(view["x"]) * (1 + 2 * len(drawn))
        views.append(shown)
    return views
