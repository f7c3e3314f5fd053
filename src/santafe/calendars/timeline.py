"""One time for each step of a series, gaps included."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from santafe.calendars.clocks import Times, with_clock_changes
from santafe.calendars.spacing import Spacing, spacing_of
from santafe.calendars.steps import HOUR, Calendar, Monthly
from santafe.series import Array

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Stamps:
    """Times as they are stored and shown: dates, durations or plain numbers."""

    values: Array  # With a zone, dates are in UTC.
    zone: str = ""

    def __getitem__(self, steps: Array | slice) -> Self:
        return replace(self, values=self.values[steps])

    def followed_by(self, later: "Stamps") -> Self:
        return replace(self, values=np.append(self.values, later.values))

    @property
    def local(self) -> Array:
        return self.index().tz_localize(None).to_numpy() if self.zone else self.values

    def index(self) -> "pd.Index":
        import pandas as pd

        if self.zone:
            return pd.DatetimeIndex(self.values).tz_localize("UTC").tz_convert(self.zone)
        is_whole = self.values.dtype.kind == "f" and (self.values % 1 == 0).all()
        return pd.Index(self.values.astype(int) if is_whole else self.values)

    def on_axis(self) -> tuple[list[str] | list[float], str]:
        """As a figure takes them, with the axis' name: dates as ISO text, the rest as numbers."""
        if self.values.dtype.kind == "M":
            return np.datetime_as_string(self.local, _finest_unit(self.local)).tolist(), "time"
        if self.values.dtype.kind == "m":
            return (self.values / HOUR).tolist(), "time (hours)"
        return self.values.tolist(), "time"


@dataclass(frozen=True, eq=False)
class Timeline:
    stamps: Stamps
    calendar: Calendar
    is_local: bool  # As in `Spacing`.

    @classmethod
    def spanning(cls, times: Times, spacing: Spacing) -> "Timeline":
        """The rows' times, with the calendar's times filled in at the gaps."""
        given = Stamps(times.elapsed if times.zone else times.local, times.zone)
        rows = cls(given, spacing.calendar, spacing.is_local)
        counts = np.append(spacing.steps, 1).astype(int)
        before = np.repeat(np.arange(len(counts)), counts)
        beyond = np.arange(len(before)) - (counts.cumsum() - counts)[before]
        values = given.values[before]
        values[beyond > 0] = rows._after(before[beyond > 0], beyond[beyond > 0]).values
        return replace(rows, stamps=replace(given, values=values))

    @classmethod
    def of_series(cls, series: object) -> "Timeline | None":
        """The times of a pandas Series as its rows stand, if it has rising dates or numbers."""
        index: Any = getattr(series, "index", None)
        if hasattr(index, "to_timestamp"):
            index = index.to_timestamp()
        if not hasattr(index, "dtype") or len(index) < 2 or index.dtype.kind not in "Miuf":
            return None
        if index.hasnans:
            return None
        if index.dtype.kind == "M":
            times = with_clock_changes(Times.of_index(index))
        else:
            times = Times(index.to_numpy(float))
        if not (np.diff(times.elapsed).astype(float) > 0).all() or np.isinf(times.local).any():
            return None
        spacing = spacing_of(times)
        return cls.spanning(times, spacing._replace(exact=np.ones(len(index) - 1)))

    def __getitem__(self, steps: slice) -> Self:
        return replace(self, stamps=self.stamps[steps])

    def following(self, count: int) -> Stamps:
        """The times of the next steps."""
        return self._after(np.full(count, -1), np.arange(count) + 1)

    def as_text(self, stamps: Stamps) -> list[str]:
        """Times as text, no more precise than needed: 1949-01 or 2021-03-05 09:00."""
        recent = self.stamps[-1000:]
        if stamps.values.dtype.kind == "f":
            step = self.following(1).values[0] - recent.values[-1]
            digits = max(2 - math.floor(math.log10(step)), 0)
            return [np.format_float_positional(time, digits, trim="-") for time in stamps.values]
        if stamps.values.dtype.kind == "m":
            return [str(duration) for duration in stamps.values.tolist()]
        unit = _finest_unit(np.append(recent.local, stamps.local))
        starts_month = (recent.local == recent.local.astype("datetime64[M]")).all()
        if isinstance(self.calendar, Monthly) and starts_month:
            unit = "M"
        texts = [text.replace("T", " ") for text in np.datetime_as_string(stamps.local, unit)]
        if not stamps.zone or unit in ("M", "D"):
            return texts
        offsets = [f"{offset[:3]}:{offset[3:]}" for offset in stamps.index().strftime("%z")]
        return [text + offset for text, offset in zip(texts, offsets, strict=True)]

    def _after(self, rows: Array, steps: Array) -> Stamps:
        start = self.stamps[rows]
        if not (self.is_local and start.zone):
            return replace(start, values=self.calendar.after(start.values, steps))
        local = Stamps(self.calendar.after(start.local, steps)).index()
        in_summer = np.ones(len(local), bool)  # Of an hour that comes twice, the first.
        placed = local.tz_localize(start.zone, ambiguous=in_summer, nonexistent="shift_forward")
        return replace(start, values=placed.tz_convert(None).to_numpy())


def _finest_unit(dates: Array) -> Any:
    units = "D", "m", "s", "ms"
    return next((u for u in units if (dates == dates.astype(f"datetime64[{u}]")).all()), "us")
