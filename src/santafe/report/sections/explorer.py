"""The forecast explorer: the data from which page/explorer.js draws forecasts."""

import math
from typing import Any

from santafe.evaluation.stored import Board, Values, View, of_one_series
from santafe.report.content import Results, Section
from santafe.report.legends import labelled
from santafe.report.style import Lines, method_look


def section(results: Results) -> Section | None:
    explorable = {
        name: _for_the_script(board, results.lines)
        for name, board in of_one_series(results.tasks).items()
        if board["views"] and board["views"][0]["methods"]
    }
    if not explorable:
        return None
    return Section("Forecast explorer", "Explorer", {"explorable": explorable}, needs_scripts=True)


def _for_the_script(board: Board, lines: Lines) -> dict[str, Any]:
    kinds = {name: facts["strategy"] for name, facts in board["facts"].items()}
    kinds |= dict.fromkeys(board["marks"], "pretrained")
    methods = [
        {"name": name, "legend": labelled(name, kinds[name])} | method_look(name, lines)._asdict()
        for name in board["views"][0]["methods"]
    ]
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
