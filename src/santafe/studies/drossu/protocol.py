"""What both of the paper's experiments share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from santafe.analysis.design import check_at
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.networks.dense.seeded import ARSeededNet
from santafe.series import Array
from santafe.specs import Mark, Measured, Panel
from santafe.studies.forecasts import median_score

TRAIN, END = 1000, 2000
LOG_DIFFERENCED: dict[str, Any] = {"transform": "log", "difference": True}
# The paper's net has no scaling beyond that, and holds out no values.
AS_PRINTED: dict[str, Any] = LOG_DIFFERENCED | {"scale": "none", "holdout": 0}

_LOWEST_R2 = -10.0
_EARLY_EPOCHS = 50


def r2_of(model: Forecaster, series: Array, horizon: int, start: int = TRAIN) -> float:
    """For step `horizon` alone, from origin `start` on. A net that diverges counts as -10."""
    return max(check_at(model, series[:END], start, horizon).r2, _LOWEST_R2)


def r2(models: Sequence[Forecaster], series: Array, horizon: int) -> Measured:
    """The median over seeds on the test part."""
    return median_score(models, lambda model: r2_of(model, series, horizon))


def head_start(seeded: list[ARSeededNet], random: list[ARSeededNet]) -> Measured:
    """The seeded nets' training error over the random ones', in the first epochs."""

    def early_errors(nets: list[ARSeededNet]) -> Array:
        return np.array([net.learning_curve_[:_EARLY_EPOCHS].mean() for net in nets])

    return Measured.mean(early_errors(seeded) / early_errors(random))


def learning_curves(title: str, seeded: list[ARSeededNet], random: list[ARSeededNet]) -> Panel:
    epochs = np.unique(np.geomspace(1, seeded[0].epochs, 100).astype(int))
    marks = []
    for label, nets in [("seeded start", seeded), ("random start", random)]:
        errors = np.mean([net.learning_curve_[epochs - 1] for net in nets], axis=0)
        marks.append(Mark("line", epochs, errors, label))
    return Panel(title, "epoch", "mean squared training error", marks, "xy")
