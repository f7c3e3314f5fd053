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
    """Autoregression with a moving average, ARMA(p, q), fitted by statsmodels' maximum likelihood.

    Parameters
    ----------
    p : int, default=4
        The number of past values.
    q : int, default=2
        The number of past residuals. It may be 0.

    References
    ----------
    Drossu and Obradovic (1996), Rapid design of neural networks for time series prediction, eq. 2.

    Examples
    --------
    Each value is a new shock plus 0.8 of the last, so the one-step error is that of the shocks.

    >>> import numpy as np
    >>> from santafe.methods import ARMA
    >>> shocks = np.random.default_rng(0).standard_normal(401)
    >>> series = shocks[1:] + 0.8 * shocks[:-1]
    >>> mean, sd = ARMA(p=1, q=1).fit(series).forecast(1)
    >>> print(abs(mean[0] - 0.8 * shocks[-1]) < 0.2, 0.8 < sd[0] < 1.2)
    True True
    """

    p: Count = 4
    q: Whole = 2

    traits = Traits(sensitive=True, seconds=1)

    def learn(self, training: Training) -> None:
        from statsmodels.tsa.arima.model import ARIMA

        # Widen the gaps until nothing crosses them: the Kalman filter bridges missing values.
        gap = np.full(_MEMORY, np.nan)
        pieces = []
        for part in segments(training.values):
            pieces += [part, gap]
        widened = np.concatenate(pieces[:-1])
        with warnings.catch_warnings(action="ignore"):  # About starting values and iterations.
            model = ARIMA(widened, order=(self.p, 0, self.q), trend="n", concentrate_scale=True)
            if sd_of(training.values) > 0:
                fitted = model.fit(return_params=True)
            else:  # A constant series has nothing to fit.
                fitted = np.zeros_like(model.start_params)
        on_values = fitted[: self.p]
        on_residuals = fitted[self.p :]
        self.coefficients_ = np.concatenate([on_values[::-1], on_residuals[::-1]])  # Oldest first.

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
