import warnings
from dataclasses import dataclass

import numpy as np

from santafe.analysis import information
from santafe.analysis.embedding import DVSCurve, delay_embedding, dvs_curve
from santafe.analysis.spectral import autocorrelation, spectrum
from santafe.evaluation.significance import diebold_mariano
from santafe.methods.linear.ar import Orders
from santafe.series import Array, lag_windows, sd_of, spread_evenly, window_ends
from santafe.specs import TRUTH, Figure, Findings, Mark, Panel
from santafe.studies.base import PORTRAITS, Data, Models, Study

_MOST_VALUES = 100_000
_FEWEST_VALUES = 100
_DIMENSIONS = 3, 6, 12
_LEVEL = 0.001  # A strict level, because the best of some forty local models is the one tested.


@dataclass(kw_only=True)
class Portrait(Study):
    """Portrait."""

    section = PORTRAITS

    dataset: str

    @property
    def datasets(self) -> tuple[str, ...]:  # type: ignore[override]
        return (self.dataset,)

    def run(self, data: Data, models: Models) -> Findings:
        dataset = data[self.dataset]
        x = dataset.series[:_MOST_VALUES]
        unit = dataset.time_unit
        name = dataset.channels[0].partition(" (")[0]
        times, axis = dataset.on_axis(np.arange(len(x[:1000])))
        panels = [Panel(dataset.label, axis, name, [Mark("line", times, x[:1000], like=TRUTH)])]
        reading = "Inconclusive: the series is too short, or never changes."
        delay = _delay(x)
        if sd_of(x) and len(window_ends(x, 3 * delay + 1)) >= _FEWEST_VALUES:
            dimensions = [d for d in _DIMENSIONS if len(window_ends(x, d * delay + 1)) >= 25 * d]
            curves = {d: dvs_curve(x, d, delay) for d in dimensions}
            reading = read_dvs(curves, delay, x)
            frequencies, power = spectrum(x)
            points = spread_evenly(delay_embedding(x, 2, delay), 3000)
            dvs = [
                Mark("joined", c.neighbours, c.mean_error, f"d = {d}") for d, c in curves.items()
            ]
            panels += [
                Panel(
                    "spectrum",
                    f"cycles per step ({unit})",
                    "power",
                    [Mark("line", frequencies[1:], power[1:], like=TRUTH)],
                    "y",
                ),
                Panel(
                    "embedding",
                    f"{name}, {delay} before",
                    name,
                    [Mark("points", points[:, 1], points[:, 0], like=TRUTH)],
                ),
                Panel("redundancy, less its bias", f"delay ({unit})", "bits", _redundancies(x)),
                Panel(f"DVS, {delay} ahead", "neighbours", "mean absolute error / sd", dvs, "x"),
            ]
        caption = (
            "The opening values, then four views of the series. Determinism shows as a thin "
            "embedding, redundancy that grows with the dimension, and a "
            "DVS minimum at few neighbours."
        )
        return Findings(figures=[Figure("portrait", caption, panels, 2)], reading=reading)


def _delay(x: Array) -> int:
    """The first lag, up to 12, at which the autocorrelation is under 0.7; or 1 if there is none.

    A smooth series shows its dynamics only across a lag at which it has begun to change.
    """
    has_changed = autocorrelation(x, 12)[1:] < 0.7
    return int(np.argmax(has_changed)) + 1


def _redundancies(x: Array) -> list[Mark]:
    delays = [d for d in range(1, 31) if len(window_ends(x, 3 * d + 1)) >= _FEWEST_VALUES // 2]
    bins = 8 if len(x) >= 5000 else 4
    with warnings.catch_warnings(action="ignore", category=information.SmallSampleWarning):
        return [
            Mark(
                "line",
                delays,
                [information.net_redundancy(x, d, delay, bins) for delay in delays],
                f"d = {d}",
            )
            for d in (2, 3, 4)
        ]


def _linear_over_mean(x: Array, lags: int, delay: int) -> float:
    """A linear model's RMS error over the mean's, corrected for the number of its coefficients."""
    windows, targets = lag_windows(x / np.nanstd(x), lags, 1, delay)
    unexplained = Orders.of(windows, targets).residual_variances()[-1]
    if targets.var() > 0:  # Constant targets leave nothing unexplained, and nothing to divide by.
        unexplained /= targets.var()
    return float(np.sqrt(unexplained * len(windows) / (len(windows) - lags - 1)))


def read_dvs(curves: dict[int, DVSCurve], delay: int, x: Array) -> str:
    """One sentence on how the best local model compares with the best global linear one."""
    local = min((e for curve in curves.values() for e in curve.errors[:-1]), key=np.mean)
    linear = min((curve.errors[-1] for curve in curves.values()), key=np.mean)
    ratio = local.mean() / linear.mean()
    significant = diebold_mariano(local - linear, delay) < _LEVEL
    over_mean = _linear_over_mean(x, max(curves), delay)
    if significant and ratio < 0.9 and linear.mean() > 1e-6:
        kind = "Nonlinear"
        if ratio < 0.4 and local.mean() < 0.1:
            kind = "Nonlinear and close to deterministic"
        return f"{kind}: local models make {ratio:.0%} of a linear model's error."
    if over_mean > 0.95:
        return (
            f"Hardly predictable: a linear model makes {over_mean:.0%} of the mean's error, "
            "and local models do not surely beat it."
        )
    return (
        f"Linearly predictable, to {over_mean:.0%} of the mean's error. "
        f"Inconclusive on nonlinearity: local models make {ratio:.0%} of the linear error."
    )
