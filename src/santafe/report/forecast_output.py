"""A forecast as CSV, as a table for the terminal, and as a figure."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from santafe.calendars.timeline import Timeline
from santafe.data.reader.series import Reading
from santafe.distributions.interface import Distribution
from santafe.report.legends import FORECAST, labelled
from santafe.specs import TRUTH, Figure, Mark, Panel
from santafe.tables import as_text, spreadsheet_text

Columns = dict[str, Sequence[Any]]
_LAST_DATE = np.datetime64("9999")  # That can be drawn.


def time_column(timeline: Timeline, horizon: int) -> Columns:
    return {"time": timeline.as_text(timeline.following(horizon))}


def interval_columns(distribution: Distribution, levels: Sequence[float]) -> Columns:
    """One origin's median, and the ends of each central interval, given in percent."""
    shares = {"median": 0.5}
    for level in levels:
        shares |= {f"lo-{level:g}": 0.5 - level / 200, f"hi-{level:g}": 0.5 + level / 200}
    return {name: distribution.quantiles(share)[0].tolist() for name, share in shares.items()}


def stacked(by_id: Mapping[str, Columns]) -> Columns:
    """The columns of several series, one below the other, after a column of their ids."""
    whole: dict[str, list[Any]] = defaultdict(list)
    shared = set.intersection(*map(set, by_id.values()))  # Some may have no times.
    for label, columns in by_id.items():
        rows = len(next(iter(columns.values())))
        whole["id"] += [spreadsheet_text(label)] * rows
        for name in filter(shared.__contains__, columns):
            whole[name] += columns[name]
    return dict(whole)


def as_csv(columns: Columns) -> str:
    """With all digits, which `tables.as_csv` would round."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([columns, *zip(*columns.values(), strict=True)])
    return text.getvalue()


def decimals_for(sds: Iterable[float]) -> int:
    """As many as give the least sd two digits."""
    return int(np.clip(1 - math.floor(math.log10(min(sds))), 0, 12))


def as_table(columns: Columns) -> str:
    """Aligned, with the time first."""
    sd = columns["sd"]
    decimals = decimals_for(sd)

    def cell(value: Any) -> str:
        return f"{value:.{decimals}f}" if isinstance(value, float) else str(value)

    names = sorted(columns, key=lambda name: name not in ("id", "step", "time"))
    return as_text([{name: cell(columns[name][row]) for name in names} for row in range(len(sd))])


def as_figure(reading: Reading, columns: Columns, method: str, strategy: str) -> Figure:
    """From columns that hold the mean and the 95% interval."""
    mean, low, high = (np.array(columns[name]) for name in ("mean", "lo-95", "hi-95"))
    horizon = len(mean)
    past = reading.series[-max(100, 3 * horizon) :]
    x, axis = _axis(reading.timeline, len(past), horizon)
    marks = [
        Mark("line", x[: len(past)], past, "observed", like=TRUTH),
        Mark("line", x[len(past) :], mean, method, np.array([mean - low, high - mean]), FORECAST),
    ]
    title = f"{labelled(method, strategy)}, with 95% bands"
    return Figure("forecast", "", [Panel(title, axis, reading.column or "value", marks)])


def _axis(timeline: Timeline | None, past: int, horizon: int) -> tuple[Sequence[Any], str]:
    if timeline:
        future = timeline.following(horizon)
        if future.values.dtype.kind != "M" or future.values[-1] < _LAST_DATE:
            return timeline.stamps[-past:].followed_by(future).on_axis()
    return list(range(1 - past, horizon + 1)), "steps from the last value"
