"""How much independent evidence a task's origins hold, and what to say if it is too little."""

import math
from dataclasses import dataclass

FEWEST_WINDOWS = 12


@dataclass(frozen=True)
class Windows:
    """The stretches of `horizon` values that follow origins `stride` apart."""

    origins: int
    horizon: int
    stride: int

    @property
    def overlap(self) -> int:
        """How many forecasts share a true value, at most."""
        return math.ceil(self.horizon / self.stride)

    @property
    def independent(self) -> int:
        """How many windows fit side by side into the scored values, taken to have no gaps."""
        return self._scored_values // self.horizon

    @property
    def testable(self) -> bool:
        return self.independent >= FEWEST_WINDOWS

    def shortage(self) -> str:
        """Why there is no test, in a few words. Empty if there is one, or nothing was scored."""
        if self.testable or not self.origins:
            return ""
        noun = "window" if self.independent == 1 else "windows"
        return f"only {self.independent} independent {noun} of the {FEWEST_WINDOWS} needed"

    def notice(self) -> str:
        """The shortage and what would help, in whole sentences."""
        if not self.shortage():
            return ""
        return (
            f"No test and no interval: the forecasts cover {self.shortage()}, so the order may be "
            f"luck. It would help to {self.remedy()}."
        )

    def remedy(self) -> str:
        if self.stride > self.horizon:
            return "score a longer stretch, or to shorten the stride"
        more_origins = math.ceil((FEWEST_WINDOWS - 1) * self.horizon / self.stride)
        needed = more_origins * self.stride + self.horizon
        remedy = f"score {needed:,} values instead of {self._scored_values:,}"
        for horizon in range(self._scored_values // FEWEST_WINDOWS, 0, -1):
            stride = min(self.stride, horizon)
            if Windows((self._scored_values - horizon) // stride + 1, horizon, stride).testable:
                what = "the horizon" if stride == self.stride else "the horizon and the stride"
                return f"{remedy}, or to shorten {what} to {horizon:,}"
        return remedy

    @property
    def _scored_values(self) -> int:
        if not self.origins:
            return 0
        return (self.origins - 1) * min(self.stride, self.horizon) + self.horizon
