"""Autoregression with a moving average of past residuals."""

from dataclasses import dataclass, field

from santafe.errors import require
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.linear.armax import MEMORY, WithInputs
from santafe.methods.linear.filtering import Filter, forecasts
from santafe.methods.linear.likelihood import maximise
from santafe.model.parameters import Transform, Whole
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.series import Array, segments


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class ARMA(Forecaster):
    """Autoregression with a moving average, ARMA(p, q), by exact maximum likelihood.

    The model is stationary and invertible, around the training mean. Stretches between gaps count
    as independent. A forecast is the Kalman filter's, from all values since the last gap.
    `describe` says if the search for the maximum did not converge.

    With inputs, p of their past values count too, at least one. It is then fitted by Hannan and
    Rissanen's two regressions, and forecasts from the last hundred values.

    Parameters
    ----------
    p : int, default=4
        The number of past values. It may be 0.
    q : int, default=2
        The number of past residuals. It may be 0.
    difference : bool, default=False
        Model the changes, and add them up again in the forecasts: ARIMA(p, 1, q) with a drift.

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
    >>> mean, sd = ARMA(p=0, q=1).fit(series).forecast(1)
    >>> print(abs(mean[0] - 0.8 * shocks[-1]) < 0.2, 0.8 < sd[0] < 1.2)
    True True
    """

    p: Whole = 4
    q: Whole = 2
    transform: Transform = "none"
    difference: bool = False

    traits = Traits(takes_inputs=True, sensitive=True)

    filter_: Filter = field(init=False, repr=False)
    preprocessing_: Preprocessing = field(init=False, repr=False)
    converged_: bool = field(init=False, repr=False)
    with_inputs_: WithInputs | None = field(default=None, init=False, repr=False)

    @property
    def preprocessing(self) -> Preprocessing:
        return Preprocessing(transform=self.transform, difference=self.difference)

    @property
    def min_history(self) -> int:
        return self.preprocessing.span(max(self.p + self.q, 1))

    @property
    def context(self) -> int:
        sound = max(self.p + self.q, 1)  # The filter reads all there is.
        return sound + MEMORY if self.with_inputs_ and self.q else sound

    def describe(self) -> str:
        return "" if self.converged_ else "did not converge"

    def cost(self, work: Workload) -> float:
        if work.channels > 1:
            return 0.005 + (work.values + work.origins) * work.channels * 2e-6
        size = self.p + self.q
        evaluations = 6 * size**2 if self.q else 4 * size
        return evaluations * (2e-4 + work.values * size * 1.5e-8) + work.origins * 1.5e-4

    def learn(self, training: Training) -> None:
        self.with_inputs_ = None
        if training.inputs is not None:
            self.with_inputs_ = WithInputs.fitted(training, max(self.p, 1), self.q)
            self.converged_ = True
            return
        stretches = segments(training.values)
        require(stretches, "The series is too short: this needs two values in a row.")
        assert training.preprocessing
        self.preprocessing_ = training.preprocessing
        self.filter_, self.converged_ = maximise(stretches, self.p, self.q)

    def extend(self, past: Past, horizon: int) -> Array:
        if self.with_inputs_:
            return self.with_inputs_.extend(past, horizon)
        return forecasts(self.filter_, past.histories, self.preprocessing_, horizon)
