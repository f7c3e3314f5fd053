from dataclasses import dataclass

import numpy as np

from santafe.analysis.embedding import DVSCurve, dvs_curve, lookup_error
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Figure, Findings, Mark, Measured, Panel, Row, Table
from santafe.studies.base import WEIGEND, Data, Models, Study

_SETS = {"laser": "A", "particle": "D", "apnea": "B"}
_DIMENSIONS = 3, 6, 12, 16


@dataclass(frozen=True)
class Reading:
    """What the paper reads off one panel: the lowest point of all its curves."""

    error: float
    neighbours: int
    local_over_global: float
    over_best: dict[int, float]  # For each dimension, its lowest error over `error`.

    @classmethod
    def of(cls, curves: dict[int, DVSCurve]) -> "Reading":
        lowest = {d: float(curve.mean_error.min()) for d, curve in curves.items()}
        dimension = min(lowest, key=lowest.__getitem__)
        error = lowest[dimension]
        return cls(
            error=error,
            neighbours=curves[dimension].best,
            local_over_global=error / curves[dimension].mean_error[-1],
            over_best={d: own / error for d, own in lowest.items()},
        )


@dataclass(kw_only=True)
class ThreeSeries(Study):
    """Fig. 12.5: deterministic versus stochastic, for sets A, D and B.

    Each curve is the one-step error of local linear models against their number of neighbours.
    Its last point is the global linear model. A plane needs many neighbours, so the error of
    simply copying the nearest one stands in the table.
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
                    "dimension": dimension,
                    "best neighbours": curve.best,
                    "lowest error": float(curve.mean_error.min()),
                    "global error": float(curve.mean_error[-1]),
                    "nearest neighbour's error": lookups[dimension],
                }
                for dimension, curve in curves.items()
            ]
            reading = Reading.of(curves)
            measured[f"{letter} error"] = Measured(reading.error)
            lookup_wins = min(lookups.values()) < reading.error
            measured[f"{letter} neighbours"] = Measured(1 if lookup_wins else reading.neighbours)
            measured[f"{letter} local over global"] = Measured(reading.local_over_global)
            for dimension, ratio in reading.over_best.items():
                measured[f"{letter} dimension {dimension} over best"] = Measured(ratio)
            marks = [
                Mark("joined", c.neighbours, c.mean_error, f"d = {d}") for d, c in curves.items()
            ]
            panels.append(
                Panel(
                    data[name].title, "neighbours", "mean absolute error / sd", marks, "x", (0, 0.4)
                )
            )
        for first, second in ("AD", "DB"):
            ratio = measured[f"{first} error"].value / measured[f"{second} error"].value
            measured[f"error {first} over {second}"] = Measured(ratio)
        with_six = measured["D dimension 6 over best"].value
        twelve = "D dimension 12 over best"
        measured[twelve] = measured[twelve].with_null(with_six, "six lags")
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
        readings = [Reading.of(self._curves(quarter)) for quarter in quarters]
        return [
            {
                "set": _SETS[name],
                "quarter": number,
                "local over global": reading.local_over_global,
                "dimension 6 over best": reading.over_best[6],
            }
            for number, reading in enumerate(readings, 1)
        ]
