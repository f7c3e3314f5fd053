"""One ranking over all tasks."""

from collections.abc import Sequence

import numpy as np

from santafe.exhibits import Row

BASELINE = "ar"
_RATIO_LIMITS = 0.01, 100  # So that one noise-free or hopeless task cannot decide the mean.


def overall_ranking(boards: Sequence[Sequence[Row]]) -> list[Row]:
    """Mean rank and skill, from each task's leaderboard rows.

    A method that failed, was skipped or was not entered takes the task's last place and its
    worst ratio. A task on which nothing ran is counted as skipped, and ranks nobody.
    """
    methods = list(dict.fromkeys(row["method"] for board in boards for row in board))
    # Each has a row for each task, and in it a value for each method.
    ranks = []
    ratios = []
    wins = []
    ties = []
    counts = {method: {"failed": 0, "skipped": len(boards)} for method in methods}
    for board in boards:
        for row in board:
            counts[row["method"]]["failed"] += row["status"] == "failed"
            counts[row["method"]]["skipped"] -= row["status"] != "skipped"
        finished = {row["method"]: row for row in board if row["status"] == "ok"}
        if not finished:
            continue
        scores = np.array([finished[m]["nSSE"] if m in finished else np.inf for m in methods])
        ordered = np.sort(scores)
        first, last = (np.searchsorted(ordered, scores, side) for side in ("left", "right"))
        ranks.append(np.where(np.isinf(scores), len(methods), (first + 1 + last) / 2))
        wins.append(first == 0)
        ties.append([bool(finished.get(m, {}).get("tied with best")) for m in methods])
        if baseline := finished.get(BASELINE, {}).get("nSSE"):
            worst = max(row["nSSE"] for row in finished.values())
            ratios.append((np.minimum(scores, worst) / baseline).clip(*_RATIO_LIMITS))
    rows = [
        {
            "method": method,
            "mean rank": float(np.mean([rank[i] for rank in ranks])) if ranks else None,
            "skill": float(1 - np.exp(np.mean([np.log(r[i]) for r in ratios]))) if ratios else None,
            "wins": sum(int(won[i]) for won in wins),
            "tied with best": sum(tied[i] for tied in ties),
            **counts[method],
        }
        for i, method in enumerate(methods)
    ]
    return sorted(rows, key=lambda row: row["mean rank"] or 0)
