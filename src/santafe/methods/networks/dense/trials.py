"""What a dense net is trained on, and how."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from santafe.kernels.dense_codes import SQUARED
from santafe.series import Array


class Patterns(NamedTuple):
    inputs: Array  # Shape (patterns, inputs).
    targets: Array  # Shape (patterns, outputs).

    def take(self, rows: Array | slice) -> "Patterns":
        return Patterns(self.inputs[rows], self.targets[rows])


@dataclass
class Trial:
    """One net to train. Trials that are trained together need equally many patterns."""

    weights: Array  # Replaced by the trained weights.
    training: Patterns
    # With a validation set, the weights of the epoch that does best on it are kept.
    validation: Patterns | None = None
    rate_factors: Array | float = 1.0  # One for all layers or for each; zero freezes it.
    # Given the epoch and the last epoch's outputs, the inputs to use now: all, or the last few.
    refresh: Callable[[int, Array], Array] | None = None
    refresh_validation: Callable[[int, Array], Array] | None = None
    watch: Callable[[Array], None] | None = None  # Shown the weights after each epoch.
    curve: list[float] = field(default_factory=list)  # The training cost during each epoch.
    validation_cost: float = np.nan  # Of the weights that are kept.


@dataclass(frozen=True)
class Schedule:
    epochs: int
    rate: float
    momentum: float = 0.0
    batch: int = 1  # Patterns averaged in one update.
    tolerance: float = 0.0  # Smaller errors are not corrected.
    penalty: float = 0.0  # The weight of eq. 40 beside the summed half squared errors.
    desired_error: float | None = None  # Given one, the penalty adapts from epoch to epoch.
    penalty_step: float = 0.0
    weight_scale: float = 1.0
    copies: int = 1  # Iterations that the net is trained through.
    cost: int = SQUARED
    variance_floor: float = 0.0
    patience: int | None = None  # A trial ends after so many epochs without a better validation.
    final_rate: float | None = None  # Given one, the rate falls to it geometrically.
