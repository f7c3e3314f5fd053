"""Times that are split over several columns, such as year, month, day and hour."""

import re
from calendar import month_abbr
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from santafe.calendars.clocks import Times
from santafe.calendars.spacing import irregular_steps
from santafe.calendars.steps import DAY, WEEK, YEARS
from santafe.data.reader.dates import SEASONS, advice_on_times, whole_years
from santafe.data.reader.ids import is_id_name
from santafe.data.reader.table import Table
from santafe.errors import InputError
from santafe.series import Array

Parts = dict[str, int]  # The column of each part, the coarsest first.


class _Part(NamedTuple):
    low: int
    high: int
    names: str  # A pattern for its column's name, in several languages.


_HOUR_NAMES = (
    r"hours?|hour.?(ending|of.?day)|he|hr|hh|h|hhmm|hrmn|time|stunde|heure|hora|ora|uur|"
    r"hh\.h+|dec(imal)?.?(hours?|hr|time)|(hours?|hr).?dec(imal)?"
)
_PARTS = {
    "year": _Part(0, 9999, r"years?|yr|yy|yyyy|jahr|ann[eé]e|a[nñ]o|anno|jaar"),
    "quarter": _Part(1, 4, r"quarter|qtr|q|quartal|trimestre"),
    "month": _Part(1, 12, r"months?|mo|mon|mn|mm|mnth|mth|monat|mois|mes|mese|maand|period"),
    "week": _Part(1, 53, r"week|wk|ww|woy|epi.?week|kw|woche|semaine|semana"),
    "day": _Part(1, 31, r"day|dy|dd|da|tag|jour|d[ií]a|giorno|dag"),
    "day of year": _Part(1, 366, r"doy|day.?of.?year|julian.?day|jday|yday|ddd|day"),
    "hour": _Part(0, 24, _HOUR_NAMES),
    "minute": _Part(0, 59, r"minutes?|min|mn|mm|mi"),
    "second": _Part(0, 60, r"seconds?|sec|ss"),
}
# The parts that may come next, going from coarse to fine.
_FOLLOWERS = {
    "year": ("month", "quarter", "week", "day of year"),
    "month": ("day",),
    "day": ("hour",),
    "day of year": ("hour",),
    "date": ("hour",),  # The whole date in one column.
    "hour": ("minute",),
    "minute": ("second",),
}
_MINUTES_IN = {"hour": 60, "day of year": 1440}  # The parts that may have decimals.
_OF_THE_DATE = "quarter", "month", "day"
_OF_THE_CLOCK = "hour", "minute", "second"
_MONTH_NUMBERS = {name.lower(): number for number, name in enumerate(month_abbr) if name}
_MONTH_NUMBERS |= {name.lower(): number for name, number in SEASONS.items()}


def holds_years(table: Table, column: int) -> bool:
    cells = [cell.removesuffix(".0") for cell in table.sample(column)]
    return all(cell.isdecimal() and YEARS[0] <= int(cell[:5]) <= YEARS[1] for cell in cells)


def find_year(table: Table, candidates: list[int]) -> int | None:
    """The column that is named for the year or, near the start, holds years that repeat."""
    named = [i for i in candidates if _is_named(table, i, "year") and table.is_numeric(i)]
    unnamed = (
        i
        for i in candidates[:4]
        if holds_years(table, i)
        and not is_id_name(table.header[i])
        and table.repeats([i]) > len(table.lines) / 4
    )
    return named[0] if named else next(unnamed, None)


def with_finer_parts(table: Table, parts: Parts, candidates: list[int]) -> Parts:
    """Add finer parts: first by their names and then, if rows share a time, by their values."""
    while finer := _named_next(table, parts, candidates):
        # A name such as `h` or `time` is trusted only if rows would share a time without it.
        ((part, column),) = finer.items()
        is_plain = part in _OF_THE_DATE and table.header[column].lower() == part
        follows_hour = part == "minute" and column - 1 == parts.get("hour")
        if not (is_plain or follows_hour or table.repeats(parts.values())):
            break
        parts = parts | finer
    if table.repeats(parts.values()) <= len(table.lines) / 4:
        return parts
    free = [i for i in candidates if i not in parts.values() and not is_id_name(table.header[i])]
    trials = [*_unnamed_after(table, parts, free), *_unnamed_before(table, parts, free)]
    best = min(trials, key=lambda trial: (table.repeats(trial.values()), len(trial)), default=parts)
    return best if table.repeats(best.values()) < len(table.lines) / 10 else parts


def read_parts(table: Table, parts: Parts, dates: Array | None = None) -> Times:
    """Each row's time. `dates` are the days, if one column holds them whole."""
    readings = _assembled(table, parts, dates)
    if (bad := np.flatnonzero(np.isnat(readings[0]))).size:
        cells = " ".join(table.columns[i][bad[0]] for i in parts.values())
        raise InputError(
            f"{table.place(bad[0])}: cannot read {cells[:40]!r} as a time ({', '.join(parts)}). "
            f"Correct it or, {advice_on_times()}"
        )
    if len(readings) == 1:
        return Times(readings[0])
    ways = map(Times, readings)  # The one with the fewest repeats wins, and then the fewest gaps.
    return min(ways, key=lambda way: (-len(np.unique(way.local)), irregular_steps(way)))


def _assembled(table: Table, parts: Parts, dates: Array | None) -> list[Array]:
    """Each row's time, or NaT. Weeks give two readings: from Monday, and from Sunday."""
    numbers = {part: _numbers(table, i) for part, i in parts.items() if part != "date"}
    if "hour" in numbers and np.nanmax(numbers["hour"], initial=0) >= 25:  # Such as 0930.
        numbers["hour"], numbers["minute"] = np.divmod(numbers["hour"], 100)
    if (last := list(parts)[-1]) in _MINUTES_IN and (numbers[last] % 1 > 0).any():
        numbers[last], numbers["minute"] = _whole_and_minutes(numbers[last], _MINUTES_IN[last])
        hours, numbers["minute"] = np.divmod(numbers["minute"], 60)
        numbers["hour"] = numbers.get("hour", 0) + hours
        numbers["minute"], numbers["second"] = np.divmod(60 * numbers["minute"], 60)
    valid = np.ones(len(table.lines), bool)
    for part, values in numbers.items():
        low, high, _ = _PARTS[part]
        valid &= (low <= values) & (values <= high) & ((values % 1 == 0) | (part in _OF_THE_CLOCK))
    known = {part: np.where(valid, values, 1) for part, values in numbers.items()}
    readings = [dates] if dates is not None else _days(table, known)
    seconds = 3600 * known.get("hour", 0) + 60 * known.get("minute", 0) + known.get("second", 0)
    clock = (np.asarray(seconds) * 1e6).round().astype("timedelta64[us]")
    return [np.where(valid, days + clock, np.datetime64("NaT")) for days in readings]


def _whole_and_minutes(values: Array, minutes_in_one: int) -> tuple[Array, Array]:
    """Split off the fraction as minutes. 0.17 hours are a rounded 10 minutes, and not 10.2."""
    whole, fractions = np.divmod(values, 1)
    minutes = fractions * minutes_in_one
    decimals = next((n for n in range(9) if np.allclose(values.round(n), values, 0, 1e-10)), 9)
    is_rounded = np.abs(minutes - minutes.round()) <= 0.501 * minutes_in_one * 10.0**-decimals
    return whole, minutes.round() if is_rounded.all() else minutes


def _days(table: Table, numbers: dict[str, Array]) -> list[Array]:
    whole = {part: values.astype(int) for part, values in numbers.items()}
    years = whole["year"] if whole["year"].max() > 99 else whole_years(whole["year"], table.notices)
    starts = (years - 1970).astype("datetime64[Y]")
    if "week" in whole:  # The first week holds the 4th of January.
        fourth = starts + 3 * DAY
        firsts = [np.busday_offset(fourth, 0, "backward", weekmask=day) for day in ("Mon", "Sun")]
        return [first + (whole["week"] - 1) * WEEK for first in firsts]
    if "day of year" in whole:
        period, day = starts, whole["day of year"]
    else:
        month = 3 * whole["quarter"] - 2 if "quarter" in whole else whole["month"]
        period = starts + (month - 1).astype("timedelta64[M]")
        day = whole.get("day", np.ones_like(month))
    days = period + (day - 1) * DAY
    return [np.where(days.astype(period.dtype) == period, days, np.datetime64("NaT"))]


def _is_named(table: Table, column: int, part: str) -> bool:
    if part == "month" and all(cell.upper() in SEASONS for cell in table.sample(column)):
        return True
    name = re.sub(r"\s*[(\[].*", "", table.header[column]).strip()
    return bool(re.fullmatch(_PARTS[part].names, name, re.IGNORECASE))


def _named_next(table: Table, parts: Parts, candidates: list[int]) -> Parts:
    """The next finer part, if some column has its name and mostly lies in its range."""
    for part in _FOLLOWERS.get(list(parts)[-1], ()):
        for column in candidates:
            if column not in parts.values() and _is_named(table, column, part):
                low, high, _ = _PARTS[part]
                values = _numbers(table, column)
                is_quarter = table.columns[column][0].upper().startswith("Q")
                if np.mean((low <= values) & (values <= (2400 if part == "hour" else high))) > 0.9:
                    return {"quarter" if is_quarter else part: column}
    return {}


def _unnamed_after(table: Table, parts: Parts, free: list[int]) -> Iterator[Parts]:
    """Each way to read the columns that come next as finer parts, whatever their names."""
    later = [i for i in free if i > max(parts.values())]
    for part in _FOLLOWERS.get(list(parts)[-1], ()) if later else ():
        if _runs_through(table, later[0], part, parts):
            longer = parts | {part: later[0]}
            if _is_in_order(table, longer):
                yield longer
                yield from _unnamed_after(table, longer, free)


def _unnamed_before(table: Table, parts: Parts, free: list[int]) -> Iterator[Parts]:
    """The day and the month may also stand before the year, in either order."""
    earlier = [i for i in free if i < parts.get("year", 0)][-2:]
    if len(parts) == 1 and len(earlier) == 2:
        for month, day in (earlier, earlier[::-1]):
            longer = parts | {"month": month, "day": day}
            if _runs_through(table, month, "month", parts) and _is_in_order(table, longer):
                yield longer
                yield from _unnamed_after(table, longer, free)


def _runs_through(table: Table, column: int, part: str, coarser: Parts) -> bool:
    """Whether a column stays within a part's range and, given two whole cycles, spans it."""
    low, high, _ = _PARTS[part]
    values = np.unique(_numbers(table, column))
    is_whole = (values % 1 == 0) | (part == "hour")
    if not ((low <= values) & (values <= high) & is_whole).all():
        return False
    is_named = table.header[column] and not table.named_by_comment
    if part == "quarter" and is_named and not table.columns[column][0].upper().startswith("Q"):
        return False  # Many columns that are no quarters run from 1 to 4.
    cycles = len(table.lines) - table.repeats(coarser.values())
    if len(values) < 2:  # A file may lie within one month, or one day.
        return cycles == 1 and not is_named and part in ("month", "day")
    if cycles <= 2 and not is_named and part != "quarter":
        return True
    return bool(np.ptp(values) + np.diff(values).min() >= 0.9 * (high - low + 1))


def _is_in_order(table: Table, parts: Parts) -> bool:
    """Whether the rows run one way in time. With whole dates, only hours are compared."""
    finer = [_numbers(table, i) for part, i in parts.items() if part != "date"]
    if "date" in parts:
        cells = np.array(table.columns[parts["date"]])
        steps = np.sign(np.diff(finer[0]))[cells[1:] == cells[:-1]]
    else:
        steps = np.sign(np.diff(sum(part * 400.0**-place for place, part in enumerate(finer))))
    return bool(min(np.mean(steps > 0), np.mean(steps < 0)) < 0.05) if steps.size else False


def _numbers(table: Table, column: int) -> Array:
    """A part's numbers, which may be written as Jan, DJF, M01 or Q1. Anything else is NaN."""

    def number(cell: str) -> float:
        if digits := re.fullmatch(r"[MQWmqw]?(\d+([.,]\d*)?)", cell):
            return float(digits[1].replace(",", "."))
        return _MONTH_NUMBERS.get(cell[:3].lower(), np.nan)

    cells = table.columns[column]
    known = {cell: number(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], float)
