"""What an examination found, in plain sentences."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from santafe.analysis.examination import Examination
from santafe.analysis.questions.dimension import THEILER_WINDOW
from santafe.analysis.questions.estimate import Estimate, scaled
from santafe.analysis.questions.nonlinearity import SURROGATES
from santafe.calendars.steps import Even
from santafe.calendars.timeline import Stamps

QUESTIONS = (
    "Is it stationary?",
    "Is it more than linear noise seen through a curve?",
    "How many degrees of freedom has it?",
    "Is it chaotic?",
    "How far ahead can it be known, and how large is the noise?",
)
BRACKETS = "Brackets give the range of doubt."
EXPONENTS_BRACKETS = (
    "Those of the exponent aim at 95%, and in trials held the truth about four times in five."
)
_DAY = 86_400
# The longest first. A month and a year may be as short as these.
_UNITS = {"year": 365 * _DAY, "month": 28 * _DAY, "day": _DAY, "hour": 3600, "minute": 60}


class Clock(NamedTuple):
    """The time from one value to the next."""

    step: float = 1
    unit: str = "time unit"

    @classmethod
    def of(cls, stamps: Stamps | None) -> "Clock":
        if stamps is None or len(stamps.values) < 2:
            return cls()
        # The mean allows for closures, such as weekends.
        step = (stamps.values[-1] - stamps.values[0]) / (len(stamps.values) - 1)
        if stamps.values.dtype.kind == "f":
            return cls(1, "year") if Even.of(stamps.values).of_years else cls(float(f"{step:.6g}"))
        seconds = float(step / np.timedelta64(1, "s"))
        unit = next((unit for unit, length in _UNITS.items() if seconds >= length), "second")
        count = seconds / {"month": 30.44 * _DAY}.get(unit, _UNITS.get(unit, 1))
        return cls(round(count) if unit in ("year", "month") else count, unit)

    @property
    def name(self) -> str:
        return "step" if self == Clock() else self.unit

    def time(self, steps: float) -> str:
        text = _number(steps * self.step)
        return f"{text} {self.name}{'' if text == '1' else 's'}"


def unanswered(reason: str) -> tuple[str, dict[str, str]]:
    """The summary and the answers for a series that cannot be examined."""
    return f"Cannot tell: {reason}.", dict.fromkeys(QUESTIONS, "Cannot tell.")


class Answers(NamedTuple):
    found: Examination
    clock: Clock

    def summary(self) -> str:
        found = self.found
        if found.cycle:
            return self._cycle()
        if found.verdict == "chaotic" and found.lyapunov:
            doubling = self.clock.time(np.log(2) / found.lyapunov.value)
            return f"Chaotic: it follows a rule, but a small error doubles in about {doubling}."
        if found.verdict == "nonlinear":
            return "Nonlinear, but not shown to be chaotic."
        if found.verdict == "linear":
            drift = ", but not stationary" if found.drifts else ""
            return f"Linear, as far as the test can see{drift}."
        if found.test.is_nonlinear:
            return "Cannot tell: it looks nonlinear, but so can any series that is not stationary."
        if found.test.rejects:
            return "Cannot tell: it looks somewhat nonlinear, but noise may be the cause."
        return "Cannot tell: the series holds too few swings for a test to see anything."

    def notices(self, length: int) -> list[str]:
        notices = []
        if self.found.drifts:
            notices.append(
                "The series is not stationary. A drift or a change of regime can pass for "
                "nonlinearity, so analyse a steady part of it too."
            )
        if self.found.used < 0.9 * length:
            notices.append(
                f"The test for nonlinearity, the dimension and the exponent use only the first "
                f"{self.found.used:,} steps or less."
            )
        return notices

    def by_question(self) -> dict[str, str]:
        answers = [
            self._stationarity(),
            self._nonlinearity(),
            f"{self._embedding()} {self._dimension()}",
            self._chaos(),
            f"{self._horizon()} {self._noise()}",
        ]
        return dict(zip(QUESTIONS, answers, strict=True))

    def _stationarity(self) -> str:
        if not self.found.drifts:
            return "Yes, as far as can be seen: its level, spread and smoothness do not drift."
        *others, last = self.found.drifts
        traits = f"{', '.join(others)} and {last} change" if others else f"{last} changes"
        return f"No: its {traits} over time."

    def _nonlinearity(self) -> str:
        test = self.found.test
        if self.found.cycle:
            opening = "It is mainly a cycle, so this test says little."
        elif self.found.verdict == "cannot tell":
            opening = self.summary()
        elif test.is_nonlinear:
            opening = "Yes."
        else:
            opening = "Not by enough to count." if test.p < 0.05 else "There is no sign of that."
        return (
            f"{opening} The test makes {SURROGATES} surrogates: linear noise with the same "
            "spectrum, bent by a curve so that it has the same values. It forecasts each by "
            "looking up similar past states. Measured against a linear model, the error on the "
            f"series is {_change(test.gain)} than on the surrogates (p = {test.p:.3g})."
        )

    def _embedding(self) -> str:
        if not (lags := self.found.embedding):
            return "No number of past values forecasts it well, so it has no embedding."
        count = _with_range(lags, str) if lags.low < lags.high else lags.value
        gain = "further past values hardly improve a forecast"
        if lags.value == len(self.found.errors_by_lags) - 1:
            gain = "that is the most that was tried, and more past values may still help"
        return (
            f"With a delay of {self.clock.time(self.found.states.delay)}, its embedding dimension "
            f"is {count}: {gain}."
        )

    def _dimension(self) -> str:
        scaling = self.found.scaling
        if self.found.cycle and not scaling:
            return "A cycle has dimension 1, or 0 if it visits only a few values."
        if not scaling:
            cause = "a drift" if self.found.drifts else "noise"
            return f"A correlation dimension is not given, since {cause} can fake one."
        if not scaling.dimension:
            return (
                "Cannot tell its correlation dimension: there is no range of scales over which it "
                "holds steady. That takes many values, little noise and few degrees of freedom."
            )
        window = self.clock.time(THEILER_WINDOW * self.found.states.delay)
        return (
            f"Its correlation dimension is {_with_range(scaling.dimension)}, from pairs of states "
            f"at least {window} apart."
        )

    def _chaos(self) -> str:
        found = self.found
        if found.cycle:
            return f"No. {self._cycle()}"
        if found.verdict == "linear":
            return "There is no sign of it, since chaos needs nonlinearity."
        if found.model_error is None:
            return "Cannot tell, since it has not been shown to be nonlinear."
        if not found.nets_forecast:
            return (
                "Cannot tell. That takes a model which forecasts the series closely, and far "
                "better than a linear one. None was found."
            )
        if found.has_jumps:
            return "Cannot tell: the series has jumps or sharp spikes, which can fake chaos."
        if not found.exponent:
            return "Cannot tell: the gaps leave too few values in a row to follow a disturbance."
        if not found.lyapunov:
            why = "The nonlinearity is too weak to rule that out."
            if found.test.is_clear:
                why = "Left to run without noise, they behave otherwise."
            return (
                "Cannot tell. In neural nets that forecast it well, disturbances grow, but the "
                f"noise may be the cause. {why}"
            )
        opening = "Yes" if found.is_chaotic else "No" if found.lyapunov.high < 0 else "Cannot tell"
        exponent = _with_range(scaled(found.lyapunov, 1 / self.clock.step))
        doubt = " The series is too short or noisy to set that apart from 0."
        return (
            f"{opening}. The largest Lyapunov exponent is {exponent} per {self.clock.name}. It is "
            "the rate at which the natural logarithm of a small disturbance grows."
            f"{doubt if opening == 'Cannot tell' else ''} It comes from neural nets that forecast "
            f"the unseen last quarter with {_percent(found.model_error)} of a linear model's error."
        )

    def _cycle(self) -> str:
        assert self.found.cycle
        first, *others = map(self.clock.time, self.found.cycle.periods)
        if not others:
            return f"Periodic: it repeats itself every {first}."
        return f"Quasi-periodic: it mixes cycles, the strongest of {first} and {others[0]}."

    def _horizon(self) -> str:
        if not (horizon := self.found.horizon):
            return "No limit was seen: the cycle forecasts the whole last third of the series."
        close = "stay within half a standard deviation of the truth"
        if not horizon.estimate:
            return (
                f"At least {self.clock.time(horizon.steps[-1])}: most forecasts {close} for that "
                "long, and too few could be followed further."
            )
        if not horizon.estimate.value:
            return "Not even one step: forecasts are hardly better than the mean."
        if horizon.estimate.value < 1:
            return f"Not even one step: most forecasts do not {close}."
        time = _with_range(scaled(horizon.estimate, self.clock.step))
        return f"Half of the forecasts {close} for {time} {self.clock.name}s."

    def _noise(self) -> str:
        share = f"{_with_range(self.found.noise, _percent)} of the standard deviation"
        if self.found.cycle:
            return f"What the cycle leaves over is {share}."
        if self.found.nets_forecast:
            return f"The measurements' noise is at most {share}."
        return f"The noise, or whatever else the past leaves unexplained, is {share}."


def _number(value: float) -> str:
    return f"{value:,.0f}" if 100 <= abs(value) < 1e9 else f"{value:.3g}"


def _percent(share: float) -> str:
    return f"{100 * share:.2g}%" if 1e-5 < share < 0.1 else f"{round(100 * share)}%"


def _change(gain: Estimate) -> str:
    if gain.value < 0:
        return "no lower"
    return f"{_with_range(gain, _percent)} lower"


def _with_range(estimate: Estimate, text: Callable[[float], str] = _number) -> str:
    return "{} ({} to {})".format(*map(text, estimate))
