"""What is said of the long-run boards, and their figure."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from santafe.data.reader.wording import counted, some
from santafe.evaluation.stored import Finding
from santafe.modelling.board import LongRunBoard, method_rows
from santafe.report.goals import MODELLING
from santafe.specs import TRUTH, Figure, Mark, Panel, Row

_MOST_NAMED = 40  # Of a sweep, only the best are shown.
_FEWEST_TO_CORRELATE = 6
_ENDINGS = {  # Of one method, and of several.
    "irregular": ("is irregular in another way", "are irregular in another way"),
    "cycle": ("falls into a cycle", "fall into a cycle"),
    "fixed point": ("comes to rest", "come to rest"),
    "diverges": ("diverges", "diverge"),
    "replay": ("replays its training values", "replay their training values"),
}


def caption_of(board: LongRunBoard) -> str:
    about = (
        f"{board['name']}: free runs of {board['steps']:,} steps against the held-out values. "
        "The distances are medians over the runs, and each fate's column has its share of them."
    )
    return " ".join([about, *board["notices"]])


def lifelike(rows: Sequence[Row]) -> list[str]:
    """The methods that are like real data, unless by copying it."""
    return [row["method"] for row in rows if row["like real data"] and row["fate"] != "replay"]


def outcome(board: LongRunBoard) -> str:
    """Who passes, in a sentence."""
    rows = method_rows(board)
    if not rows:
        return "No method ran."
    if board["limit"] is None:
        best = rows[0]
        return f"{best['method']} ({best['fate']}) comes nearest to the real data, with no test."
    if not (passing := lifelike(rows)):
        but = ", but for replays" if any(row["like real data"] for row in rows) else ""
        return f"None of {counted(len(rows), 'method')} behaves like the system{but}."
    verb = "behaves" if len(passing) == 1 else "behave"
    return f"{len(passing)} of {len(rows)} methods {verb} like the system: {some(passing)}."


def on_the_rest(board: LongRunBoard) -> str:
    rows = method_rows(board)
    fates = Counter(row["fate"] for row in rows if row["method"] not in lifelike(rows))
    if board["limit"] is None or not fates:
        return ""
    *parts, last = (f"{count} {_ENDINGS[fate][count > 1]}" for fate, count in fates.most_common())
    listed = f"{', '.join(parts)}, and {last}" if parts else last
    return f"Of the methods that do not behave like the system, {listed}."


def rank_correlation(rows: Sequence[Row]) -> float | None:
    """Spearman's, of forecast error and attractor distance. Replays are left out."""
    from scipy.stats import spearmanr

    pairs = np.array([(row["nSSE"], row["attractor distance"]) for row in _with_both(rows)])
    if len(pairs) < _FEWEST_TO_CORRELATE or not np.ptp(pairs, axis=0).all():
        return None
    return float(spearmanr(*pairs.T).statistic)


def _with_both(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if isinstance(row["nSSE"], float) and row["fate"] != "replay"]


def error_against_distance(board: LongRunBoard) -> list[Figure]:
    rows = [row for row in method_rows(board) if row["nSSE"] is not None][:_MOST_NAMED]
    if len(rows) < 2:
        return []
    marks = [
        Mark("named", [row["nSSE"]], [row["attractor distance"]], _label(row), like=row["method"])
        for row in rows
    ]
    caption = "Are good forecasters good models? Those that are both lie at the lower left."
    if board["limit"] is not None:
        ends = [extreme(row["nSSE"] for row in rows) for extreme in (min, max)]
        label = "the furthest real stretch"
        marks.append(Mark("line", ends, [board["limit"]] * 2, label, like=TRUTH))
    if (correlation := rank_correlation(rows)) is not None:
        caption += f" The rank correlation is {correlation:.2f}; 1 would be the same order in both."
    panel = Panel(board["name"], "forecast error (nSSE)", "attractor distance", marks, "x")
    return [Figure("error-and-distance", caption, [panel])]


def _label(row: Row) -> str:
    return f"{row['method']} (replay)" if row["replay"] else row["method"]


def headline(boards: Sequence[LongRunBoard]) -> str:
    return " ".join(
        f"Left to run on {board['name']}: {outcome(board)}" for board in boards if board["rows"]
    )


def finding(boards: Sequence[LongRunBoard]) -> Finding | None:
    tested = [board for board in boards if board["limit"] is not None and method_rows(board)]
    if not tested:
        return None
    passing = sum(len(lifelike(method_rows(board))) for board in tested)
    total = sum(len(method_rows(board)) for board in tested)
    how_many = "no" if not passing else "few" if passing < total / 4 else "some"
    how_many = "most" if passing > 0.6 * total else how_many
    return Finding(
        lead=f"Left to run, {how_many} methods behave like the system.",
        text=f"On {tested[0]['name']}, each feeds on its own output for {tested[0]['steps']:,} "
        f"steps. {outcome(tested[0])}",
        section="long_runs",
        goal=MODELLING,
    )
