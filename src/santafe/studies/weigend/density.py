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
    the last 1,000. It gives a chance to each of several bins of intensity, so a forecast can have
    two modes.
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
        by_seed = [net.densities(histories, _STEPS) for net in models["net"]]
        centres = by_seed[0][0]  # All seeds have the same bins.
        chances = np.array([each for _, each in by_seed])  # Shape (seeds, origins, steps, bins).
        bimodal = has_two_modes(chances)
        moved = 0.5 * np.abs(np.diff(chances, axis=2)).sum(axis=3)
        change = moved.mean(axis=1)
        rows = [
            {
                "step": k + 1,
                "share with two modes": bimodal[..., k].mean(),
                "change from the step before": change[:, k - 1].mean() if k > 0 else None,
            }
            for k in range(_STEPS)
        ]
        caption = "Change is the total variation distance. Means over seeds and origins."
        tables = [Table("modes", caption, rows), *_threshold_tables(chances, moved[..., -1])]
        measured = {
            "two modes": Measured.mean(bimodal.any(axis=2).mean(axis=1)),
            "last change": Measured.mean(change[:, -1]),
        }

        shown = int(bimodal[0].sum(axis=1).argmax())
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
        figure = Figure("fig-12-12", caption, [Panel("", "steps ahead", "intensity", marks)])
        return Findings(tables, [figure], measured)


def has_two_modes(chances: Array, height: float = 0.1, ratio: float = 2) -> Array:
    """Whether there is a dip between two peaks, each over `height` and `ratio` times the dip."""
    left = np.maximum.accumulate(chances, axis=-1)
    right = np.maximum.accumulate(chances[..., ::-1], axis=-1)[..., ::-1]
    is_dip = np.minimum(left, right) > np.maximum(ratio * chances, height)
    return np.asarray(is_dip.any(axis=-1))


def _threshold_tables(chances: Array, last_moved: Array) -> list[Table]:
    """How the results depend on our limits for a mode and for a fixed point."""

    def share_bimodal(height: float, ratio: float) -> float:
        return float(has_two_modes(chances, height, ratio).any(axis=2).mean())

    modes = [
        {"least chance of a mode": height}
        | {f"{ratio} times the dip": share_bimodal(height, ratio) for ratio in _MODE_RATIOS}
        for height in _MODE_HEIGHTS
    ]
    still = [
        {"most mass that moves": share, "share of origins": float(np.mean(last_moved < share))}
        for share in _STILL
    ]
    caption = "The share of origins with two modes at some step, by what counts as a mode."
    return [
        Table("two-modes", caption, modes),
        Table("fixed-point", "Origins whose density stands still from step 11 to 12.", still),
    ]
