"""Which of a board's methods its figures show, and what they call them."""

from collections import Counter
from collections.abc import Iterable

from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.overall import BASELINE
from santafe.report.legends import labelled

_POINTS_OF_A_SWEEP = 3


def users_methods(board: Leaderboard) -> list[str]:
    """Those that were scored, however badly, the best first. Of a sweep, the best few."""
    taken, shown = Counter[str](), []
    for method in board.methods:
        if method in board.losses and (entry := board.entrant(method).own_entry):
            taken[entry] += 1
            if taken[entry] <= _POINTS_OF_A_SWEEP:
                shown.append(method)
    return shown


def with_users_methods(board: Leaderboard, methods: Iterable[str]) -> list[str]:
    """These and the user's, in the board's order."""
    wanted = {*methods, *users_methods(board)}
    return [method for method in board.methods if method in wanted and method in board.losses]


def leaders(board: Leaderboard, count: int) -> list[str]:
    """The best methods, the baseline to hold them against, and the user's."""
    return with_users_methods(board, [*board.ranking.order[:count], BASELINE])


def label_of(board: Leaderboard, method: str, strategy: str) -> str:
    return labelled(method, "pretrained" if board.entrant(method).pretrained else strategy)
