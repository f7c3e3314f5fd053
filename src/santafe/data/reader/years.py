"""Years: their century if they have two digits, and runs of them in a row of cells."""

import re
from datetime import date

import numpy as np

from santafe.calendars.steps import YEARS
from santafe.series import Array, runs

_YEARS_AHEAD = 10  # A file may reach so far into the future.
_FEWEST_IN_A_RUN = 5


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


def run_of_years(cells: list[str]) -> slice | None:
    """Where the cells count the years up one by one, as the header of a wide table does."""
    years = np.array([int(cell) if re.fullmatch(r"\d{4}", cell) else 0 for cell in cells])
    counts_up = (np.diff(years) == 1) & (YEARS[0] < years[1:]) & (years[1:] <= YEARS[1])
    long = [run for run in runs(counts_up) if run.stop - run.start + 1 >= _FEWEST_IN_A_RUN]
    return slice(long[0].start, long[0].stop + 1) if long else None
