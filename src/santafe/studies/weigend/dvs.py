from dataclasses import dataclass

from santafe.analysis.embedding import dvs_curve
from santafe.exhibits import Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.parameters import Count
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
    effort = 8

    queries: Count = 500

    def run(self, data: Data, models: Models) -> Findings:
        rows, panels = [], []
        measured: dict[str, Measured] = {}
        for name, letter in _SETS.items():
            curves = {d: dvs_curve(data[name].series, d, queries=self.queries) for d in _DIMENSIONS}
            lowest = {d: float(curve.mean_error.min()) for d, curve in curves.items()}
            best = curves[min(lowest, key=lowest.__getitem__)]
            rows += [
                {"set": letter, "dimension": d, "best neighbours": curve.best}
                | {"lowest error": lowest[d], "global error": float(curve.mean_error[-1])}
                for d, curve in curves.items()
            ]
            values = {
                "error": min(lowest.values()),
                "neighbours": best.best,
                "local over global": min(lowest.values()) / best.mean_error[-1],
            } | {f"dimension {d} over best": lowest[d] / min(lowest.values()) for d in _DIMENSIONS}
            measured |= {f"{letter} {key}": Measured(value) for key, value in values.items()}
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
        tables = [Table("dvs", "Mean absolute errors, in standard deviations.", rows)]
        return Findings(tables, [Figure("fig-12-5", caption, panels, 3)], measured)
