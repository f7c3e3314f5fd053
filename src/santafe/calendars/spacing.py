"""Choosing the calendar that explains some times best."""

from typing import NamedTuple

import numpy as np

from santafe.calendars.clocks import Times
from santafe.calendars.closures import Opening
from santafe.calendars.steps import DAY, Calendar, Even, Monthly, median_step
from santafe.series import Array

_TOLERANCE = 0.25  # Of a step. A time further from a whole step counts as uneven.


class Spacing(NamedTuple):
    """Some times, measured in the steps of a calendar."""

    calendar: Calendar
    is_local: bool  # Whether it follows the local clock through its changes, or elapsed time.
    exact: Array  # The steps from each time to the next.

    @property
    def steps(self) -> Array:
        """Whole steps. More than one leave a gap."""
        return np.maximum(self.exact.round(), 1)

    @property
    def uneven(self) -> Array:
        return np.abs(self.exact - self.steps) > _TOLERANCE

    @property
    def irregular(self) -> int:
        """How many steps are uneven, or span a gap."""
        return int(np.count_nonzero(self.uneven | (self.steps > 1)))

    @property
    def is_exact(self) -> bool:
        return bool((self.exact == self.steps).all())


def spacing_of(times: Times) -> Spacing:
    """For two or more rising times, the calendar that leaves the fewest gaps and uneven steps."""

    def under(calendar: Calendar, is_local: bool) -> Spacing:
        steps = calendar.steps_between(times.local if is_local else times.elapsed)
        return Spacing(calendar, is_local, steps)

    even = under(Even.of(times.elapsed), is_local=False)
    local = times.local
    if local.dtype.kind != "M":
        return even
    step = median_step(np.diff(times.elapsed))
    if (np.diff(local) > np.timedelta64(0)).all():
        by_the_clock = under(Even.of(local), is_local=True)
        if step >= DAY or (by_the_clock.is_exact and not even.is_exact):
            even = by_the_clock
        if step >= 27 * DAY and (monthly := Monthly.of(local)):
            months = under(monthly, is_local=True)
            keeps_its_day = (monthly.after(local[:-1], months.steps) == local[1:]).all()
            # Steps of exactly 30 days are no months, however much they look like them.
            return months if keeps_its_day or not even.is_exact else even
    if even.irregular and (opening := Opening.of(np.sort(local))):
        closed = under(opening, is_local=True)
        if closed.irregular < even.irregular or closed.steps.sum() < even.steps.sum():
            return closed
    return even


def irregular_steps(times: Times) -> int:
    """`Spacing.irregular` for times in any order, which may repeat."""
    _, rows = np.unique(times.elapsed, return_index=True)
    return spacing_of(times.take(rows)).irregular if len(rows) > 1 else 0
