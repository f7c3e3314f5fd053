"""The two forecasts that any method should beat."""

from dataclasses import dataclass

import numpy as np

from santafe.methods.base import Forecaster
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class Mean(Forecaster):
    """The mean of the training part, at every step."""

    _strategy = "direct"

    def _extend(self, recent: Array, horizon: int) -> Array:
        return np.zeros((len(recent), horizon))


@dataclass(kw_only=True, eq=False)
class Persistence(Forecaster):
    """The last known value, at every step: the best forecast of a random walk."""

    def _extend(self, recent: Array, horizon: int) -> Array:
        return np.repeat(recent, horizon, axis=1)
