"""Choosing the calendar that explains some times best."""

from typing import NamedTuple

import numpy as np

from santafe.calendars.clocks import Times
from santafe.calendars.closures import Opening
from santafe.calendars.steps import DAY, Calendar, Even, Monthly, usual
from santafe.series import Array

_WAVER = 0.25  # Of a step. A time further from a whole step counts as uneven.


class Spacing(NamedTuple):
    calendar: Calendar
    is_local: bool  # Whether it follows the local clock through its changes, or elapsed time.
    exact: Array  # The steps from each time to the next.

    @property
    def steps(self) -> Array:
        """Whole steps. More than one leave a gap."""
        return np.maximum(self.exact.round(), 1)

    @property
    def uneven(self) -> Array:
        return np.abs(self.exact - self.steps) > _WAVER

    @property
    def flaws(self) -> int:
        return int(np.count_nonzero(self.uneven | (self.steps > 1)))

    @property
    def is_exact(self) -> bool:
        return bool((self.exact == self.steps).all())


def spacing_of(times: Times) -> Spacing:
    """For two or more rising times, the calendar that leaves the fewest gaps and uneven steps."""

    def under(calendar: Calendar, is_local: bool) -> Spacing:
        own = times.local if is_local else times.elapsed
        return Spacing(calendar, is_local, calendar.steps_between(own))

    even = under(Even.of(times.elapsed), is_local=False)
    local = times.local
    if local.dtype.kind != "M":
        return even
    step = usual(np.diff(times.elapsed))
    if (np.diff(local) > np.timedelta64(0)).all():
        by_the_clock = under(Even.of(local), is_local=True)
        if step >= DAY or (by_the_clock.is_exact and not even.is_exact):
            even = by_the_clock
        if step >= 27 * DAY and (monthly := Monthly.of(local)):
            months = under(monthly, is_local=True)
            keeps_its_day = (monthly.after(local[:-1], months.steps) == local[1:]).all()
            # Steps of exactly 30 days are no months, however much they look like them.
            return months if keeps_its_day or not even.is_exact else even
    if even.flaws and (opening := Opening.of(np.sort(local))):
        closed = under(opening, is_local=True)
        if closed.flaws < even.flaws or closed.steps.sum() < even.steps.sum():
            return closed
    return even
