"""Telling holidays from days of missing data, and finding the holidays to come."""

from functools import cache
from typing import Any

import numpy as np

from santafe.series import Array, runs

_LONGEST = 6  # Working days in a row, as at the Chinese New Year.
_MOST = 0.1  # Of all working days.
_MANY = 5  # So many separate absences are taken for holidays, whatever their dates.
_RECENT = np.timedelta64(4 * 366, "D")  # Holidays come and go, so only these years count.
_AHEAD = np.timedelta64(3653, "D")


def holidays_among(working_days: Array, is_absent: Array) -> Array:
    """The absent days that are holidays: all short spells, or none.

    They are if half of those days are common holidays, or if there are many such spells.
    """
    spells = _short_spells(working_days, is_absent)
    days = np.concatenate([working_days[:0], *spells])
    are_many = len(spells) >= _MANY and len(days) <= _MOST * len(working_days)
    return days if are_many else common_holidays_among(working_days, is_absent)


def common_holidays_among(working_days: Array, is_absent: Array) -> Array:
    """All short spells of absent days if half of those days are common holidays, or else none."""
    days = np.concatenate([working_days[:0], *_short_spells(working_days, is_absent)])
    if not days.size:
        return days
    common = np.concatenate(_common_holidays(days[0], days[-1]))
    return days if np.isin(days, common).mean() >= 0.5 else days[:0]


def _short_spells(working_days: Array, is_absent: Array) -> list[Array]:
    return [working_days[run] for run in runs(is_absent) if run.stop - run.start <= _LONGEST]


def coming_holidays(working_days: Array, holidays: Array, last: np.datetime64) -> Array:
    """The future dates of each holiday that was observed every time it came up recently."""
    if not holidays.size:
        return holidays
    recent = working_days[working_days > last - _RECENT]
    days = np.arange(recent[0], last + _AHEAD)
    # One closure shows that a common holiday is kept. Any other date needs two.
    rules = [(dates, 1) for dates in _common_holidays(days[0], days[-1])]
    for key in _yearly_keys(days):
        rules += [(days[key == value], 2) for value in np.unique(key[np.isin(days, holidays)])]
    kept = [holidays[:0]]
    for dates, fewest in rules:
        due = dates[np.isin(dates, recent)]
        if len(due) >= fewest and np.isin(due, holidays).all():
            kept.append(dates[dates > last])
    return np.unique(np.concatenate(kept))


def _yearly_keys(days: Array) -> list[Array]:
    """Two keys that repeat yearly: one for "July 17", and one for "third Monday of July"."""
    months = days.astype("datetime64[M]")
    month, day = months.astype(int) % 12, (days - months).astype(int)
    return [100 * month + day, 100 * month + 10 * (day // 7) + days.astype(int) % 7]


def _common_holidays(first: np.datetime64, last: np.datetime64) -> list[Array]:
    import pandas as pd

    start, end = pd.Timestamp(first), pd.Timestamp(last)
    return [rule.dates(start, end).to_numpy().astype("datetime64[D]") for rule in _rules()]


@cache
def _rules() -> list[Any]:
    """The holidays of the American and the European exchanges."""
    from dateutil.relativedelta import MO
    from pandas import DateOffset
    from pandas.tseries import holiday

    fixed = (1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)
    return [
        *holiday.USFederalHolidayCalendar.rules,
        holiday.GoodFriday,
        holiday.EasterMonday,
        *(holiday.Holiday("", month=month, day=day) for month, day in fixed),
        holiday.Holiday("New Year", month=1, day=1, observance=holiday.next_monday),
        holiday.Holiday("Christmas", month=12, day=25, observance=holiday.next_monday),
        holiday.Holiday("Boxing Day", month=12, day=26, observance=holiday.next_monday_or_tuesday),
        holiday.Holiday("Early May", month=5, day=1, offset=DateOffset(weekday=MO(1))),
        holiday.Holiday("Late summer", month=8, day=31, offset=DateOffset(weekday=MO(-1))),
    ]
