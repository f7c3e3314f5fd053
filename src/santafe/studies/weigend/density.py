from dataclasses import dataclass

import numpy as np

from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.dense.density import DensityNet
from santafe.model.parameters import Count
from santafe.series import Array, histories_before
from santafe.specs import TRUTH, Figure, Findings, Mark, Measured, Panel, Table
from santafe.studies.base import WEIGEND, Data, Models, Study

_TRAIN = 9093
_STEPS = 12
_MODE_HEIGHTS = 0.02, 0.05, 0.1, 0.2
_MODE_RATIOS = 1.2, 1.5, 2, 4
_STILL = 0.02, 0.05, 0.1, 0.25, 0.5  # Shares of the mass that may move at a "fixed point".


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
        net = Recipe.of(DensityNet(epochs=self.epochs))
        return {"net": Fit("laser", _TRAIN, net, range(self.seeds))}

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        origins = np.arange(_TRAIN, len(x) - _STEPS + 1)
        histories = histories_before(x, origins)
        by_seed = []
        for net in models["net"]:
            centres, own = net.densities(histories, _STEPS)  # All seeds have the same bins.
            by_seed.append(own)
        chances = np.array(by_seed)  # Shape (seeds, origins, steps, bins).
        split = has_two_modes(chances)
        moved = 0.5 * np.abs(np.diff(chances, axis=2)).sum(axis=3)
        change = moved.mean(axis=1)
        rows = [
            {
                "step": k + 1,
                "share with two modes": float(split[..., k].mean()),
                "change from the step before": float(change[:, k - 1].mean()) if k > 0 else None,
            }
            for k in range(_STEPS)
        ]

        shown = int(split[0].sum(axis=1).argmax())
        origin = origins[shown]
        steps = np.arange(_STEPS) + 1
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
                ),
                *_threshold_tables(chances, moved[..., -1]),
            ],
            [Figure("fig-12-12", caption, [Panel("", "steps ahead", "intensity", marks)])],
            {
                "two modes": Measured.mean(split.any(axis=2).mean(axis=1)),
                "last change": Measured.mean(change[:, -1]),
            },
        )


def has_two_modes(chances: Array, height: float = 0.1, ratio: float = 2) -> Array:
    """Whether some bin has, on either side, one of over `height` and `ratio` times its chance."""
    left = np.maximum.accumulate(chances, axis=-1)
    right = np.maximum.accumulate(chances[..., ::-1], axis=-1)[..., ::-1]
    is_dip: Array = np.minimum(left, right) > np.maximum(ratio * chances, height)
    return np.asarray(is_dip.any(axis=-1))


def _threshold_tables(chances: Array, last_moved: Array) -> list[Table]:
    def share_split(height: float, ratio: float) -> float:
        return float(has_two_modes(chances, height, ratio).any(axis=2).mean())

    modes = [
        {"least chance of a mode": height}
        | {f"{ratio} times the dip": share_split(height, ratio) for ratio in _MODE_RATIOS}
        for height in _MODE_HEIGHTS
    ]
    still = [
        {"most mass that moves": share, "share of origins": float(np.mean(last_moved < share))}
        for share in _STILL
    ]
    return [
        Table(
            "two-modes",
            "The share of origins with two modes at some step, by what counts as a mode.",
            modes,
        ),
        Table("fixed-point", "Origins whose density stands still from step 11 to 12.", still),
    ]
