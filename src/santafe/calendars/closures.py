"""Calendars with regular closures: nights, days of the week, and holidays."""

import calendar
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from santafe.calendars.holidays import coming_holidays, holidays_among
from santafe.calendars.steps import DAY, WEEK, pace_of, usual
from santafe.series import Array

_MONDAY = np.datetime64("1970-01-05")
_RARELY = 0.1  # A shop that opens on so few Sundays is closed on Sundays.
_BY_CHANCE = 0.05  # How likely it may be that rows lost at random look like a closure.
_MOST_SLOTS = 30_000_000


@dataclass(frozen=True, eq=False)
class Opening:
    """Time in slots of one step, of which the same ones are open in every week."""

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
    def pace(self) -> str:
        return pace_of(self.step)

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
        # Open slots are numbered from 0 here, first without the holidays' and then with them.
        number = self._open_until(self._slots(times)) + steps - 1
        closed = self._numbers_on_holidays
        number += np.searchsorted(closed - np.arange(len(closed)), number, side="right")
        weeks, in_week = np.divmod(number, self.is_open.sum())
        return self.origin + weeks * WEEK + np.flatnonzero(self.is_open)[in_week] * self.step

    def _slots(self, times: Array) -> Array:
        return np.rint((times - self.origin) / self.step).astype(int)

    def _open_until(self, slots: Array) -> Array:
        """How many open slots there are from the origin up to each slot, itself included."""
        count = self._open_but_for_holidays(slots)
        return count - np.searchsorted(self._numbers_on_holidays, count)

    def _open_but_for_holidays(self, slots: Array) -> Array:
        weeks, in_week = np.divmod(slots, self.is_open.size)
        return weeks * self.is_open.sum() + self.is_open.cumsum()[in_week]

    @cached_property
    def _numbers_on_holidays(self) -> Array:
        days = (np.append(self.past_holidays, self.coming_holidays) - _MONDAY).astype(int)
        per_day = self.is_open.shape[1]
        firsts, stops = (self._open_but_for_holidays(d * per_day - 1) for d in (days, days + 1))
        return np.concatenate([days[:0], *map(np.arange, firsts, stops)])


def _distinct(rising: Array) -> Array:
    return rising[np.append(True, rising[1:] != rising[:-1])]


def _slot_length(steps: Array) -> np.timedelta64 | None:
    """What all steps are multiples of or, if the clock wavers, the usual step. It divides a day."""
    if not steps.size:
        return None
    common = usual(steps)
    if common >= WEEK - DAY:
        return None
    divisor = np.gcd.reduce(np.append(steps, DAY).astype(int)).astype(steps.dtype)
    step = divisor if 24 * divisor >= common else common
    return None if DAY % step else step


def _open_slots(slots: Array, per_day: int) -> Array:
    """Which slots of the week are open, given the numbers of those that have a row."""
    is_open = np.ones((7, per_day), bool)
    days, has_rows = _along(_distinct(slots // per_day), longest_closure=7)
    is_open[_closed(days % 7, has_rows, 7)] = False

    grid, has_row = _along(slots, longest_closure=is_open.size)
    on_working_day = np.isin(grid // per_day, days[has_rows])
    grid, has_row = grid[on_working_day], has_row[on_working_day]
    is_open[:, _closed(grid % per_day, has_row, per_day)] = False

    # Some days may have shorter hours.
    in_week = grid % is_open.size
    undecided = is_open.ravel()[in_week]
    return is_open & ~_closed(in_week[undecided], has_row[undecided], is_open.size).reshape(7, -1)


def _along(numbers: Array, longest_closure: int) -> tuple[Array, Array]:
    """All whole numbers between these, but for long outages; and which are among them."""
    counts = np.append(np.diff(numbers), 1)
    counts[counts > longest_closure] = 1
    beyond = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.repeat(numbers, counts) + beyond, beyond == 0


def _closed(kinds: Array, has_row: Array, count: int) -> Array:
    """Which kinds of slot have so few rows that it cannot be chance."""
    chances = np.bincount(kinds, minlength=count)
    absences = np.bincount(kinds[~has_row], minlength=count)
    rare = (chances >= 2) & (absences >= (1 - _RARELY) * chances)
    loss = (absences[~rare].sum() + 0.5) / (chances[~rare].sum() + 1)
    # All or none: it is their number that shows a weekend in a fortnight to be no chance.
    log_chance = absences[rare].sum() * np.log(loss) + rare.sum() * np.log(count)
    return rare & (log_chance < np.log(_BY_CHANCE))
