"""Autoregression with a moving average of past residuals."""

import warnings
from dataclasses import dataclass

import numpy as np

from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.iteration import iterate_with_residuals
from santafe.methods.core.parameters import Count, Whole
from santafe.methods.core.protocol import Past, Training, Traits
from santafe.series import Array, sd_of, segments

_MEMORY = 100  # Steps after which the model is taken to have forgotten its state.


@dataclass(kw_only=True, eq=False)
class ARMA(Forecaster):
    """ARMA(p, q), fitted by statsmodels' maximum likelihood (Drossu and Obradovic 1996, eq. 2)."""

    p: Count = 4
    q: Whole = 2

    traits = Traits(sensitive=True, seconds=1)

    def learn(self, training: Training) -> None:
        from statsmodels.tsa.arima.model import ARIMA

        # The Kalman filter bridges missing values, so gaps are widened until nothing crosses.
        gap = np.full(_MEMORY, np.nan)
        widened = np.concatenate(
            [piece for part in segments(training.values) for piece in (gap, part)][1:]
        )
        with warnings.catch_warnings(action="ignore"):  # About starting values and iterations.
            model = ARIMA(widened, order=(self.p, 0, self.q), trend="n", concentrate_scale=True)
            fitted = (
                model.fit(return_params=True) if sd_of(training.values) else model.start_params * 0
            )
        self.coefficients_ = np.concatenate([fitted[: self.p][::-1], fitted[self.p :][::-1]])

    @property
    def min_history(self) -> int:
        return self.p + self.q

    @property
    def context(self) -> int:
        return self.p + _MEMORY

    def extend(self, past: Past, horizon: int) -> Array:
        return iterate_with_residuals(
            lambda inputs: inputs @ self.coefficients_, past.recent, horizon, self.p, self.q
        )
