from dataclasses import dataclass

import numpy as np

from santafe.exhibits import TRUTH, Figure, Findings, Mark, Measured, Panel, Table
from santafe.methods.dense.density import DensityNet
from santafe.methods.parameters import Count
from santafe.methods.recipe import Fit, Recipe
from santafe.series import Array, histories_before
from santafe.studies.base import WEIGEND, Data, Models, Study

_TRAIN, _STEPS = 9093, 12


@dataclass(kw_only=True)
class Densities(Study):
    """Fig. 12.12: iterated forecasts of the laser's whole distribution.

    The paper had 25,000 values. Here the net learns the first 9,093 and forecasts from each of
    the last 1,000.
    """

    section = WEIGEND
    datasets = ("laser",)

    seeds: Count = 4
    epochs: Count = 150

    def fits(self) -> dict[str, Fit]:
        return {
            "net": Fit(
                "laser", _TRAIN, Recipe.of(DensityNet(epochs=self.epochs)), range(self.seeds)
            )
        }

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        origins = np.arange(_TRAIN, len(x) - _STEPS + 1)
        forecasts = [net.densities(histories_before(x, origins), _STEPS) for net in models["net"]]
        centres, chances = forecasts[0][0], np.array([own for _, own in forecasts])
        split = has_two_modes(chances)
        change = 0.5 * np.abs(np.diff(chances, axis=2)).sum(axis=3).mean(axis=1)
        rows = [
            {"step": k + 1, "share with two modes": float(split[..., k].mean())}
            | {"change from the step before": float(change[:, k - 1].mean()) if k else None}
            for k in range(_STEPS)
        ]
        shown = int(split[0].sum(axis=1).argmax())
        steps, origin = np.arange(_STEPS) + 1, origins[shown]
        marks = [
            Mark("line", k + 0.9 * chances[0, shown, k - 1], centres, like="density-net")
            for k in steps
        ]
        marks.append(Mark("joined", steps, x[origin : origin + _STEPS], TRUTH))
        caption = (
            f"Fig. 12.12. From origin {origin}, where the first net most often sees two modes. "
            "Each upright curve bulges to the right where the intensity is likely."
        )
        return Findings(
            [
                Table(
                    "modes",
                    "Change is the total variation distance. Means over seeds and origins.",
                    rows,
                )
            ],
            [Figure("fig-12-12", caption, [Panel("", "steps ahead", "intensity", marks)])],
            {
                "two modes": Measured.mean(split.any(axis=2).mean(axis=1)),
                "last change": Measured.mean(change[:, -1]),
            },
        )


def has_two_modes(chances: Array) -> Array:
    """Whether some bin has one of over 0.1 and twice its own chance on either side."""
    left = np.maximum.accumulate(chances, axis=-1)
    right = np.maximum.accumulate(chances[..., ::-1], axis=-1)[..., ::-1]
    return (np.minimum(left, right) > np.maximum(2 * chances, 0.1)).any(axis=-1)
