"""Calendars without closures: a step of fixed length, or of whole months."""

from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np

from santafe.series import Array

HOUR = np.timedelta64(1, "h")
DAY = np.timedelta64(1, "D")
WEEK = np.timedelta64(7, "D")
YEARS = 1500, 2200  # Plain numbers between these may be years.
_MONTH = np.timedelta64(2_629_746, "s")  # On average.
_UNITS = {"week": WEEK, "day": DAY, "hour": HOUR, "minute": np.timedelta64(1, "m")}
_ADJECTIVES = {
    "1 hour": "hourly",
    "1 day": "daily",
    "1 week": "weekly",
    "1 month": "monthly",
    "3 months": "quarterly",
    "12 months": "yearly",
}


class Calendar(Protocol):
    """The rule by which one time follows another."""

    @property
    def frequency(self) -> str:
        """The step in words: an adjective such as "monthly", or "every 30 days"."""

    @property
    def seasons(self) -> tuple[int, ...]:
        """The steps in its cycles, such as a day and a week. The main one comes first."""

    def steps_between(self, times: Array) -> Array:
        """The steps from each rising time to the next. An uneven one gives a fraction."""

    def after(self, times: Array, steps: Array) -> Array:
        """The time so many steps after each time."""


@dataclass(frozen=True)
class Even:
    """A step of fixed length, between dates, durations or plain numbers."""

    step: Any
    of_years: bool = False  # Whether plain numbers count years.
    is_rounded: bool = False  # Whether the times are uneven only because they were rounded.

    @classmethod
    def of(cls, times: Array) -> "Even":
        step = median_step(np.diff(times))
        if times.dtype.kind != "f":
            return cls(step)
        # Times that were rounded for printing have uneven steps, but keep to a straight line.
        if len(times) >= 20 and np.ptp(np.diff(times)):
            mean_step = (times[-1] - times[0]) / (len(times) - 1)
            if np.ptp(times - mean_step * np.arange(len(times))) < 0.6 * mean_step:
                return cls(mean_step, is_rounded=True)
        return cls(step, bool(step == 1 and YEARS[0] <= times[0] and times[-1] <= YEARS[1]))

    @property
    def frequency(self) -> str:
        if isinstance(self.step, np.timedelta64):
            return frequency_of(self.step)
        return "yearly" if self.of_years else f"in steps of {self.step:.4g}"

    @property
    def seasons(self) -> tuple[int, ...]:
        if not isinstance(self.step, np.timedelta64):
            return ()
        cycles = [DAY, WEEK] if self.step < DAY else [WEEK, 365 * DAY, 52 * WEEK]
        if self.step == DAY:
            cycles.pop()  # A year of weeks.
        counts = [cycle / self.step for cycle in cycles]
        return tuple(int(count) for count in counts if count > 1 and count.is_integer())

    def steps_between(self, times: Array) -> Array:
        return np.ones(len(times) - 1) if self.is_rounded else np.diff(times) / self.step

    def after(self, times: Array, steps: Array) -> Array:
        return times + steps * self.step


@dataclass(frozen=True)
class Monthly:
    """A step of whole months."""

    months: int
    day: Literal["same", "last", "first weekday", "last weekday"] = "same"

    @classmethod
    def of(cls, times: Array) -> "Monthly | None":
        """The calendar of dates that keep their place in the month, give or take a week."""
        elapsed = (times - times[0]) / _MONTH
        between = np.diff(elapsed.round())
        if np.ptp(elapsed - elapsed.round()) > 0.5 or (between < 1).any():
            return None
        months = int(median_step(between))
        days, steps = times.astype("datetime64[D]"), between // months
        ways = [cls(months, day) for day in ("last", "same", "first weekday", "last weekday")]
        return max(ways, key=lambda way: np.sum(way.after(days[:-1], steps) == days[1:]))

    @property
    def frequency(self) -> str:
        return _in_words(self.months, "month")

    @property
    def seasons(self) -> tuple[int, ...]:
        return (12 // self.months,) if self.months in (1, 2, 3, 4, 6) else ()

    def steps_between(self, times: Array) -> Array:
        return np.diff(((times - times[0]) / _MONTH).round()) / self.months

    def after(self, times: Array, steps: Array) -> Array:
        days, start = times.astype("datetime64[D]"), times.astype("datetime64[M]")
        months = start + (steps * self.months).astype(int)
        first = months.astype("datetime64[D]")
        last = (months + 1).astype("datetime64[D]") - DAY
        dates = {
            "same": np.minimum(first + (days - start), last),
            "last": last,
            "first weekday": np.busday_offset(first, 0, roll="forward"),
            "last weekday": np.busday_offset(last, 0, roll="backward"),
        }
        return dates[self.day] + (times - days)


def median_step(steps: Array) -> Any:
    """The median, or the lower of the middle two: always a step that occurs."""
    middle = (len(steps) - 1) // 2
    plain = steps.view(np.int64) if steps.dtype.kind == "m" else steps  # Sorted much faster.
    return np.partition(plain, middle).view(steps.dtype)[middle]


def frequency_of(step: np.timedelta64) -> str:
    for unit, length in _UNITS.items():
        if not step % length:
            return _in_words(int(step // length), unit)
    return _in_words(step / np.timedelta64(1, "s"), "second")


def _in_words(count: float, unit: str) -> str:
    if count == 1:
        return _ADJECTIVES.get(f"1 {unit}", f"every {unit}")
    span = f"{count:g} {unit}s"
    return _ADJECTIVES.get(span, f"every {span}")
