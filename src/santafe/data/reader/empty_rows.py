"""Rows without a value that are no gaps, because the series has no step there."""

import numpy as np

from santafe.calendars.clocks import Times
from santafe.calendars.closures import Opening
from santafe.calendars.holidays import common_holidays_among
from santafe.calendars.spacing import Spacing, spacing_of
from santafe.calendars.steps import DAY, usual
from santafe.data.reader.table import Table
from santafe.data.reader.wording import on_lines
from santafe.series import Array

FEWEST_VALUES = 4  # To show a step of their own.
_FEW_UNEVEN = 0.05


def no_steps(table: Table, times: Times, spacing: Spacing, is_empty: Array, lines: Array) -> Array:
    """Which of the empty rows to leave out. The times rise."""
    if not is_empty.any():
        return is_empty
    if slower := _slower_spacing(times, is_empty):
        table.notices.append(
            f"The values have a slower step than the rows: {slower.calendar.pace}. "
            "The empty rows between them are no gaps."
        )
        filled = times.elapsed[~is_empty]
        if times.elapsed[-1] - filled[-1] > 1.1 * usual(np.diff(filled)):
            table.notices.append("The newest values are missing, so the series ends before them.")
        return is_empty

    # A logger writes a row for an event too, whenever it happens.
    is_short = spacing.uneven & (spacing.exact < 1)
    between = is_empty & (np.append(is_short, False) | np.append(False, is_short))
    if between.any():
        table.notices.append(
            f"Skipped {on_lines(lines[between])}, with no value and a time between the steps."
        )
    return between | _on_holidays(times, spacing, is_empty)


def _slower_spacing(times: Times, is_empty: Array) -> Spacing | None:
    """That of the rows with a value, if they keep to a longer step than the table."""
    filled = times.take(~is_empty)
    if len(filled.local) < FEWEST_VALUES:
        return None
    if usual(np.diff(filled.elapsed)) < 1.5 * usual(np.diff(times.elapsed)):
        return None
    spacing = spacing_of(filled)
    # Closures could explain values in pairs, or scattered ones, with a step that is no slower.
    is_regular = spacing.uneven.mean() <= _FEW_UNEVEN and usual(spacing.steps) == 1
    return spacing if is_regular and _has_few_short_steps(filled) else None


def _has_few_short_steps(times: Times) -> bool:
    steps = np.diff(times.elapsed)
    return bool(np.mean(steps < 0.7 * usual(steps)) <= _FEW_UNEVEN)


def _on_holidays(times: Times, spacing: Spacing, is_empty: Array) -> Array:
    """Some publishers list every weekday, and leave the holidays' values empty."""
    if not (isinstance(spacing.calendar, Opening) and spacing.calendar.step == DAY):
        return np.zeros(len(is_empty), bool)
    days = times.local.astype("datetime64[D]")
    return np.isin(days, common_holidays_among(days, is_empty))
