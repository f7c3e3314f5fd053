from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.networks.fir import FIRNet
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Findings, Row, Table
from santafe.studies import contest
from santafe.studies.base import WAN, Data, Models, Study
from santafe.studies.rows import medians, values_of
from santafe.studies.wan import entry

_CHANGES: dict[str, dict[str, Any]] = {
    "none": {},
    "zero biases": {"zero_biases": True},
    "a rate that falls throughout": {"constant_rate_share": 0},
    "both of those": {"zero_biases": True, "constant_rate_share": 0},
    "twice the rate": {"learning_rate": 0.01},
    "input noise of 0.05 (not Wan's)": {"input_noise": 0.05},
}


@dataclass(kw_only=True)
class StartAndRate(Study):
    """Section 4.1: what the starting weights and the learning rate decide.

    The paper describes both only loosely. Our nets start with random biases, as in the MATLAB
    toolbox that Wan published later, and keep their first rate for most of the training. Each row
    changes that recipe, and scores all nets from the same seeds, with no selection. His rate of
    0.01 is probably our 0.005, since the toolbox leaves out the factor of 2 in eq. 10. If not, the
    row with twice the rate is his.
    """

    section = WAN
    datasets = ("laser",)
    effort = 5

    seeds: Count = 32
    epochs: Count = 3000

    def fits(self) -> dict[str, Fit]:
        net = FIRNet(epochs=self.epochs, candidates=1)
        return {
            name: Fit("laser", contest.TRAIN, Recipe.of(replace(net, **change)), range(self.seeds))
            for name, change in _CHANGES.items()
        }

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        rows = [{"change": name} | _scores(models[name], x) for name in _CHANGES]
        caption = (
            f"nSSE of {self.seeds} nets each: the median, but over the 90 windows the mean. A net "
            f"matches the entry with {entry.MATCHING_NSSE:.2g} or less on the contest window."
        )
        return Findings([Table("recipes", caption, rows)])


def _scores(nets: list[FIRNet], x: Array) -> Row:
    windows = np.array([contest.window_errors(net, x) for net in nets])
    return values_of(medians([entry.single_step_scores(net, x) for net in nets])) | {
        "contest window": np.median(windows[:, 0]),
        "share matching the entry": entry.share_matching(windows[:, 0]),
        "90 windows": windows.mean(),
    }
