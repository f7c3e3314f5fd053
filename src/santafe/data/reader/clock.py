"""Finding the columns that tell the time, and reading them."""

import re
from typing import NamedTuple

import numpy as np

from santafe.calendars.clocks import Times, with_clock_changes
from santafe.calendars.steps import YEARS
from santafe.data.reader import dates
from santafe.data.reader.counts import times_of_numbers
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.parts import Parts, assembled, find_year, holds_years, with_finer_parts
from santafe.data.reader.table import Table
from santafe.errors import InputError, require
from santafe.series import Array

_TIME_NAME = re.compile(
    r"(t|ds|date|time|date.?time|time.?stamp|year|yr|quarter|month|week|day|hour|period|step|"
    r"epoch|seconds?|minutes?|elapsed.?time|x_value|decimal.?(date|year))s?(\s*[(\[].*)?",
    re.IGNORECASE,
)
_DOTTED_CLOCK = re.compile(r"[0-2]?\d\.[0-5]\d\.00")
_INDEX_NAME = re.compile(r"|index|idx|id|row|no\.?|sample|unnamed: ?0", re.IGNORECASE)


class Clock(NamedTuple):
    parts: Parts  # The columns that are read: a "date" with its "clock", a "number", or parts.
    columns: list[int]  # All that tell the time or count rows, and so are never the values.
    counts_rows: bool = False  # Then it orders the rows, but is no time to show.


def find_clock(table: Table, options: ReadOptions, taken: list[int]) -> Clock:
    """The first there is of: dates, a date in parts, a column named for time, a rising column."""
    others = [i for i in range(len(table.columns)) if i not in taken]
    filled = [i for i in table.filled() if i in others]
    last = max((i for i, cells in enumerate(table.columns) if any(cells)), default=0)
    leading = [i for i in filled if i != last]
    indexes = [i for i in filled[:2] if i != last and _is_row_count(table, i)]
    dated = [i for i in others if dates.is_date(table.columns[i][len(table.lines) // 2])]
    named = [i for i in others if _is_named_for_time(table, i) and table.is_numeric(i)]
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
        return None
    if "number" in parts:
        return times_of_numbers(table, parts["number"])
    finer = {part: column for part, column in parts.items() if part != "clock"}
    if "date" in parts:
        cells = table.columns[parts["date"]]
        if "clock" in parts:
            clocks = table.columns[parts["clock"]]
            if ":" not in clocks[0]:
                clocks = [cell.replace(".", ":") for cell in clocks]
            cells = list(map("{} {}".format, cells, clocks))
        times = dates.read_dates(table, cells, options.dates)
        if len(finer) > 1:
            times = times._replace(local=_assembled(table, finer, times.local))
    else:
        times = Times(_assembled(table, finer))
        if "clock" in parts:
            of_day = dates.read_dates(table, table.columns[parts["clock"]], None).local
            times = Times(times.local + of_day % np.timedelta64(1, "D"))
    return with_clock_changes(times, repeats_too=not options.duplicates)


def check_is_no_time(table: Table, column: int, wanted: str | int) -> None:
    """A comment's words may be one for each column by chance."""
    if table.named_by_comment and not str(wanted).isdecimal():
        is_rising = table.sample(column) == sorted(table.sample(column))
        is_time = is_rising and (holds_years(table, column) or _holds_decimal_years(table, column))
        require(
            not is_time or _is_named_for_time(table, column) or column == len(table.columns) - 1,
            f"{table.name}: {str(wanted)!r} is a word of a comment, and column {column + 1} under "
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
    return any(_TIME_NAME.fullmatch(names[column]) for names in [table.header, *table.aliases[:1]])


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
            f"Correct it or, {dates.WITHOUT_TIMES}."
        )
    return dates.evenest(readings).local
