"""The forecasts that any method should beat."""

from dataclasses import dataclass, field

import numpy as np

from santafe.methods.baselines.season import describe_period, season_of
from santafe.methods.core.forecaster import Forecaster
from santafe.model.parameters import Count
from santafe.model.records import Past, Training, Traits
from santafe.series import Array, segments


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


@dataclass(kw_only=True, eq=False)
class SeasonalNaive(Forecaster):
    """The last known cycle, over and over. Without a season, that is the last value.

    Parameters
    ----------
    period : int or None, default=None
        The length of the season, in steps, or 1 for none. None finds it in the training part,
        or else takes the calendar's.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import SeasonalNaive
    >>> model = SeasonalNaive().fit(np.tile([10, 20, 40, 30], 12))
    >>> model.describe(), model.forecast(6).mean.round(3)
    ('period 4', array([10., 20., 40., 30., 10., 20.]))
    """

    period: Count | None = None

    period_: int = field(init=False, repr=False)

    @property
    def context(self) -> int:
        return self.period_

    def describe(self) -> str:
        return describe_period(self.period_) if self.period is None else ""

    def learn(self, training: Training) -> None:
        self.period_ = self.period or season_of(training)
        if self.period is None and self.period_ == 1:
            longest = max(map(len, segments(training.values)))
            self.period_ = next((steps for steps in training.seasons if steps < longest), 1)

    def extend(self, past: Past, horizon: int) -> Array:
        return past.recent[:, np.arange(horizon) % self.period_]
