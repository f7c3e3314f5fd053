"""The two forecasts that any method should beat."""

from dataclasses import dataclass

import numpy as np

from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.protocol import Past, Traits
from santafe.series import Array


@dataclass(kw_only=True, eq=False)
class Mean(Forecaster):
    """The mean of the training part, at every step.

    Examples
    --------
    >>> from santafe.methods import Mean
    >>> Mean().fit([1, 5, 1, 5, 1, 5, 1, 5]).forecast(2).mean
    array([3., 3.])
    """

    traits = Traits(strategy="direct")

    def extend(self, past: Past, horizon: int) -> Array:
        return np.zeros((len(past.recent), horizon))


@dataclass(kw_only=True, eq=False)
class Persistence(Forecaster):
    """The last known value, at every step: the best forecast of a random walk.

    Examples
    --------
    >>> from santafe.methods import Persistence
    >>> Persistence().fit([3, 1, 4, 1, 5, 9, 2, 6]).forecast(2).mean.round(3)
    array([6., 6.])
    """

    def extend(self, past: Past, horizon: int) -> Array:
        return np.repeat(past.recent, horizon, axis=1)
