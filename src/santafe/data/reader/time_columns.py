"""Finding the columns that tell the time, and reading them."""

import re
from typing import NamedTuple

import numpy as np

from santafe.calendars.clocks import Times, with_clock_changes
from santafe.calendars.steps import DAY, YEARS
from santafe.data.reader import dates
from santafe.data.reader.date_parts import (
    Parts,
    find_year,
    holds_years,
    read_parts,
    with_finer_parts,
)
from santafe.data.reader.numbers import is_number
from santafe.data.reader.numeric_times import (
    JULIAN_NAME,
    UNIX_SECONDS,
    runs_like_time,
    times_of_numbers,
)
from santafe.data.reader.options import ReadOptions, how_to_set, spelled
from santafe.data.reader.table import Table
from santafe.errors import InputError, require

_TIME_NAME = re.compile(
    r"(t|ds|date|time|date.?time|time.?stamp|year|yr|quarter|month|week|day|hour|period|step|"
    r"epoch|seconds?|minutes?|elapsed.?time|x_value|decimal.?(date|year))s?(\s*[(\[].*)?",
    re.IGNORECASE,
)
# These name measurements too: a temperature, a wave's period, steps walked, hours worked.
_DOUBTFUL_NAME = re.compile(
    r"(ts?|periods?|steps?|(year|month|week|day|hour|minute|second)s)(\s*[(\[].*)?", re.IGNORECASE
)
_DOTTED_CLOCK = re.compile(r"[0-2]?\d\.[0-5]\d\.00")
_INDEX_NAME = re.compile(r"|index|idx|id|row|no\.?|sample|unnamed: ?0", re.IGNORECASE)


class TimeColumns(NamedTuple):
    parts: Parts  # The columns that are read: a "date" with its "clock", a "number", or parts.
    columns: list[int]  # All that tell the time or count rows, and so are never the values.
    counts_rows: bool = False  # A row number orders the rows, but is not shown as a time.


def find_time_columns(table: Table, options: ReadOptions, taken: list[int]) -> TimeColumns:
    """The columns that give the time, among those that are not `taken`.

    In order of preference: dates, a date in parts, a column named for time, a rising column.
    """
    if table.rate and (options.time is None or options.ignores_time):
        return TimeColumns({}, [])
    if str(options.id).upper() in dates.SEASONS:  # One season of each year is a series too.
        taken = taken + [i for i in table.filled() if table.columns[i][0].upper() in dates.SEASONS]
    others = [i for i in range(len(table.columns)) if i not in taken]
    filled = [i for i in table.filled() if i not in taken]
    last = max((i for i, cells in enumerate(table.columns) if any(cells)), default=0)
    leading = [i for i in filled if i != last]  # The last column is left for the values.
    indexes = [i for i in filled[:2] if i != last and _is_row_count(table, i)]
    dated = [i for i in others if dates.is_date(table.columns[i][len(table.lines) // 2])]
    named = [i for i in others if _is_named_for_time(table, i) and table.is_numeric(i)]
    named = [i for i in named if i in indexes or not _is_measured(table, i)]
    date = _date_columns(table, dated, leading, filled)
    decimal_years = [i for i in leading if "year" in date and _holds_decimal_years(table, i)]
    columns = indexes + dated + named + decimal_years
    if options.ignores_time:
        return TimeColumns({}, [*columns, *date.values()])
    if options.time is not None:
        chosen = table.find(options.time)
        is_date = options.dates or not table.is_numeric(chosen) or _holds_digit_dates(table, chosen)
        return TimeColumns({"date" if is_date else "number": chosen}, [*columns, chosen])
    if date:
        return TimeColumns(date, [*columns, *date.values()])
    if not (named or indexes):
        return TimeColumns({}, columns)
    chosen = named[0] if named else indexes[-1]
    if options.dates or _holds_digit_dates(table, chosen):
        return TimeColumns({"date": chosen}, columns)
    counts_rows = not named and table.columns[chosen][0] in ("0", "1")
    return TimeColumns({"number": chosen}, columns, counts_rows and not holds_years(table, chosen))


def read_times(table: Table, time: TimeColumns, options: ReadOptions) -> Times | None:
    parts = time.parts
    if not parts:
        is_sampled = table.rate and not options.ignores_time
        return Times((np.array(table.lines) - 1) / table.rate) if is_sampled else None
    if "number" in parts:
        return times_of_numbers(table, parts["number"])
    finer = {part: column for part, column in parts.items() if part != "clock"}
    if "date" in parts:
        times = dates.read_dates(table, _date_cells(table, parts, options), options.dates)
        if times.offsets is not None and (zone := table.zones.get(parts["date"])):
            times = times._replace(zone=zone)
        if len(finer) > 1:
            times = times._replace(local=read_parts(table, finer, times.local).local)
    else:
        times = read_parts(table, finer)
        if "clock" in parts:
            of_day = dates.read_dates(table, table.columns[parts["clock"]], None).local
            times = Times(times.local + of_day % DAY)
    return with_clock_changes(times, repeats_too=not options.duplicates)


def report_unused_times(table: Table, taken: list[int]) -> None:
    """For a table without times, name a column that might have been expected to hold them."""
    unused = [i for i in table.filled() if i not in taken and _is_named_for_time(table, i)]
    if not unused:
        return
    name = table.label(unused[0])
    how = how_to_set("time", name)
    if table.is_numeric(unused[0]):
        notice = f"{name} does not rise evenly, so it is not taken for time. If it is, say {how}."
    else:
        notice = (
            f"{name} holds no times in a known form, so the rows are taken as they stand. "
            f"To read them, say {how} and give their format with {spelled('dates')}."
        )
    table.notices.append(notice)


def check_is_no_time(table: Table, column: int, wanted: str | int) -> None:
    """Refuse a name from a comment if it stands over years: it may be a word of a sentence."""
    if table.named_by_comment and not str(wanted).isdecimal():
        number = table.number(column)
        is_rising = table.sample(column) == sorted(table.sample(column))
        is_time = is_rising and (holds_years(table, column) or _holds_decimal_years(table, column))
        require(
            not is_time or _is_named_for_time(table, column) or column == len(table.columns) - 1,
            f"{table.name}: {str(wanted)!r} is a word of a comment, and column {number} under "
            "it holds dates. Give the number of the column that you want.",
        )


def _date_cells(table: Table, parts: Parts, options: ReadOptions) -> list[str]:
    """The dates, each joined to its clock time if another column has those."""
    days = table.columns[parts["date"]]
    if "clock" not in parts:
        return days
    clocks = table.columns[parts["clock"]]
    if ":" not in clocks[0]:
        clocks = [cell.replace(".", ":") for cell in clocks]
    if days[0].endswith("00:00:00") and "%" not in str(options.dates):  # As in a workbook.
        days = [cell.removesuffix("00:00:00").rstrip("T ") for cell in days]
    return list(map("{} {}".format, days, clocks))


def _date_columns(table: Table, dated: list[int], leading: list[int], filled: list[int]) -> Parts:
    """The columns of a date, if there is one: whole, or in parts."""
    clocks = [i for i in dated if dates.is_clock(table.columns[i][0])]
    # Beside a date, 09.30.00 is no second date.
    clocks += [i for i in dated[1:] if all(map(_DOTTED_CLOCK.fullmatch, table.sample(i)))]
    clock = {"clock": clocks[0]} if clocks else {}
    days = [i for i in dated if i not in clocks]
    if not clock:  # A constant date, such as when the file was made, comes last.
        days.sort(key=lambda i: len(set(table.sample(i))) == 1)
    # Named parts may stand anywhere, but the last column is left for the values if it must be.
    free = filled if len(filled) < len(table.filled()) else leading
    if not days:
        year = find_year(table, free)
        if year is not None and len(parts := with_finer_parts(table, {"year": year}, free)) > 1:
            return parts | clock if "hour" not in parts else parts
        days = [i for i in leading if _holds_digit_dates(table, i)]
    if days and clock:
        return {"date": days[0]} | clock
    if days:
        return with_finer_parts(table, {"date": days[0]}, free)
    return {"date": clocks[0]} if clocks else {}


def _is_named_for_time(table: Table, column: int) -> bool:
    names = [row[column] for row in [table.header, *table.aliases[:1]]]
    return any(_TIME_NAME.fullmatch(name) or JULIAN_NAME.fullmatch(name) for name in names)


def _is_measured(table: Table, column: int) -> bool:
    """Whether a column with a name such as `T` or `hours` holds measurements, and not times."""
    name = table.header[column]
    if _TIME_NAME.fullmatch(name) and not _DOUBTFUL_NAME.fullmatch(name):
        return False
    try:
        numbers = table.numbers(column)
    except InputError:  # The fault is reported if the column is read.
        cells = [cell if is_number(cell) else "" for cell in table.columns[column]]
        numbers = table.parse(cells)
    numbers = numbers[np.isfinite(numbers)]
    # Julian days and seconds since 1970 are known by their size. JD is also a stock's symbol.
    if (numbers > (1e3 if JULIAN_NAME.fullmatch(name) else UNIX_SECONDS[0])).all():
        return False
    # A temperature may run one way too, as something cools.
    is_temperature = bool(re.fullmatch(r"T|.*[(\[] ?(°|deg|[CFK] ?[)\]]).*", name))
    return not runs_like_time(numbers, evenly=is_temperature)


def _holds_digit_dates(table: Table, column: int) -> bool:
    sample = table.sample(column)
    return len(set(sample)) > 1 and all(map(dates.IN_DIGITS.fullmatch, sample))


def _holds_decimal_years(table: Table, column: int) -> bool:
    sample = table.sample(column)
    if len(sample) < 3 or not all(re.fullmatch(r"\d{4}\.\d+", cell) for cell in sample):
        return False
    years = np.array(sample, float)
    steps = np.diff(years)
    is_even = (steps > 0).all() and np.isclose(steps, np.median(steps), rtol=0.15).mean() > 0.9
    return bool(is_even and YEARS[0] <= years[0] and years[-1] <= YEARS[1])


def _is_row_count(table: Table, column: int) -> bool:
    """Whether a leading column climbs or falls in steps that are mostly the same."""
    if not table.is_numeric(column):
        return False
    try:
        numbers = table.numbers(column)
    except InputError:
        return False
    if table.header[column] and _INDEX_NAME.fullmatch(table.header[column]):
        return 2 * len(np.unique(numbers)) > len(numbers)  # Else it holds the ids of series.
    if len(numbers) < 2:
        return False
    steps = np.diff(numbers) * np.sign(numbers[-1] - numbers[0])
    middle = np.median(steps)
    mostly_even = np.isclose(steps, middle, rtol=1e-3).mean() > 0.7
    is_rising = (steps >= 0).all() and middle > 0
    return bool(is_rising and (mostly_even or _holds_decimal_years(table, column)))
