"""A method of your own needs two functions.

This one returns means alone, so santafe backtests it for error bars.
"""

import numpy as np


class SeasonalMean:
    """The mean of the same season in the last few cycles."""

    strategy = "direct"

    def __init__(self, period: int = 12, cycles: int = 5) -> None:
        self.period, self.cycles = period, cycles

    def fit(self, series: np.ndarray, horizon: int) -> None:
        """There is nothing to learn: each forecast rests on its own history."""

    def predict(self, histories: list[np.ndarray], horizon: int) -> np.ndarray:
        return np.array([np.resize(self._cycle(history), horizon) for history in histories])

    def _cycle(self, history: np.ndarray) -> np.ndarray:
        whole = min(self.cycles, len(history) // self.period)
        if not whole:
            return history[-1:]
        return history[-whole * self.period :].reshape(whole, self.period).mean(axis=0)
