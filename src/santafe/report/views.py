"""Stored views of forecasts, made small and given their lines, for page/forecasts.js to draw."""

import math
from collections.abc import Iterable
from typing import Any

from santafe.evaluation.stored import Board, Stretch, Values, View
from santafe.report.legends import labelled
from santafe.report.style import Lines, distinct_looks


def drawn_methods(board: Board, names: Iterable[str], lines: Lines) -> dict[str, dict[str, Any]]:
    """Each one's legend and line."""
    kinds = {name: facts["strategy"] for name, facts in board["facts"].items()}
    kinds |= dict.fromkeys(board["marks"], "pretrained")
    looks = distinct_looks(names, lines)
    return {name: {"legend": labelled(name, kinds[name])} | looks[name]._asdict() for name in looks}


def compact(view: View) -> dict[str, Any]:
    """To four digits of the truth's range or, if that is flat, of its level."""
    known = [*view["truth"], *view["history"]["truth"]]
    low, high = min(view["truth"]), max(view["truth"])
    span = high - low if high > low else max(known) - min(known) or abs(high)
    digits = 3 - math.floor(math.log10(span)) if span else 3

    def rounded(values: Values | None) -> list[float] | None:
        return None if values is None else [round(value, digits) for value in values]

    def stretch(full: Stretch) -> dict[str, Any]:
        x = list(full["x"])
        # Most positions follow each other, and then the first says it all.
        positions = {"first": x[0]} if x and x[-1] - x[0] == len(x) - 1 else {"x": x}
        times = {"times": full["times"]} if "times" in full else {}
        return positions | times | {"truth": rounded(full["truth"])}

    methods = {name: list(map(rounded, pair)) for name, pair in view["methods"].items()}
    rest = {"origin": view["origin"], "history": stretch(view["history"]), "methods": methods}
    return stretch(view) | rest
