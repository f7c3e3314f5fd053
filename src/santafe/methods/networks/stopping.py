"""Early stopping, for every net: what is held out, and which weights are kept."""

import numpy as np

from santafe.series import Array

_STRETCHES = 5
_RATE_STEP = 3


def held_out_mask(count: int, share: float) -> Array:
    """Which of so many values in a row are held out: the same share of each fifth, at its end.

    The end of the training part alone might lack its hard moments, and is the last part to spare.
    """
    place_in_stretch = np.arange(count) * _STRETCHES % count
    return place_in_stretch >= count * (1 - share)


def rate_factors(count: int) -> list[float]:
    """What the learning rate is multiplied by in each of so many trials."""
    return [float(_RATE_STEP) ** -trial for trial in range(count)]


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
