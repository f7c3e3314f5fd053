"""What both of the paper's experiments share."""

from typing import Any

import numpy as np

from santafe.analysis.design import check_at
from santafe.exhibits import Mark, Measured, Panel
from santafe.methods.dense.seeded import ARSeededNet
from santafe.series import Array

TRAIN, END = 1000, 2000
LOG_DIFFERENCED: dict[str, Any] = {"transform": "log", "difference": True}
_LOWEST_R2, _EARLY_EPOCHS = -10, 50


def r2(models: list[Any], series: Array, horizon: int) -> Measured:
    """The mean over seeds, for step `horizon` alone. A net that runs away counts as -10."""
    values = [check_at(model, series[:END], TRAIN, horizon).r2 for model in models]
    return Measured.mean(np.maximum(values, _LOWEST_R2))


def head_start(seeded: list[ARSeededNet], random: list[ARSeededNet]) -> Measured:
    """The seeded nets' training error over the random ones', in the first epochs."""
    early = [
        [net.learning_curve_[:_EARLY_EPOCHS].mean() for net in nets] for nets in (seeded, random)
    ]
    return Measured.mean(np.divide(early[0], early[1]))


def learning_curves(title: str, seeded: list[ARSeededNet], random: list[ARSeededNet]) -> Panel:
    epochs = np.unique(np.geomspace(1, seeded[0].epochs, 100).astype(int))
    marks = [
        Mark(
            "line",
            epochs,
            np.mean([net.learning_curve_[epochs - 1] for net in nets], axis=0),
            label,
        )
        for label, nets in [("seeded start", seeded), ("random start", random)]
    ]
    return Panel(title, "epoch", "mean squared training error", marks, "xy")
