"""Threshold autoregression."""

from dataclasses import dataclass, field

import numpy as np

from santafe.errors import require
from santafe.methods.core.parameters import Count
from santafe.methods.core.protocol import Training
from santafe.methods.core.windows import WindowForecaster
from santafe.methods.linear.ar import aic, least_squares
from santafe.series import Array

_QUANTILES = np.linspace(0.2, 0.8, 13)


@dataclass(kw_only=True, eq=False)
class TAR(WindowForecaster):
    """Two linear models; the value `delay` steps back picks one (Tong and Lim 1980).

    AIC chooses the threshold, each model's order up to `lags`, and the delay if none is given.
    One regime alone may be unstable, so forecasts stay within one training range of that range.
    """

    lags: Count = 12
    delay: Count | None = None

    _margin = 1.0

    delay_: int = field(init=False, repr=False)
    threshold_: float = field(init=False, repr=False)
    regimes_: list[tuple[Array, Array]] = field(init=False, repr=False)

    def describe(self) -> str:
        orders = " and ".join(str(len(coefficients)) for _, coefficients in self.regimes_)
        return f"delay {self.delay_}, orders {orders}"

    def learn(self, training: Training) -> None:
        require((self.delay or 1) <= self.lags, "TAR's delay cannot exceed its lags.")
        windows, targets = self._examples(training.values, self.lags, training.horizon)

        def regimes(delay: int, threshold: float) -> list[tuple[Array, Array]]:
            low = windows[:, -delay] <= threshold
            return [(windows[side], targets[side]) for side in (low, ~low)]

        def criterion(split: tuple[int, float]) -> float:
            sides = regimes(*split)
            if min(len(inputs) for inputs, _ in sides) < 2 * (self.lags + 1):
                return np.inf
            return sum(aic(inputs, wanted[:, 0]).min() for inputs, wanted in sides)

        delays = [self.delay] if self.delay else range(1, self.lags + 1)
        thresholds = np.unique(np.nanquantile(training.values, _QUANTILES))
        best = min(((d, t) for d in delays for t in thresholds), key=criterion)
        self.delay_, self.threshold_ = best
        # Where no threshold leaves both sides enough examples, both get the same model.
        sides = regimes(*best) if criterion(best) < np.inf else [(windows, targets)] * 2
        self.regimes_ = [
            least_squares(inputs[:, -1 - aic(inputs, wanted[:, 0]).argmin() :], wanted)
            for inputs, wanted in sides
        ]

    def predict_windows(self, windows: Array) -> Array:
        low, high = (b + windows[:, -len(w) :] @ w for b, w in self.regimes_)
        return np.where(windows[:, [-self.delay_]] <= self.threshold_, low, high)
