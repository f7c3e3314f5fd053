"""Finding the columns that tell the time, and reading them."""

import re
from typing import NamedTuple

import numpy as np

from santafe.calendars.clocks import Times, with_clock_changes
from santafe.calendars.steps import YEARS
from santafe.data.reader import dates
from santafe.data.reader.counts import JULIAN_NAME, UNIX_SECONDS, times_of_numbers
from santafe.data.reader.numbers import is_number
from santafe.data.reader.options import ReadOptions, how_to_set, spelled
from santafe.data.reader.parts import Parts, assembled, find_year, holds_years, with_finer_parts
from santafe.data.reader.table import Table
from santafe.data.reader.ticks import keeps_time
from santafe.errors import InputError, require
from santafe.series import Array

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


class Clock(NamedTuple):
    parts: Parts  # The columns that are read: a "date" with its "clock", a "number", or parts.
    columns: list[int]  # All that tell the time or count rows, and so are never the values.
    counts_rows: bool = False  # Then it orders the rows, but is no time to show.


def find_clock(table: Table, options: ReadOptions, taken: list[int]) -> Clock:
    """The first there is of: dates, a date in parts, a column named for time, a rising column."""
    if table.rate and (options.time is None or options.ignores_time):
        return Clock({}, [])
    if str(options.id).upper() in dates.SEASONS:  # One season of each year is a series too.
        taken = taken + [i for i in table.filled() if table.columns[i][0].upper() in dates.SEASONS]
    others = [i for i in range(len(table.columns)) if i not in taken]
    filled = [i for i in table.filled() if i not in taken]
    last = max((i for i, cells in enumerate(table.columns) if any(cells)), default=0)
    leading = [i for i in filled if i != last]
    indexes = [i for i in filled[:2] if i != last and _is_row_count(table, i)]
    dated = [i for i in others if dates.is_date(table.columns[i][len(table.lines) // 2])]
    named = [i for i in others if _is_named_for_time(table, i) and table.is_numeric(i)]
    named = [i for i in named if i in indexes or not _is_measured(table, i)]
    in_parts = _dates(table, dated, leading, filled)
    decimal_years = [i for i in leading if "year" in in_parts and _holds_decimal_years(table, i)]
    columns = indexes + dated + named + decimal_years
    if options.ignores_time:
        return Clock({}, [*columns, *in_parts.values()])
    if options.time is not None:
        chosen = table.find(options.time)
        is_date = options.dates or not table.is_numeric(chosen) or _holds_digit_dates(table, chosen)
        return Clock({"date" if is_date else "number": chosen}, [*columns, chosen])
    if in_parts:
        return Clock(in_parts, [*columns, *in_parts.values()])
    if not (named or indexes):
        return Clock({}, columns)
    chosen = named[0] if named else indexes[-1]
    if options.dates or _holds_digit_dates(table, chosen):
        return Clock({"date": chosen}, columns)
    counts_rows = not named and table.columns[chosen][0] in ("0", "1")
    return Clock({"number": chosen}, columns, counts_rows and not holds_years(table, chosen))


def read_times(table: Table, clock: Clock, options: ReadOptions) -> Times | None:
    parts = clock.parts
    if not parts:
        is_sampled = table.rate and not options.ignores_time
        return Times((np.array(table.lines) - 1) / table.rate) if is_sampled else None
    if "number" in parts:
        return times_of_numbers(table, parts["number"])
    finer = {part: column for part, column in parts.items() if part != "clock"}
    if "date" in parts:
        cells = table.columns[parts["date"]]
        if "clock" in parts:
            clocks = table.columns[parts["clock"]]
            if ":" not in clocks[0]:
                clocks = [cell.replace(".", ":") for cell in clocks]
            # A workbook's dates are midnights.
            if cells[0].endswith("00:00:00") and "%" not in str(options.dates):
                cells = [cell.removesuffix("00:00:00").rstrip("T ") for cell in cells]
            cells = list(map("{} {}".format, cells, clocks))
        times = dates.read_dates(table, cells, options.dates)
        if times.offsets is not None and (zone := table.zones.get(parts["date"])):
            times = times._replace(zone=zone)
        if len(finer) > 1:
            times = times._replace(local=_assembled(table, finer, times.local))
    else:
        times = Times(_assembled(table, finer))
        if "clock" in parts:
            of_day = dates.read_dates(table, table.columns[parts["clock"]], None).local
            times = Times(times.local + of_day % np.timedelta64(1, "D"))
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
    """A comment's words may be one for each column by chance."""
    if table.named_by_comment and not str(wanted).isdecimal():
        number = table.number(column)
        is_rising = table.sample(column) == sorted(table.sample(column))
        is_time = is_rising and (holds_years(table, column) or _holds_decimal_years(table, column))
        require(
            not is_time or _is_named_for_time(table, column) or column == len(table.columns) - 1,
            f"{table.name}: {str(wanted)!r} is a word of a comment, and column {number} under "
            "it holds dates. Give the number of the column that you want.",
        )


def _dates(table: Table, dated: list[int], leading: list[int], filled: list[int]) -> Parts:
    """The columns of a date, if there is one: whole, or in parts."""
    clocks = [i for i in dated if dates.is_clock(table.columns[i][0])]
    # Beside a date, 09.30.00 is no second date.
    clocks += [i for i in dated[1:] if all(map(_DOTTED_CLOCK.fullmatch, table.sample(i)))]
    clock = {"clock": clocks[0]} if clocks else {}
    days = [i for i in dated if i not in clocks]
    if not clock:  # One that never changes is the date of the file's making.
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
    """Whether a column that is named for time shows by its numbers that it is none."""
    name = table.header[column]
    if _TIME_NAME.fullmatch(name) and not _DOUBTFUL_NAME.fullmatch(name):
        return False
    try:
        numbers = table.numbers(column)
    except InputError:  # The fault is reported if the column is read.
        cells = [cell if is_number(cell) else "" for cell in table.columns[column]]
        numbers = table.with_cells(cells, table.decimal).numbers(0)
    numbers = numbers[np.isfinite(numbers)]
    # Their size shows Julian days and seconds since 1970, in any order. JD is a share too.
    if (numbers > (1e3 if JULIAN_NAME.fullmatch(name) else UNIX_SECONDS[0])).all():
        return False
    # A temperature may run one way too, as something cools.
    is_temperature = bool(re.fullmatch(r"T|.*[(\[] ?(°|deg|[CFK] ?[)\]]).*", name))
    return not keeps_time(numbers, evenly=is_temperature)


def _holds_digit_dates(table: Table, column: int) -> bool:
    sample = table.sample(column)
    return len(set(sample)) > 1 and all(map(dates.IN_DIGITS.fullmatch, sample))


def _holds_decimal_years(table: Table, column: int) -> bool:
    sample = table.sample(column)
    if len(sample) < 3 or not all(re.fullmatch(r"\d{4}\.\d+", cell) for cell in sample):
        return False
    years = np.array(sample, float)
    is_rising = (np.diff(years) > 0).all()
    return bool(is_rising and YEARS[0] <= years[0] and years[-1] <= YEARS[1] and _is_even(years))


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


def _is_even(rising: Array) -> bool:
    steps = np.diff(rising)
    return bool(np.isclose(steps, np.median(steps), rtol=0.15).mean() > 0.9)


def _assembled(table: Table, parts: Parts, days: Array | None = None) -> Array:
    readings = assembled(table, parts, days)
    if np.isnat(readings[0]).any():
        row = int(np.isnat(readings[0]).argmax())
        cells = " ".join(table.columns[i][row] for i in parts.values())
        raise InputError(
            f"{table.place(row)}: cannot read {cells[:40]!r} as a time ({', '.join(parts)}). "
            f"Correct it or, {dates.without_times()}"
        )
    return dates.evenest(readings).local
