"""Threshold autoregression."""

from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from santafe.errors import require
from santafe.methods.core.parameters import Count
from santafe.methods.core.protocol import Training, Workload
from santafe.methods.core.windows import WindowForecaster
from santafe.methods.linear.ar import aic, least_squares
from santafe.series import Array

_QUANTILES = np.linspace(0.2, 0.8, 13)


class Regime(NamedTuple):
    """The autoregression on one side of the threshold."""

    intercept: Array  # Shape (steps,).
    coefficients: Array  # Shape (order * width, steps), oldest lag first.

    def predict(self, windows: Array) -> Array:
        return self.intercept + windows[:, -len(self.coefficients) :] @ self.coefficients


@dataclass(kw_only=True, eq=False)
class TAR(WindowForecaster):
    """Threshold autoregression: two linear models, of which the value `delay` steps back picks one.

    AIC chooses the threshold, each model's order, and the delay if none is given.

    Parameters
    ----------
    strategy : {"iterated", "direct"}, default="iterated"
        Feed one-step forecasts back, or learn each step up to the horizon of `fit` by itself.
    transform : {"none", "log", "sqrt"}, default="none"
        Taken before learning, and undone in the forecasts.
    difference : bool, default=False
        Model the changes, and add them up again in the forecasts.
    rate : int, default=1
        Model every `rate`-th value, so that one step of the model is `rate` steps of the series.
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

        def sides(delay: int, threshold: float) -> list[Array]:
            """Masks of the examples at or under the threshold, and of those over it."""
            low = self._deciding(windows, delay) <= threshold
            return [low, ~low]

        def criterion(delay: int, threshold: float) -> float:
            """The sum of both sides' best AIC; infinite if one has too few examples."""
            masks = sides(delay, threshold)
            if min(mask.sum() for mask in masks) < 2 * (windows.shape[1] + 1):
                return np.inf
            return sum(aic(windows[mask], targets[mask, 0], width).min() for mask in masks)

        delays = range(1, self.lags + 1) if self.delay is None else [self.delay]
        thresholds = np.unique(np.nanquantile(training.values, _QUANTILES))
        self.delay_, self.threshold_ = min(
            product(delays, thresholds), key=lambda split: criterion(*split)
        )
        if criterion(self.delay_, self.threshold_) < np.inf:
            masks = sides(self.delay_, self.threshold_)
            self.regimes_ = [_fit_regime(windows[mask], targets[mask], width) for mask in masks]
        else:  # No threshold leaves both sides enough examples, so both get the same model.
            self.regimes_ = [_fit_regime(windows, targets, width)] * 2

    def predict_windows(self, windows: Array) -> Array:
        low, high = self.regimes_
        is_low = self._deciding(windows, self.delay_)[:, None] <= self.threshold_
        return np.where(is_low, low.predict(windows), high.predict(windows))

    def _deciding(self, windows: Array, delay: int) -> Array:
        """The target, `delay` steps before what is forecast."""
        return windows[:, -1 - (delay - 1) * self.width_]


def _fit_regime(windows: Array, targets: Array, width: int) -> Regime:
    order = aic(windows, targets[:, 0], width).argmin() + 1
    return Regime(*least_squares(windows[:, -order * width :], targets))
