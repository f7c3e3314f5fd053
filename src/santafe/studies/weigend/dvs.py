from dataclasses import dataclass

import numpy as np

from santafe.analysis.embedding import DVSCurve, dvs_curve, lookup_error
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import WEIGEND, Data, Models, Study

_SETS = {"laser": "A", "particle": "D", "apnea": "B"}
_DIMENSIONS = 3, 6, 12, 16


@dataclass(kw_only=True)
class ThreeSeries(Study):
    """Fig. 12.5: deterministic versus stochastic, for sets A, D and B.

    Each curve is the one-step error of local linear models against their number of neighbours.
    Its last point is the global linear model. A linear model cannot be fitted to one neighbour, so
    the table adds the error of copying what followed the nearest.
    """

    section = WEIGEND
    datasets = tuple(_SETS)
    effort = 16

    queries: Count = 500

    def run(self, data: Data, models: Models) -> Findings:
        rows, panels = [], []
        measured: dict[str, Measured] = {}
        for name, letter in _SETS.items():
            curves = self._curves(data[name].series)
            lookups = {d: lookup_error(data[name].series, d, self.queries) for d in _DIMENSIONS}
            rows += [
                {
                    "set": letter,
                    "dimension": d,
                    "best neighbours": curve.best,
                    "lowest error": curve.mean_error.min(),
                    "global error": curve.mean_error[-1],
                    "nearest neighbour's error": lookups[d],
                }
                for d, curve in curves.items()
            ]
            reading = _reading(curves)
            if min(lookups.values()) < reading["error"]:
                reading["neighbours"] = 1
            measured |= {f"{letter} {key}": Measured(value) for key, value in reading.items()}
            marks = [
                Mark("joined", c.neighbours, c.mean_error, f"d = {d}") for d, c in curves.items()
            ]
            axes = "neighbours", "mean absolute error / sd"
            panels.append(Panel(data[name].title, *axes, marks, log="x", ylim=(0, 0.4)))
        for first, second in ("AD", "DB"):
            rival = measured[f"{second} error"].value
            measured[f"error {first} over {second}"] = measured[f"{first} error"].over(rival)
        with_six = measured["D dimension 6 over best"].value
        twelve = "D dimension 12 over best"
        measured[twelve] = measured[twelve].with_null(with_six, "six lags")
        caption = (
            "Fig. 12.5. A minimum at the left speaks for determinism, a flat curve against it."
        )
        errors = Table("dvs", "Mean absolute errors, in standard deviations.", rows)
        tables = [errors, self._quarters(data)]
        return Findings(tables, [Figure("fig-12-5", caption, panels, 3)], measured)

    def _curves(self, series: Array) -> dict[int, DVSCurve]:
        return {d: dvs_curve(series, d, queries=self.queries) for d in _DIMENSIONS}

    def _quarters(self, data: Data) -> Table:
        rows: list[Row] = []
        for name in ("laser", "apnea"):
            for number, quarter in enumerate(np.array_split(data[name].series, 4), 1):
                reading = _reading(self._curves(quarter))
                ratios = {k: reading[k] for k in ("local over global", "dimension 6 over best")}
                rows.append({"set": _SETS[name], "quarter": number} | ratios)
        caption = "The paper does not say which stretch it used. Two ratios on each quarter alone."
        return Table("quarters", caption, rows)


def _reading(curves: dict[int, DVSCurve]) -> dict[str, float]:
    """What the paper reads off one panel: the lowest point of all curves, and ratios to it."""
    best = min(curves.values(), key=lambda curve: curve.mean_error.min())
    error = best.mean_error.min()
    return {
        "error": error,
        "neighbours": best.best,
        "local over global": error / best.mean_error[-1],
    } | {f"dimension {d} over best": c.mean_error.min() / error for d, c in curves.items()}
