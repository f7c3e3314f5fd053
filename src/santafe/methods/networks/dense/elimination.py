"""The weight of the complexity penalty in weight elimination, set by the training error."""

from dataclasses import dataclass

import numpy as np

from santafe.series import Array

_MEMORY = 0.99  # Of the running average of the error, for each epoch.
_CUT = 0.9


@dataclass
class AdaptivePenalty:
    """One penalty for each net, which grows for as long as the net's training error can bear it.

    After an epoch, a penalty rises by `step` if the error is under `desired_error` or still
    falling. Otherwise it falls: by `step` if the error is under its running average, and by a
    tenth if it is not.
    """

    penalties: Array
    step: float
    desired_error: float
    previous: Array | None = None
    average: Array | None = None

    def after_epoch(self, errors: Array) -> Array:
        """The penalties for the next epoch, given each net's mean squared training error."""
        previous = errors if self.previous is None else self.previous
        average = errors if self.average is None else self.average
        rises = (errors < self.desired_error) | (errors < previous)
        fallen = np.where(errors < average, self.penalties - self.step, _CUT * self.penalties)
        self.penalties = np.where(rises, self.penalties + self.step, np.maximum(fallen, 0))
        self.previous = errors
        self.average = _MEMORY * average + (1 - _MEMORY) * errors
        return self.penalties
