from dataclasses import dataclass

import numpy as np

from santafe.analysis.embedding import DVSCurve, dvs_curve
from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.methods.core.parameters import Count
from santafe.series import Array
from santafe.studies.base import WEIGEND, Data, Models, Study

_SETS = {"laser": "A", "particle": "D", "apnea": "B"}
_DIMENSIONS = 3, 6, 12, 16


@dataclass(kw_only=True)
class ThreeSeries(Study):
    """Fig. 12.5: deterministic versus stochastic, for sets A, D and B.

    Each curve is the one-step error of local linear models against their number of neighbours.
    Its last point is the global linear model.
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
            rows += [
                {
                    "set": letter,
                    "dimension": dimension,
                    "best neighbours": curve.best,
                    "lowest error": float(curve.mean_error.min()),
                    "global error": float(curve.mean_error[-1]),
                }
                for dimension, curve in curves.items()
            ]
            measured |= {f"{letter} {key}": Measured(v) for key, v in _readings(curves).items()}
            marks = [
                Mark("joined", c.neighbours, c.mean_error, f"d = {d}") for d, c in curves.items()
            ]
            panels.append(
                Panel(
                    data[name].title, "neighbours", "mean absolute error / sd", marks, "x", (0, 0.4)
                )
            )
        for key, first, second in [
            ("error", "A", "D"),
            ("error", "D", "B"),
            ("neighbours", "A", "D"),
        ]:
            ratio = measured[f"{first} {key}"].value / measured[f"{second} {key}"].value
            measured[f"{key} {first} over {second}"] = Measured(ratio)
        caption = (
            "Fig. 12.5. A minimum at the left speaks for determinism, a flat curve against it."
        )
        tables = [
            Table("dvs", "Mean absolute errors, in standard deviations.", rows),
            Table(
                "quarters",
                "The paper does not say which stretch it used. Two ratios on each quarter alone.",
                [row for name in ("laser", "apnea") for row in self._quarters(name, data)],
            ),
        ]
        return Findings(tables, [Figure("fig-12-5", caption, panels, 3)], measured)

    def _curves(self, series: Array) -> dict[int, DVSCurve]:
        return {d: dvs_curve(series, d, queries=self.queries) for d in _DIMENSIONS}

    def _quarters(self, name: str, data: Data) -> list[Row]:
        quarters = np.array_split(data[name].series, 4)
        readings = [_readings(self._curves(quarter)) for quarter in quarters]
        return [
            {"set": _SETS[name], "quarter": number}
            | {key: own[key] for key in ("local over global", "dimension 6 over best")}
            for number, own in enumerate(readings, 1)
        ]


def _readings(curves: dict[int, DVSCurve]) -> dict[str, float]:
    """What the paper reads off one panel."""
    lowest = {d: float(curve.mean_error.min()) for d, curve in curves.items()}
    dimension = min(lowest, key=lowest.__getitem__)
    best, error = curves[dimension], lowest[dimension]
    return {
        "error": error,
        "neighbours": best.best,
        "local over global": error / best.mean_error[-1],
    } | {f"dimension {d} over best": own / error for d, own in lowest.items()}
