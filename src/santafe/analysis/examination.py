"""Put each question to a series that the earlier answers allow, and reach a verdict."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from santafe.analysis.questions.cycles import Cycle, find_cycle
from santafe.analysis.questions.dimension import Scaling, scaling
from santafe.analysis.questions.embedding import errors_by_lags, lags_needed
from santafe.analysis.questions.estimate import Estimate, root_mean_square
from santafe.analysis.questions.exponent import Exponent, has_jumps, largest_exponent, nets_forecast
from santafe.analysis.questions.models import Models
from santafe.analysis.questions.nonlinearity import SurrogateTest, surrogate_test
from santafe.analysis.questions.predictability import Horizon, horizon_of, measurement_noise
from santafe.analysis.questions.states import States, natural_delay
from santafe.analysis.questions.stationarity import drifting_traits
from santafe.series import Array, sd_of, window_ends

Verdict = Literal["linear", "nonlinear", "chaotic", "periodic", "cannot tell"]

_FEWEST_VALUES = 200
_SHORTEST_STRETCH = 5  # Values in a row.
_FEWEST_CHANGES = 30
_FEWEST_DELAYS = 150
_MOST_VALUES = 10_000  # Of the states. More would cost time, and add little.
_MOST_LAGS = 10
_FEWEST_LYAPUNOV_TIMES = 5


def obstacle(series: Array) -> str:
    """Why nothing can be said of this series, if so."""
    known = series[~np.isnan(series)]
    if len(known) < _FEWEST_VALUES:
        return f"this takes {_FEWEST_VALUES} values, and the series has only {len(known)}"
    if not sd_of(series):
        return "the series never changes"
    if len(window_ends(series, _SHORTEST_STRETCH)) < _FEWEST_VALUES - _SHORTEST_STRETCH:
        return "its gaps leave too few values in a row"
    if np.count_nonzero(np.diff(known)) < _FEWEST_CHANGES:
        return "the series hardly ever changes"
    return ""


@dataclass
class Examination:
    """What was measured. Times are in steps, and sizes in standard deviations."""

    drifts: list[str]
    test: SurrogateTest
    states: States
    is_too_smooth: bool  # For its length: it holds only a few swings.
    errors_by_lags: Array
    used: int  # How many of the series' steps the states cover.
    noise: Estimate = field(init=False)
    cycle: Cycle | None = None
    scaling: Scaling | None = None
    model_error: float | None = None  # The best net's, over a linear model's.
    nets_forecast: bool = False
    has_jumps: bool = False
    exponent: Exponent | None = None
    horizon: Horizon | None = None

    @classmethod
    def of(cls, series: Array, progress: Callable[[str], None]) -> "Examination":
        delay = usable_delay(series)
        every_state = States.of(series, delay)
        states = every_state.first(_MOST_VALUES)
        progress("Testing against surrogates")
        found = cls(
            drifting_traits(series, delay),
            surrogate_test(series, delay),
            states,
            is_too_smooth=natural_delay(series) > 2 * delay,
            errors_by_lags=errors_by_lags(states, _MOST_LAGS),
            used=len(series) * len(states.values) // len(every_state.values),
        )
        progress("Looking for a cycle")
        unaveraged = States.of(series, delay, averaged=False).first(_MOST_VALUES)
        found.cycle = find_cycle(unaveraged, errors_by_lags(unaveraged, _MOST_LAGS).min())
        if found.cycle:
            found.drifts = []  # Slow beats are part of the cycle.
            found.noise = root_mean_square(found.cycle.errors)
        else:
            progress("Fitting models")
            found._model(series)
        has_attractor = len(found.cycle.periods) > 1 if found.cycle else found.test.is_nonlinear
        if has_attractor and not found.drifts:
            progress("Counting close pairs")
            found.scaling = scaling(states)
        return found

    def _model(self, series: Array) -> None:
        if self.test.is_nonlinear:
            models = Models.fit(self.states, with_nets=True)
            self.model_error = models.error(models.nets[0]) / (models.error(models.linear) + 1e-12)
            self.nets_forecast = nets_forecast(models)
        else:
            models = Models.fit(States.of(series, 1).first(10 * _MOST_VALUES), with_nets=False)
        self.horizon = horizon_of(models)
        if self.nets_forecast:
            self.noise = measurement_noise(models)
            self.has_jumps = has_jumps(models)
            self.exponent = None if self.has_jumps else largest_exponent(models, self.noise.value)
        else:
            self.noise = root_mean_square(models.errors(models.best))

    @property
    def embedding(self) -> Estimate | None:
        return lags_needed(self.errors_by_lags)

    @property
    def lyapunov(self) -> Estimate | None:
        """The exponent, unless noise could have made it positive, as on a shaken cycle."""
        if not self.exponent:
            return None
        estimate = self.exponent.estimate
        is_its_own = self.test.is_clear and self.exponent.holds_without_noise
        return estimate if is_its_own or estimate.low <= 0 else None

    @property
    def is_chaotic(self) -> bool:
        return self.lyapunov is not None and self.lyapunov.low * self.used > _FEWEST_LYAPUNOV_TIMES

    @property
    def verdict(self) -> Verdict:
        """A cycle, or nets that forecast the last quarter, outweigh signs of a drift."""
        if self.cycle:
            return "periodic"
        if self.is_chaotic:
            return "chaotic"
        if self.test.is_nonlinear:
            return "cannot tell" if self.drifts else "nonlinear"
        return "cannot tell" if self.is_too_smooth or self.test.rejects else "linear"


def usable_delay(series: Array) -> int:
    """The natural one, or as much of it as the series' length and gaps allow."""
    known = int(np.count_nonzero(~np.isnan(series)))
    delay = min(natural_delay(series), max(known // _FEWEST_DELAYS, 1))
    while delay > 1 and len(States.of(series, delay).times(_SHORTEST_STRETCH)) < _FEWEST_VALUES:
        delay //= 2
    return delay
