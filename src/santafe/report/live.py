"""What the page's scripts need of each task, with numbers cut to the digits that can be seen."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from santafe.evaluation.stored import Board, Values, View, of_one_series
from santafe.report.style import Lines, method_look


def live_data(tasks: Mapping[str, Board], lines: Lines, most: int) -> dict[str, dict[str, Any]]:
    """For the tasks on which something ran, and the `most` best methods of each."""
    scored = {name: board for name, board in tasks.items() if board["summaries"]}
    live = {name: {"scores": _scores(board, most)} for name, board in scored.items()}
    for name, board in of_one_series(scored).items():
        live[name] |= _for_the_explorer(board, lines)
    return live


def _scores(board: Board, most: int) -> dict[str, Any]:
    shown = {row["method"] for row in board["leaderboard"][:most]}
    scores: dict[str, dict[str, Any]] = defaultdict(dict)
    for row in board["summaries"]:
        cells = [row[key] for key in ("value", "ci_low", "ci_high", "seed_low", "seed_high")]
        # JSON has no infinity, which an outside forecast can score.
        if row["method"] in shown and all(math.isfinite(cell or 0) for cell in cells):
            scores[f"{row['metric']} {row['horizon']}"][row["method"]] = [
                None if cell is None else float(f"{cell:.7g}") for cell in cells
            ]
    return scores


def _for_the_explorer(board: Board, lines: Lines) -> dict[str, Any]:
    methods = {
        name: {
            "rank": rank,
            "strategy": board["facts"][name]["strategy"],
            **method_look(name, lines)._asdict(),
        }
        for rank, name in enumerate(board["views"][0]["methods"])
    }
    return {
        "dataset": board["dataset"],
        "horizon": board["task"]["horizons"][-1],
        "methods": methods,
        "views": list(map(_rounded_view, board["views"])),
    }


def _rounded_view(view: View) -> View:
    """The view to four digits of the truth's range or, if that is flat, of its level."""
    low, high = min(view["truth"]), max(view["truth"])
    span = high - low if high > low else abs(high)
    digits = 3 - math.floor(math.log10(span)) if span else 3

    def rounded(values: Values) -> list[float]:
        return [round(value, digits) for value in values]

    methods = {
        name: (rounded(mean), None if sd is None else rounded(sd))
        for name, (mean, sd) in view["methods"].items()
    }
    history = view["history"] | {"truth": rounded(view["history"]["truth"])}
    return {**view, "truth": rounded(view["truth"]), "history": history, "methods": {**methods}}
