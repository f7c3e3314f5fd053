"""Threshold autoregression."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from santafe.errors import require
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.core.windows import WindowForecaster
from santafe.methods.linear.ar import Orders, least_squares
from santafe.model.parameters import Count
from santafe.model.records import Training, Traits, Workload
from santafe.series import Array

_QUANTILES = np.linspace(0.2, 0.8, 13)


class Regime(NamedTuple):
    """The autoregression on one side of the threshold."""

    intercept: Array  # Shape (steps,).
    coefficients: Array  # Shape (order * width, steps), oldest lag first.

    def predict(self, windows: Array) -> Array:
        return self.intercept + windows[:, -len(self.coefficients) :] @ self.coefficients


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class TAR(WindowForecaster):
    """Threshold autoregression: two linear models, of which the value `delay` steps back picks one.

    AIC chooses the threshold, each model's order, and the delay if none is given.

    Parameters
    ----------
    lags : int, default=12
        The highest order that either model may have.
    delay : int or None, default=None
        How many steps back the deciding value stands, at most `lags`. None lets AIC choose.

    References
    ----------
    Tong and Lim (1980), Threshold autoregression, limit cycles and cyclical data.

    Examples
    --------
    The sign of the value two steps back sets the slope.

    >>> import numpy as np
    >>> from santafe.methods import TAR
    >>> x = [0.0, 0.0]
    >>> for shock in np.random.default_rng(0).standard_normal(500):
    ...     slope = 0.7 if x[-2] <= 0 else -0.6
    ...     x.append(slope * x[-1] + shock)
    >>> TAR(lags=2).fit(x).describe()
    'delay 2, orders 1 and 1'
    """

    lags: Count = 12
    delay: Count | None = None

    delay_: int = field(init=False, repr=False)
    threshold_: float = field(init=False, repr=False)
    regimes_: list[Regime] = field(init=False, repr=False)

    @property
    def traits(self) -> Traits:
        return Traits(takes_inputs=True, window=self.lags)

    def describe(self) -> str:
        orders = " and ".join(
            str(len(regime.coefficients) // self.width_) for regime in self.regimes_
        )
        return f"delay {self.delay_}, orders {orders}"

    def cost(self, work: Workload) -> float:
        size = self.lags * work.channels
        splits = len(_QUANTILES) * (self.lags if self.delay is None else 1)
        learning = splits * (1.2e-4 + work.values * (3e-8 + size * 7e-9))
        return learning + self._calls(work) * (2e-5 + work.origins * size * 2e-9)

    def learn(self, training: Training) -> None:
        require(
            self.delay is None or self.delay <= self.lags, "TAR's delay cannot exceed its lags."
        )
        windows, targets = self._examples(training, self.lags)
        width = self.width_
        delays = range(1, self.lags + 1) if self.delay is None else [self.delay]
        thresholds = np.unique(np.nanquantile(training.values, _QUANTILES))
        criteria = np.array([self._criteria(windows, targets, d, thresholds) for d in delays])
        row, column = np.unravel_index(criteria.argmin(), criteria.shape)
        self.delay_, self.threshold_ = delays[row], thresholds[column]
        if criteria.min() < np.inf:
            low = self._deciding(windows, self.delay_) <= self.threshold_
            masks = low, ~low
            self.regimes_ = [_fit_regime(windows[mask], targets[mask], width) for mask in masks]
        else:  # No threshold leaves both sides enough examples, so both get the same model.
            self.regimes_ = [_fit_regime(windows, targets, width)] * 2

    def predict_windows(self, windows: Array) -> Array:
        low, high = self.regimes_
        is_low = self._deciding(windows, self.delay_)[:, None] <= self.threshold_
        return np.where(is_low, low.predict(windows), high.predict(windows))

    def _criteria(self, windows: Array, targets: Array, delay: int, thresholds: Array) -> Array:
        """For each threshold, the sum of both sides' best AIC."""
        band_of = np.searchsorted(thresholds, self._deciding(windows, delay))
        bands = [np.flatnonzero(band_of == band) for band in range(len(thresholds) + 1)]

        def growing(side: list[Array]) -> Array:
            """As a side takes in one band after another. Infinite while it has too few examples."""
            orders, criteria = Orders.of(windows[:0], targets[:0, 0], self.width_), []
            for rows in side:
                orders = orders.with_examples(windows[rows], targets[rows, 0])
                enough = orders.examples >= 2 * (windows.shape[1] + 1)
                criteria.append(orders.aic().min() if enough else np.inf)
            return np.array(criteria)

        return growing(bands[:-1]) + growing(bands[:0:-1])[::-1]

    def _deciding(self, windows: Array, delay: int) -> Array:
        """The target, `delay` steps before what is forecast."""
        return windows[:, -1 - (delay - 1) * self.width_]


def _fit_regime(windows: Array, targets: Array, width: int) -> Regime:
    order = Orders.of(windows, targets[:, 0], width).aic().argmin() + 1
    return Regime(*least_squares(windows[:, -order * width :], targets))
