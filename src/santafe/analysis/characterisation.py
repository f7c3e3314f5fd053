"""What kind of system made a series? One call, with no settings."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from santafe.analysis.answers import BRACKETS, EXPONENTS_BRACKETS, Answers, Clock, unanswered
from santafe.analysis.evidence import evidence
from santafe.analysis.examination import Examination, Verdict, obstacle
from santafe.analysis.glitches import glitches
from santafe.analysis.questions.estimate import Estimate, scaled
from santafe.errors import require
from santafe.methods.core.threads import one_blas_thread
from santafe.series import Array, as_series, one_if_constant
from santafe.specs import Figure


@dataclass(frozen=True, kw_only=True)
class Characterisation:
    """The answers of `characterise`. Print it for the sentences.

    Each `Estimate` has `value`, `low` and `high`. None stands where there is no answer, and
    `answers` says why.

    Attributes
    ----------
    verdict : {"linear", "nonlinear", "chaotic", "periodic", "cannot tell"}
        "periodic" includes quasi-periodic motion.
    summary : str
        The verdict and its reason, in a sentence or two.
    answers : dict of str
        The sentences that answer each question.
    notices : list of str
        What else a reader should know, such as a drift or a glitch that was left out.
    dt : float
        One step, in the unit of the times below.
    stationary : bool or None, default=None
    p_nonlinear : float or None, default=None
        Of the test against surrogates. The least that it can be is 0.025.
    gain : Estimate or None, default=None
        The size of that effect: the share of the error that a local model saves.
    delay : float or None, default=None
        The time between the values of a state.
    embedding : Estimate or None, default=None
        How many values a state needs.
    dimension : Estimate or None, default=None
        The correlation dimension.
    lyapunov : Estimate or None, default=None
        The largest exponent, in nats for each unit of time, with a 95% interval.
    horizon : Estimate or None, default=None
        The time for which half of the forecasts stay within half a standard deviation.
    noise : Estimate or None, default=None
        As a share of the series' standard deviation.
    figure : Figure
        The evidence, which a study can return.

    Examples
    --------
    >>> from santafe.analysis import characterise
    >>> characterise([1, 2, 3]).summary
    'Cannot tell: this takes 200 values, and the series has only 3.'
    """

    verdict: Verdict
    summary: str
    answers: dict[str, str] = field(repr=False)
    notices: list[str]
    dt: float
    stationary: bool | None = None
    p_nonlinear: float | None = None
    gain: Estimate | None = None
    delay: float | None = None
    embedding: Estimate | None = None
    dimension: Estimate | None = None
    lyapunov: Estimate | None = None
    horizon: Estimate | None = None
    noise: Estimate | None = None
    figure: Figure = field(repr=False, compare=False)

    def __str__(self) -> str:
        parts = [textwrap.fill(text, 88) for text in [self.summary, *self.notices]]
        for number, (question, answer) in enumerate(self.answers.items(), 1):
            text = textwrap.indent(textwrap.fill(answer, 85), "   ")
            parts.append(f"{number}. {question}\n{text}")
        if self.p_nonlinear is not None:
            on_exponent = f" {EXPONENTS_BRACKETS}" if self.lyapunov else ""
            parts.append(textwrap.fill(BRACKETS + on_exponent, 88))
        return "\n\n".join(parts)

    def to_json(self) -> dict[str, Any]:
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.compare}
        return {k: v._asdict() if isinstance(v, Estimate) else v for k, v in values.items()}


def characterise(series: ArrayLike, dt: float = 1) -> Characterisation:
    """Tell chaos from noise and from cycles, or say that the series does not allow it.

    Parameters
    ----------
    series : array-like of shape (time,)
        Evenly spaced values. NaN marks a gap.
    dt : float, default=1
        The time from one value to the next. It sets the unit of the delay, the horizon and the
        exponent.

    Returns
    -------
    Characterisation
        The same series always gets the same one.

    References
    ----------
    Schreiber and Schmitz (1996), Improved surrogate data for nonlinearity tests.

    Grassberger and Procaccia (1983), Characterization of strange attractors.

    Weigend (1994), Time series analysis and prediction, section 5.5.

    Examples
    --------
    The quadratic map's exponent is ln 2 = 0.69.

    >>> from santafe.analysis import characterise
    >>> x = [0.3]
    >>> for _ in range(500):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> found = characterise(x)
    >>> found.verdict, round(found.lyapunov.value, 1)
    ('chaotic', 0.7)
    """
    return characterised(as_series(series), dt)


def characterised(
    series: Array,
    dt: float = 1,
    clock: Clock | None = None,
    progress: Callable[[str], None] = lambda stage: None,
) -> Characterisation:
    """`clock` is for the sentences alone. Without it, they use `dt`."""
    require(
        isinstance(dt, Real) and 1e-100 < dt < 1e100,
        f"dt is the time between two values. Give a number from 1e-100 to 1e100, not {dt!r}.",
    )
    series, notices = _without_glitches(series)
    standard = _within_one(series)
    if reason := obstacle(standard):
        summary, answers = unanswered(reason)
        return Characterisation(
            verdict="cannot tell",
            summary=summary,
            answers=answers,
            notices=notices,
            dt=float(dt),
            figure=evidence(series, None),
        )
    with one_blas_thread():
        found = Examination.of(standard, progress)
    words = Answers(found, clock or Clock(dt))
    horizon = found.horizon and found.horizon.estimate
    return Characterisation(
        verdict=found.verdict,
        summary=words.summary(),
        answers=words.by_question(),
        notices=notices + words.notices(len(series)),
        dt=float(dt),
        stationary=not found.drifts,
        p_nonlinear=found.test.p,
        gain=found.test.gain,
        delay=float(dt) * found.states.delay,
        embedding=found.embedding,
        dimension=found.scaling.dimension if found.scaling else None,
        lyapunov=scaled(found.lyapunov, 1 / dt) if found.lyapunov else None,
        horizon=scaled(horizon, dt) if horizon else None,
        noise=found.noise,
        figure=evidence(series, found),
    )


def _without_glitches(series: Array) -> tuple[Array, list[str]]:
    places = np.flatnonzero(is_glitch := glitches(series))
    if not len(places):
        return series, []
    first = f"{series[places[0]]:g} at step {places[0] + 1:,}"
    which = f"The value {first} lies" if len(places) == 1 else f"{len(places)} values lie"
    example = "" if len(places) == 1 else f" The first is {first}."
    notice = f"{which} far from all others. Such a value is taken for a gap.{example}"
    return np.where(is_glitch, np.nan, series), [notice]


def _within_one(series: Array) -> Array:
    """So that no square overflows. Gaps keep their marks."""
    known, standard = ~np.isnan(series), series.copy()
    values = series[known] / one_if_constant(np.abs(series[known]).max())
    standard[known] = (values - values[0]) / one_if_constant(np.ptp(values))
    return standard
