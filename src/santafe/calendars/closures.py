"""Calendars with regular closures: nights, days of the week, and holidays."""

import calendar
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from santafe.calendars.holidays import coming_holidays, holidays_among
from santafe.calendars.steps import DAY, WEEK, frequency_of, median_step
from santafe.series import Array

_MONDAY = np.datetime64("1970-01-05")
_RARELY = 0.1  # A shop that opens on so few Sundays is closed on Sundays.
_BY_CHANCE = 0.05  # How likely it may be that rows lost at random look like a closure.
_MOST_SLOTS = 30_000_000


@dataclass(frozen=True, eq=False)
class Opening:
    """Opening hours. The week is cut into slots of one step, and each is open or closed."""

    origin: np.datetime64  # The first slot of some Monday.
    step: np.timedelta64
    is_open: Array  # Shape (7, slots in a day).
    past_holidays: Array
    coming_holidays: Array

    @classmethod
    def of(cls, times: Array) -> "Opening | None":
        """The closures that rising local times show, if any."""
        step = _slot_length(np.diff(_distinct(times)))
        if step is None or (times[-1] - times[0]) / step > _MOST_SLOTS:
            return None
        origin = _MONDAY + (times[0] - _MONDAY) % step
        per_day = int(DAY // step)
        slots = _distinct(np.rint((times - origin) / step).astype(int))
        is_open = _open_slots(slots, per_day)
        if is_open.all() or not is_open.any():
            return None
        days = _MONDAY + _distinct(slots // per_day)
        span = np.arange(days[0], days[-1])
        working = span[np.is_busday(span, weekmask=is_open.any(axis=1))]
        past = holidays_among(working, np.isin(working, days, invert=True))
        return cls(origin, step, is_open, past, coming_holidays(working, past, days[-1]))

    @property
    def frequency(self) -> str:
        return frequency_of(self.step)

    @property
    def seasons(self) -> tuple[int, ...]:
        by_day = self.is_open.sum(axis=1)
        day = by_day.max() if len(set(by_day) - {0}) == 1 else 1
        return tuple(int(count) for count in dict.fromkeys([day, by_day.sum()]) if count > 1)

    @property
    def closures(self) -> list[str]:
        """When it is closed, in words."""
        is_working = np.asarray(self.is_open.any(axis=1))
        days = [f"{calendar.day_name[day]}s" for day in range(7) if not is_working[day]]
        words = ["weekends"] if days == ["Saturdays", "Sundays"] else days
        if not self.is_open[is_working].all():
            words = ["some hours of the day", *words]
        if count := len(self.past_holidays):
            words.append(f"{count} {'holiday' if count == 1 else 'holidays'}")
        return words

    def steps_between(self, times: Array) -> Array:
        slots = self._slots(times)
        return np.maximum(self._open_until(slots[1:] - 1) - self._open_until(slots[:-1]) + 1, 1)

    def after(self, times: Array, steps: Array) -> Array:
        # Count in open slots that skip the holidays, then add back the holidays that were passed.
        number = self._open_until(self._slots(times)) + steps - 1
        closed = self._numbers_on_holidays
        number += np.searchsorted(closed - np.arange(len(closed)), number, side="right")
        weeks, in_week = np.divmod(number, self.is_open.sum())
        return self.origin + weeks * WEEK + np.flatnonzero(self.is_open)[in_week] * self.step

    def _slots(self, times: Array) -> Array:
        return np.rint((times - self.origin) / self.step).astype(int)

    def _open_until(self, slots: Array) -> Array:
        """How many open slots there are from the origin up to each slot, itself included."""
        count = self._open_ignoring_holidays(slots)
        return count - np.searchsorted(self._numbers_on_holidays, count)

    def _open_ignoring_holidays(self, slots: Array) -> Array:
        weeks, in_week = np.divmod(slots, self.is_open.size)
        return weeks * self.is_open.sum() + self.is_open.cumsum()[in_week]

    @cached_property
    def _numbers_on_holidays(self) -> Array:
        days = (np.append(self.past_holidays, self.coming_holidays) - _MONDAY).astype(int)
        per_day = self.is_open.shape[1]
        firsts, stops = (self._open_ignoring_holidays(d * per_day - 1) for d in (days, days + 1))
        return np.concatenate([days[:0], *map(np.arange, firsts, stops)])


def _distinct(rising: Array) -> Array:
    return rising[np.append(True, rising[1:] != rising[:-1])]


def _slot_length(steps: Array) -> np.timedelta64 | None:
    """The steps' common divisor or, if the times jitter, their median. It must divide a day."""
    if not steps.size:
        return None
    common = median_step(steps)
    if common >= WEEK - DAY:
        return None
    divisor = np.gcd.reduce(np.append(steps, DAY).astype(int)).astype(steps.dtype)
    step = divisor if 24 * divisor >= common else common
    return None if DAY % step else step


def _open_slots(slots: Array, per_day: int) -> Array:
    """Which slots of the week are open, given the numbers of those that have a row."""
    is_open = np.ones((7, per_day), bool)
    days, has_rows = _filled_in(_distinct(slots // per_day), longest_closure=7)
    is_open[_closed(days % 7, has_rows, 7)] = False

    grid, has_row = _filled_in(slots, longest_closure=is_open.size)
    on_working_day = np.isin(grid // per_day, days[has_rows])
    grid, has_row = grid[on_working_day], has_row[on_working_day]
    is_open[:, _closed(grid % per_day, has_row, per_day)] = False

    # Some days may have shorter hours.
    in_week = grid % is_open.size
    undecided = is_open.ravel()[in_week]
    return is_open & ~_closed(in_week[undecided], has_row[undecided], is_open.size).reshape(7, -1)


def _filled_in(numbers: Array, longest_closure: int) -> tuple[Array, Array]:
    """Fill in the missing whole numbers, except in long outages, and mark the given ones."""
    counts = np.append(np.diff(numbers), 1)
    counts[counts > longest_closure] = 1
    beyond = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.repeat(numbers, counts) + beyond, beyond == 0


def _closed(kinds: Array, has_row: Array, count: int) -> Array:
    """Which of `count` kinds of slot, such as weekdays, lack rows too often for chance."""
    chances = np.bincount(kinds, minlength=count)
    absences = np.bincount(kinds[~has_row], minlength=count)
    rare = (chances >= 2) & (absences >= (1 - _RARELY) * chances)
    loss = (absences[~rare].sum() + 0.5) / (chances[~rare].sum() + 1)
    # They are tested together, as one alone has too few absences in a short series.
    log_chance = absences[rare].sum() * np.log(loss) + rare.sum() * np.log(count)
    return rare & (log_chance < np.log(_BY_CHANCE))
