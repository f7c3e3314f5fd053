"""The century of two-digit years."""

from datetime import date

import numpy as np

from santafe.series import Array

_YEARS_AHEAD = 10  # A file may reach so far into the future.


def whole_years(two_digits: Array, notices: list[str]) -> Array:
    """The years that lie closest together, and as late as they can."""
    years = np.unwrap(two_digits, period=100)
    steps = np.diff(years)
    if (steps < 0).any() and (steps > 0).any():  # The rows' order tells nothing.
        distinct = np.unique(two_digits)
        first = distinct[np.diff(distinct, prepend=distinct[-1] - 100).argmax()]
        years = first + (two_digits - first) % 100
    years = years + 100 * ((date.today().year + _YEARS_AHEAD - years.max()) // 100)
    span = " to ".join(map(str, sorted({years.min(), years.max()})))
    notice = f"Years of two digits are read as {span}."
    if notice not in notices:
        notices.append(notice)
    return years
