"""Finding a table's time column, and reading it as positions on an even grid."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from santafe.data.reader.options import ReadOptions, how_to_set
from santafe.data.reader.table import Table
from santafe.errors import InputError, require
from santafe.series import Array

if TYPE_CHECKING:
    import pandas as pd

_TIME_NAME = re.compile(
    r"(t|ds|date|time|date.?time|time.?stamp|year|yr|quarter|month|week|day|hour|period|step|"
    r"epoch|seconds?|minutes?)s?(\s*[(\[].*)?",
    re.IGNORECASE,
)
_INDEX_NAME = re.compile(r"|index|idx|id|row|no\.?|sample|unnamed: ?0", re.IGNORECASE)
_DATE = re.compile(
    r"\d+[-/.]\d+[-/.]\d+.*|\d{4}[-/]\d\d?|\d\d?[-/]\d{4}|\d\d?:\d\d.*|"
    r"\d{4}[- ]?[QM]\d\d?|Q\d[- ]\d{4}|"
    r"(?=.*\d).*\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.*",
    re.IGNORECASE,
)
# Such as 202103 or 20210305.
_DIGITS_ONLY_DATE = re.compile(r"(1[6-9]|2\d)\d\d(0[1-9]|1[0-2])([0-3]\d)?")
_YEAR_FIRST = ["%Y/%m/%d", "%Y.%m.%d", "%Y/%m", "%YM%m", "%m/%Y", "%m-%Y"]
_NAMED_MONTH = [
    form.replace("M", month)
    for form in [
        "%d M %Y",
        "%d-M-%Y",
        "%d-M-%y",
        "M %d, %Y",
        "M %d %Y",
        "M %Y",
        "M-%Y",
        "M-%y",
        "%Y M",
    ]
    for month in ("%b", "%B")
]
_ENDS = [(mark, year) for mark in "/.-" for year in ("%Y", "%y")]
_DAY_FIRST = [f"%d{mark}%m{mark}{year}" for mark, year in _ENDS]
_MONTH_FIRST = [f"%m{mark}%d{mark}{year}" for mark, year in _ENDS if mark != "."]
_CLOCKS = ["", " %H:%M", " %H:%M:%S", " %H:%M:%S.%f", " %I:%M %p", " %I:%M:%S %p"]


class Clock(NamedTuple):
    columns: list[int]  # Those that tell the time or count rows, and so are never the values.
    ticks: Array | None  # One number per row, in a unit in which the rows should be evenly spaced.


class Ticks(NamedTuple):
    """One way to read a column of dates."""

    values: Array
    notice: str = ""


def find_clock(table: Table, options: ReadOptions, value_column: int | None) -> Clock:
    others = [i for i in range(len(table.columns)) if i != value_column]
    indexes = [i for i in others[:2] if len(table.columns) > 1 and _is_row_count(table, i)]
    dated = [i for i in others if _DATE.fullmatch(table.columns[i][len(table.lines) // 2])]
    named = [i for i in others if _TIME_NAME.fullmatch(table.header[i]) and table.is_numeric(i)]
    if options.time is not None:
        if str(options.time).lower() == "none":
            return Clock(indexes + dated + named, None)
        chosen = [table.find(options.time)]
    elif dated:
        # A date may have its clock time in a column of its own.
        has_clock = len(dated) > 1 and re.match(r"\d\d?:", table.columns[dated[1]][0])
        chosen = dated[:2] if has_clock else dated[:1]
    elif calendar := _calendar_columns(table, others):
        chosen = calendar
    elif named:
        chosen = named[:1]
    else:
        chosen = indexes[-1:]
    ticks = _ticks(table, chosen, options) if chosen else None
    return Clock(indexes + dated + named + chosen, ticks)


def _calendar_columns(table: Table, candidates: list[int]) -> list[int]:
    """The columns of a date in parts: year and quarter, or year, month and perhaps day."""
    by_name = {table.header[i].lower(): i for i in candidates}
    for parts in [("year", "quarter"), ("year", "month", "day"), ("year", "month")]:
        if all(part in by_name for part in parts):
            return [by_name[part] for part in parts]
    return []


def _is_row_count(table: Table, column: int) -> bool:
    """Whether a leading column climbs or falls in steps that are mostly the same."""
    if not table.is_numeric(column) or column == len(table.columns) - 1:
        return False
    try:
        numbers = table.numbers(column)
    except InputError:
        return False
    if table.header[column] and _INDEX_NAME.fullmatch(table.header[column]):
        return True
    if len(numbers) < 2:
        return False
    steps = np.diff(numbers) * np.sign(numbers[-1] - numbers[0])
    usual = np.median(steps)
    mostly_even = np.isclose(steps, usual, rtol=1e-3).mean() > 0.7
    return bool((steps >= 0).all() and usual > 0 and mostly_even)


def _joined(table: Table, columns: list[int]) -> list[str]:
    """Times that stand in several columns, as one cell for each row."""
    if table.header[columns[1]].lower() == "quarter":
        mark = "Q"
    elif table.is_numeric(columns[0]):
        mark = "-"  # Between year, month and day.
    else:
        mark = " "  # Between a date and its clock time.
    rows = zip(*(table.columns[i] for i in columns), strict=True)
    return [mark.join(parts).replace("QQ", "Q") for parts in rows]


def _ticks(table: Table, columns: list[int], options: ReadOptions) -> Array:
    cells = table.columns[columns[0]]
    if len(columns) > 1:
        cells = _joined(table, columns)
    elif table.is_numeric(columns[0]) and not options.dates:
        if all(map(_DIGITS_ONLY_DATE.fullmatch, cells)):
            cells = [f"{cell[:4]}-{cell[4:6]}-{cell[6:] or '01'}" for cell in cells]
        else:
            numbers = table.numbers(columns[0])
            if np.isnan(numbers).any():
                raise InputError(_unreadable(table, cells, int(np.isnan(numbers).argmax())))
            return numbers
    readings = [_even_unit(stamps) for stamps in _readings(table, cells, options.dates)]
    # Two readings are no ambiguity if they agree, or if only one of them is evenly spaced.
    even = [reading for reading in readings if len(set(np.diff(np.sort(reading.values)))) <= 1]
    chosen = even[0] if even else readings[0]
    require(
        even or all(np.array_equal(chosen.values, other.values) for other in readings),
        f"{table.place(0)}: dates such as {cells[0]!r} may have the day or the month first. "
        f"Say which with {how_to_set('dates', 'day-first', 'month-first')}.",
    )
    if chosen.notice:
        table.notices.append(chosen.notice)
    return chosen.values


def _formats(dates: str | None) -> list[str]:
    """The formats to try, given the user's `dates` option."""
    if not dates:
        in_digits = _DAY_FIRST + _MONTH_FIRST
    elif dates == "day-first":
        in_digits = _DAY_FIRST
    elif dates == "month-first":
        in_digits = _MONTH_FIRST
    else:
        return [dates]
    clocks_alone = [clock.strip() for clock in _CLOCKS if clock]
    days = [day + clock for day in _YEAR_FIRST + _NAMED_MONTH + in_digits for clock in _CLOCKS]
    return ["ISO8601", "%Y-%b", "%Y-%B", *clocks_alone, *days]


def _readings(table: Table, cells: list[str], dates: str | None) -> Iterator["pd.DatetimeIndex"]:
    """The column as timestamps, once for each format that fits all of it."""
    import pandas as pd

    if re.search(r"Q\d", cells[0], re.IGNORECASE):
        cells = [_quarter_as_month(cell) for cell in cells]
    fitted = False
    furthest = 0  # The row at which the format that got furthest failed.
    for form in _formats(dates):
        try:
            pd.to_datetime(cells[:1], format=form)
        except (ValueError, re.error):
            continue
        stamps = pd.to_datetime(cells, format=form, errors="coerce", utc=True)
        if stamps.hasnans:
            furthest = max(furthest, int(stamps.isna().argmax()))
            continue
        yield stamps.tz_localize(None)
        if form == "ISO8601":
            return
        fitted = True
    require(fitted, _unreadable(table, cells, furthest))


def _quarter_as_month(cell: str) -> str:
    year = re.search(r"\d{4}", cell)
    quarter = re.search(r"Q([1-4])", cell, re.IGNORECASE)
    return f"{year[0]}-{3 * int(quarter[1]):02}" if year and quarter else cell


def _unreadable(table: Table, cells: list[str], row: int) -> str:
    return (
        f"{table.place(row)}: cannot read {cells[row][:40]!r} as a time. Correct it, give the "
        f"format with {how_to_set('dates', '%d/%m/%Y')}, or ignore the times with --time none."
    )


def _even_unit(stamps: "pd.DatetimeIndex") -> Ticks:
    """Count in months, working days, days or seconds: whichever spaces the rows evenly."""
    seconds = (stamps - stamps[0]).total_seconds().to_numpy()
    days = np.diff(np.unique(seconds)) / 86_400
    if len(days) and days.min() > 27 and (stamps.day.nunique() <= 4 or np.median(days) > 28):
        return Ticks((12 * stamps.year + stamps.month).to_numpy(float))
    if len(days) >= 10 and np.median(days) == 1 and stamps.day_of_week.max() < 5:
        dates = stamps.to_numpy().astype("datetime64[D]")
        notice = "No date falls on a weekend, so weekends are not counted as gaps."
        return Ticks(np.busday_count(dates.min(), dates).astype(float), notice)
    return Ticks(seconds)
