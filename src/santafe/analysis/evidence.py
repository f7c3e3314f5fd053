"""The picture behind `characterise`: one panel for each question that was put."""

from dataclasses import replace

import numpy as np

from santafe.analysis.examination import Examination
from santafe.analysis.questions.dimension import Scaling
from santafe.analysis.questions.exponent import Exponent
from santafe.analysis.questions.nonlinearity import SurrogateTest
from santafe.analysis.questions.predictability import Horizon
from santafe.series import Array, one_if_constant, spread_evenly
from santafe.specs import TRUTH, Figure, Mark, Panel

_POINTS = 3000
_STRETCHES = 24


def evidence(series: Array, found: Examination | None) -> Figure:
    parts = [_whole_series(series)]
    if found:
        parts.append(_surrogates(found.test))
        has_slopes = found.scaling and np.isfinite(found.scaling.slopes).any()
        parts.append(_slopes(found.scaling) if found.scaling and has_slopes else _lags(found))
        if found.cycle:
            parts.append(_folded(series[: found.used], found.cycle.periods[0]))
        if found.exponent and found.lyapunov:
            parts.append(_growth(found.exponent, found.states.delay))
        if found.horizon:
            parts.append(_horizon(found.horizon))
    caption = " ".join(["The evidence.", *(text for _, text in parts)])
    return Figure("evidence", caption, [panel for panel, _ in parts], columns=2)


def _whole_series(series: Array) -> tuple[Panel, str]:
    steps = spread_evenly(np.arange(len(series)), _POINTS)
    marks = [Mark("line" if len(series) < 500 else "points", steps + 1, series[steps], like=TRUTH)]
    known = np.flatnonzero(~np.isnan(series))
    if len(known) >= 4 * _STRETCHES:
        stretches = np.array_split(known, _STRETCHES)
        middles = [times.mean() for times in stretches]
        size = one_if_constant(np.abs(series[known]).max())  # So that no square overflows.
        parts = [series[times] / size for times in stretches]
        means, spreads = size * np.array([(part.mean(), part.std()) for part in parts]).T
        marks.append(Mark("joined", middles, means, spread=spreads))
    axis = "step"
    if len(series) > 10_000:
        marks = [replace(mark, x=np.asarray(mark.x) / 1000) for mark in marks]
        axis = "thousands of steps"
    panel = Panel("1. Stationary?", axis, "value", marks)
    return panel, "1: the series, with its local mean and sd."


def _surrogates(test: SurrogateTest) -> tuple[Panel, str]:
    count = len(test.surrogates)
    marks = [
        Mark("points", test.surrogates, 1 + np.arange(count), "surrogates", like=TRUTH),
        Mark("line", [test.series] * 2, [0, count + 1], "the series"),
    ]
    panel = Panel("2. Nonlinear?", "local model's error / linear model's", "surrogate", marks)
    return panel, "2: a nonlinear series stands to the left of all its surrogates."


def _slopes(scaling: Scaling) -> tuple[Panel, str]:
    marks = [
        Mark("line", scaling.radii, scaling.slopes[count - 1], f"{count} values")
        for count in (2, 4, 6, 8)
    ]
    if scaling.dimension:
        marks.append(
            Mark("line", scaling.radii[[0, -1]], [scaling.dimension.value] * 2, like=TRUTH)
        )
    panel = Panel("3. Dimension", "radius / sd", "slope of the count of pairs", marks, "x")
    return (
        panel,
        "3: a dimension shows as a nearly level stretch on which the curves of long states agree.",
    )


def _lags(found: Examination) -> tuple[Panel, str]:
    errors = found.errors_by_lags
    marks = [Mark("joined", np.arange(len(errors)), errors)]
    limits = 0, 1.1 * errors.max() + 0.01
    panel = Panel("3. Embedding", "past values", "forecast error / sd", marks, ylim=limits)
    return panel, "3: the error stops falling once a state has enough values."


def _folded(series: Array, period: float) -> tuple[Panel, str]:
    steps = np.flatnonzero(~np.isnan(series))[:_POINTS]
    marks = [Mark("points", steps % period, series[steps], like=TRUTH)]
    panel = Panel("4. A cycle", f"step within a period of {period:.4g}", "value", marks)
    return panel, "4: all cycles, laid over each other. A periodic series makes one curve."


def _growth(exponent: Exponent, delay: int) -> tuple[Panel, str]:
    shown = spread_evenly(np.arange(exponent.growth.shape[1]), 500)
    marks = [
        Mark("line", delay * (shown + 1), growth.cumsum()[shown], f"net {number}")
        for number, growth in enumerate(exponent.growth, 1)
    ]
    panel = Panel("4. Chaotic?", "step", "log of a small error's growth", marks)
    return panel, "4: in chaos the lines rise steadily, and their slope is the exponent."


def _horizon(horizon: Horizon) -> tuple[Panel, str]:
    marks = [
        Mark("line", horizon.steps, horizon.share_close),
        Mark("line", horizon.steps[[0, -1]], [0.5, 0.5], like=TRUTH),
    ]
    panel = Panel(
        "5. How far ahead?", "steps ahead", "forecasts still close", marks, ylim=(0, 1.02)
    )
    return panel, "5: the horizon is where half of the forecasts have gone astray."
