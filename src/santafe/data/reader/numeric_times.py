"""Times that are written as one number, and how to tell them from measurements."""

import re
from contextlib import suppress

import numpy as np

from santafe.calendars.clocks import Times
from santafe.calendars.spacing import irregular_steps
from santafe.calendars.steps import DAY, YEARS, median_step
from santafe.data.reader.date_parts import read_parts
from santafe.data.reader.dates import unreadable
from santafe.data.reader.table import Table
from santafe.data.reader.wording import on_lines
from santafe.errors import InputError
from santafe.series import Array

UNIX_SECONDS = 5e8, 4e9  # From 1985 to 2096.
_SPREADSHEET_DAYS = 30_000, 55_000  # From 1982 to 2050.
_SPREADSHEET_START = np.datetime64("1899-12-30", "us")
# Such as JD, MJD, BJD_TDB or HJD-2450000.
JULIAN_NAME = re.compile(
    r"((obs|time|t)[-_ ]?)?([bhmrt]|b[kt]|[bh]m)?j\.?d\.?([-_ (\[](?!.*(err|sig|unc)).*)?|"
    r"(modified.?)?julian.?date",
    re.IGNORECASE,
)
_PARTS_BY_COUNT = {4: "quarter", 12: "month", 52: "week", 53: "week"}
_MONTH_OR_TOTAL = re.compile(r"(M|1[6-9]\d\d|2[01]\d\d)(0[1-9]|1[0-3])")


def runs_like_time(numbers: Array, evenly: bool = False) -> bool:
    """Whether they fill an even grid in any order, or run one way apart from restarts."""
    steps = np.diff(numbers)
    moves = steps[steps != 0]
    if len(moves) < 2:
        return not (evenly and len(numbers) > 3)
    distinct, counts = np.unique(numbers, return_counts=True)
    if _are_alike(np.diff(distinct)) and np.mean(counts == counts.max()) > 0.7:
        return True
    restarts = (numbers[1:][steps < 0] == distinct[0]).all()
    runs_one_way = restarts or min(np.mean(moves < 0), np.mean(moves > 0)) <= 0.1
    return bool(runs_one_way and (not evenly or _are_alike(steps)))


def times_of_numbers(table: Table, column: int) -> Times:
    """Plain numbers, unless they are dates or clock times in one of the usual codings."""
    numbers = table.numbers(column)
    if np.isnan(numbers).any():
        raise unreadable(table, table.columns[column], int(np.isnan(numbers).argmax()))
    if JULIAN_NAME.fullmatch(table.header[column]):  # Days, however much they look like years.
        return Times(numbers)
    distinct = len(np.unique(numbers))
    if distinct == 1:
        return Times(numbers)
    codings = [_since_1970, _year_and_part, _year_and_fraction, _on_a_clock]
    if table.header[column].lower().startswith("date"):
        codings.insert(0, _in_a_spreadsheet)
    for decode in codings:
        if (times := decode(numbers)) and len(np.unique(times.local)) == distinct:
            return times
    return Times(numbers)


def without_yearly_totals(table: Table) -> Table:
    """Drop the rows of month 13, in which statistical offices give a year's total or mean."""
    for column in table.filled():
        if all(map(_MONTH_OR_TOTAL.fullmatch, table.sample(column))):
            cells = table.columns[column]
            months = {cell[-2:] for cell in cells}
            if {"01", "12", "13"} <= months and len(months) == 13:
                totals = [table.lines[row] for row, cell in enumerate(cells) if cell[-2:] == "13"]
                table.notices.append(
                    f"Month 13 is taken for a total and skipped, on {on_lines(totals)}."
                )
                return table.with_rows([row for row, cell in enumerate(cells) if cell[-2:] != "13"])
    return table


def _are_alike(steps: Array) -> bool:
    middle = np.median(steps)
    return bool(middle and np.isclose(steps, middle, rtol=0.2, atol=0).mean() > 0.7)


def _within(numbers: Array, limits: tuple[float, float]) -> bool:
    return bool(limits[0] <= numbers.min() and numbers.max() <= limits[1])


def _since_1970(numbers: Array) -> Times | None:
    for per_second in (1, 1e3, 1e6, 1e9):
        if _within(numbers / per_second, UNIX_SECONDS):
            utc = (numbers * (1e6 / per_second)).round().astype("datetime64[us]")
            return Times.with_offsets(utc, utc - utc)
    return None


def _in_a_spreadsheet(numbers: Array) -> Times | None:
    if not _within(numbers, _SPREADSHEET_DAYS):
        return None
    return Times(_SPREADSHEET_START + (numbers * 86_400).round().astype("timedelta64[s]"))


def _year_and_part(numbers: Array) -> Times | None:
    """Such as 2015.12 for December, 20154 or 2015.4 for a quarter, and 201552 for a week."""
    for shift, base in [(100, 100), (10, 10), (1, 100), (1, 10)]:
        years, counts = np.divmod((numbers * shift).round(6), base)
        part = _PARTS_BY_COUNT.get(counts.max())
        if part and _within(years, YEARS) and np.ptp(years) and counts.min() == 1:
            columns = [list(map(str, array.tolist())) for array in (years, counts)]
            with suppress(InputError):  # Some count is no month, quarter or week.
                return read_parts(Table.of_columns("", ["", ""], columns), {"year": 0, part: 1})
    return None


def _year_and_fraction(numbers: Array) -> Times | None:
    """Months or quarters as fractions of a year: 1949.08 is February."""
    months = 12 * median_step(np.diff(np.unique(numbers)))
    for step in (1, 3):
        if _within(numbers, YEARS) and abs(months / step - 1) < 0.1:
            counts = np.floor((numbers - 1970) * 12 / step + 0.1)
            return Times((step * counts).astype("datetime64[M]").astype("datetime64[us]"))
    return None


def _on_a_clock(numbers: Array) -> Times | None:
    """Such as 0930 or 093000, if they are evenly spaced as clock times but not as numbers."""
    if (numbers % 1).any() or numbers.min() < 0 or len(numbers) < 20:
        return None
    digits = numbers if numbers.max() > 2400 else 100 * numbers
    hours, minutes, seconds = digits // 10_000, digits // 100 % 100, digits % 100
    if max(minutes.max(), seconds.max()) >= 60 or np.ptp(hours * 100 + minutes) < 2:
        return None
    durations = ((3600 * hours + 60 * minutes + seconds) * 1e6).astype("timedelta64[us]")
    is_clock = durations.max() <= DAY and irregular_steps(Times(numbers)) > 1
    return Times(durations) if is_clock and not irregular_steps(Times(durations)) else None
