"""What kind of system made a data set. The plan adds this study for each one."""

import warnings
from dataclasses import dataclass, replace

import numpy as np

from santafe.analysis import information
from santafe.analysis.answers import Clock
from santafe.analysis.characterisation import Characterisation, characterised
from santafe.analysis.embedding import delay_embedding, dvs_curve
from santafe.analysis.spectral import autocorrelation, spectrum
from santafe.data.dataset import Dataset
from santafe.series import Array, sd_of, spread_evenly, window_ends
from santafe.specs import TRUTH, Figure, Findings, Mark, Panel, Row, Table
from santafe.studies.base import PORTRAITS, Data, Models, Study

_MOST_VALUES = 100_000
_FEWEST_VALUES = 100
_DIMENSIONS = 3, 6, 12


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
        found = characterised(dataset.series, clock=Clock.of(dataset.stamps))
        answers = [{"question": q, "answer": answer} for q, answer in found.answers.items()]
        tables = [
            Table("answers", " ".join([found.summary, *found.notices]), answers),
            Table(
                "estimates", "Times are in steps. An empty cell has no answer.", _estimates(found)
            ),
        ]
        evidence = found.figure.caption.removeprefix("The evidence.")
        caption = f'The evidence on {dataset.label}, for the verdict "{found.verdict}".{evidence}'
        figures = [replace(found.figure, caption=caption), _views(dataset)]
        return Findings(tables, figures, reading=found.summary)


def _estimates(found: Characterisation) -> list[Row]:
    row: Row = {"verdict": found.verdict, "stationary": found.stationary}
    row |= {"p_nonlinear": found.p_nonlinear, "delay": found.delay}
    for name in ("gain", "embedding", "dimension", "lyapunov", "horizon", "noise"):
        columns = name, f"{name} from", f"{name} to"
        row |= dict(zip(columns, getattr(found, name) or [None] * 3, strict=True))
    return [row]


def _views(dataset: Dataset) -> Figure:
    """The series as Weigend (1994) looks at one."""
    x = dataset.series[:_MOST_VALUES]
    unit = dataset.time_unit
    name = dataset.channels[0].partition(" (")[0]
    times, axis = dataset.on_axis(np.arange(len(x[:1000])))
    panels = [Panel(dataset.label, axis, name, [Mark("line", times, x[:1000], like=TRUTH)])]
    delay, caption = _delay(x), f"The first {len(x[:1000]):,} values of {dataset.label}."
    if sd_of(x) and len(window_ends(x, 3 * delay + 1)) >= _FEWEST_VALUES:
        dimensions = [d for d in _DIMENSIONS if len(window_ends(x, d * delay + 1)) >= 25 * d]
        curves = {d: dvs_curve(x, d, delay) for d in dimensions}
        frequencies, power = spectrum(x)
        points = spread_evenly(delay_embedding(x, 2, delay), 3000)
        dvs = [Mark("joined", c.neighbours, c.mean_error, f"d = {d}") for d, c in curves.items()]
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
        period = 1 / frequencies[1:][power[1:].argmax()]
        caption += (
            f" Its spectrum is highest at a period of {period:,.0f} steps. The embedding plots "
            f"each value against the one {delay} before; a thin shape there means a fixed rule. "
            "So does redundancy that grows with the number of values, d."
        )
        if curves:
            best = min(curves.values(), key=lambda curve: np.min(curve.mean_error))
            caption += (
                f" In the DVS plot, the error is least with "
                f"{best.neighbours[np.argmin(best.mean_error)]:,} of {best.neighbours[-1]:,} "
                "neighbours. The fewer, the more nonlinear the series."
            )
    return Figure("portrait", caption, panels, 2)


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
