"""Early stopping, for every net: what is held out, and which weights are kept."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from santafe.series import Array

RATE_FACTORS = 1, 1 / 3, 1 / 9, 1 / 27  # A net is trained at each of these multiples of its rate.
RATE_FALL = 1 / 30  # The last epoch's rate over the first's.
_STRETCHES = 5
_CHECKS = 12

Outcome = TypeVar("Outcome")


def held_out_mask(count: int, share: float) -> Array:
    """Which of so many values in a row are held out: the same share of each fifth, at its end.

    The end of the training part alone might lack its hard moments, and is the last part to spare.
    """
    place_in_stretch = np.arange(count) * _STRETCHES % max(count, 1)
    return place_in_stretch >= count * (1 - share)


def patience_for(checks: int) -> int:
    """After how many checks without a gain a training ends, of so many in all."""
    return max(checks // 4, 4)


def best_of_each(outcomes: Sequence[tuple[float, Outcome]]) -> list[Outcome]:
    """From held-out errors and outcomes, for each net one at every rate, each net's best."""
    count = len(RATE_FACTORS)
    groups = [outcomes[first : first + count] for first in range(0, len(outcomes), count)]
    return [min(group, key=lambda outcome: outcome[0])[1] for group in groups]


def stop_early(
    weights: Array, rates: Array, train: Callable[[Array], None], judge: Callable[[], Array]
) -> "BestWeights":
    """Train lanes of `weights` in place, an epoch for each rate, for as long as any lane gains.

    `train` takes some epochs' rates, and `judge` gives each lane's held-out error.
    """
    stages = np.array_split(rates, min(len(rates), _CHECKS))
    best = BestWeights(weights, judge(), patience_for(len(stages)))
    for stage in stages:
        train(stage)
        best.offer(weights, judge())
        if not best.open.any():
            break
    return best


class BestWeights:
    """For each lane, the weights with the lowest held-out error so far. The start counts too.

    A lane that has gone `patience` checks without a gain is closed, however long the others go on.
    """

    def __init__(self, weights: Array, errors: Array, patience: int | None) -> None:
        self.weights = weights.copy()
        self.errors = np.nan_to_num(errors, nan=np.inf)
        self.patience = np.inf if patience is None else patience
        self.checks = 0
        self.best_check = np.zeros(len(errors), int)  # 0 for the starting weights.

    @property
    def open(self) -> Array:
        return self.checks - self.best_check < self.patience

    def offer(self, weights: Array, errors: Array) -> None:
        better = self.open & (errors < self.errors)
        self.checks += 1
        self.weights[..., better] = weights[..., better]
        self.errors[better] = errors[better]
        self.best_check[better] = self.checks
