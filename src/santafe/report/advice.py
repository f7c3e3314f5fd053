"""Which method to use on a user's own data, and how sure that is."""

from santafe.data.reader.wording import counted, some
from santafe.evaluation.stored import Board, windows_of
from santafe.specs import Row
from santafe.tables import readable

_NAIVE = {"mean": "the series' mean", "persistence": "the last value"}
_WELL_COVERED = 0.85


def recommended(board: Board) -> Row | None:
    """The best method that can be run here."""
    finished = (row for row in board["leaderboard"] if row["status"] == "ok")
    return next((row for row in finished if row["forecast"] != "external"), None)


def advice_on(board: Board, best: Row) -> dict[str, str]:
    """Answers, by their questions."""
    if "series" in board:
        column = f"median {board['ranked_by']}"
        evidence = f"Over the held-out ends of {board['series']:,} series"
        untested = " ".join(board["notices"])
    else:
        column = "RMSE"
        evidence = (
            f"In {counted(board['task']['origins'], 'backtest')} on values that it had not seen"
        )
        untested = windows_of(board).notice()
    error = f"{evidence}, its {column} is {readable(best[column])}"
    return {
        "How good is it?": f"{error}{_against_naive(board, best, column)}. {_on_coverage(best)}",
        "How sure is that choice?": untested
        if best["tied with best"] is None
        else _on_ties(board, best),
    }


def _against_naive(board: Board, best: Row, column: str) -> str:
    if best["method"] in _NAIVE:
        return f", and no model fitted here does better than repeating {_NAIVE[best['method']]}"
    naive = [row for row in board["leaderboard"] if row["method"] in _NAIVE and row.get(column)]
    if not naive:
        return ""
    rival = min(naive, key=lambda row: row[column])
    return f", against {readable(rival[column])} for repeating {_NAIVE[rival['method']]}"


def _on_coverage(best: Row) -> str:
    text = f"Its 95% intervals held {best['coverage']:.0%} of the true values"
    return f"{text}." if best["coverage"] >= _WELL_COVERED else f"{text}, so they are too narrow."


def _on_ties(board: Board, best: Row) -> str:
    others = [row for row in board["leaderboard"] if row is not best and row["status"] == "ok"]
    tied = [row["method"] for row in others if row.get("tied with best")]
    if not best["tied with best"]:
        return f"A forecast made elsewhere is clearly better: {some(tied)}."
    if tied:
        return f"These cannot be told apart from the best, and may serve as well: {some(tied)}."
    return "Its lead over every other method is more than luck." if others else "It had no rival."
