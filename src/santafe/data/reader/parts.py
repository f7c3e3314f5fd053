"""Times that are split over several columns, such as year, month, day and hour."""

import re
from calendar import month_abbr
from collections.abc import Iterator

import numpy as np

from santafe.calendars.steps import DAY, WEEK, YEARS
from santafe.data.reader.dates import SEASONS
from santafe.data.reader.ids import is_id_name
from santafe.data.reader.table import Table
from santafe.data.reader.years import whole_years
from santafe.series import Array

Parts = dict[str, int]  # The column of each part, the coarsest first.

_NAMES = {
    "year": r"years?|yr|yy|yyyy|jahr|ann[eé]e|a[nñ]o|anno|jaar",
    "quarter": r"quarter|qtr|q|quartal|trimestre",
    "month": r"months?|mo|mon|mn|mm|mnth|mth|monat|mois|mes|mese|maand|period",
    "week": r"week|wk|ww|woy|epi.?week|kw|woche|semaine|semana",
    "day": r"day|dy|dd|da|tag|jour|d[ií]a|giorno|dag",
    "day of year": r"doy|day.?of.?year|julian.?day|jday|yday|ddd|day",
    "hour": r"hours?|hour.?(ending|of.?day)|he|hr|hh|h|hhmm|hrmn|time|stunde|heure|hora|ora|uur|"
    r"hh\.h+|dec(imal)?.?(hours?|hr|time)|(hours?|hr).?dec(imal)?",
    "minute": r"minutes?|min|mn|mm|mi",
    "second": r"seconds?|sec|ss",
}
_RANGES = {
    "quarter": (1, 4),
    "month": (1, 12),
    "week": (1, 53),
    "day": (1, 31),
    "day of year": (1, 366),
    "hour": (0, 24),
    "minute": (0, 59),
    "second": (0, 60),
}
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
    """Add the named parts and then, while rows share a time, those that the values show."""
    for _ in _NAMES:
        finer = next(_named_next(table, parts, candidates), {})
        # A column `h` or `time` may hold anything, unless rows would share a time without it.
        is_plain = any(table.header[i].lower() == part in _OF_THE_DATE for part, i in finer.items())
        follows_hour = finer.get("minute", -1) - 1 == parts.get("hour")
        if not (finer and (is_plain or follows_hour or table.repeats(parts.values()))):
            break
        parts = parts | finer
    if table.repeats(parts.values()) <= len(table.lines) / 4:
        return parts
    free = [i for i in candidates if i not in parts.values() and not is_id_name(table.header[i])]
    trials = [*_unnamed_after(table, parts, free), *_unnamed_before(table, parts, free)]
    best = min(trials, key=lambda trial: (table.repeats(trial.values()), len(trial)), default=parts)
    return best if table.repeats(best.values()) < len(table.lines) / 10 else parts


def assembled(table: Table, parts: Parts, dates: Array | None = None) -> list[Array]:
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
        low, high = _RANGES.get(part, (0, 9999))
        valid &= (low <= values) & (values <= high) & ((values % 1 == 0) | (part in _OF_THE_CLOCK))
    known = {part: np.where(valid, values, 1) for part, values in numbers.items()}
    readings = [dates] if dates is not None else _days(table, known)
    seconds = 3600 * known.get("hour", 0) + 60 * known.get("minute", 0) + known.get("second", 0)
    clock = (np.asarray(seconds) * 1e6).round().astype("timedelta64[us]")
    return [np.where(valid, days + clock, np.datetime64("NaT")) for days in readings]


def _whole_and_minutes(values: Array, minutes_in_one: int) -> tuple[Array, Array]:
    """Whole minutes, if those would be printed so: 0.17 hours are 10 minutes."""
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
        period, day = (
            starts + (month - 1).astype("timedelta64[M]"),
            whole.get("day", np.ones_like(month)),
        )
    days = period + (day - 1) * DAY
    return [np.where(days.astype(period.dtype) == period, days, np.datetime64("NaT"))]


def _is_named(table: Table, column: int, part: str) -> bool:
    if part == "month" and all(cell.upper() in SEASONS for cell in table.sample(column)):
        return True
    name = re.sub(r"\s*[(\[].*", "", table.header[column]).strip()
    return bool(re.fullmatch(_NAMES[part], name, re.IGNORECASE))


def _named_next(table: Table, parts: Parts, candidates: list[int]) -> Iterator[Parts]:
    for part in _FOLLOWERS.get(list(parts)[-1], ()):
        for column in candidates:
            if column not in parts.values() and _is_named(table, column, part):
                low, high = _RANGES[part]
                values = _numbers(table, column)
                is_quarter = table.columns[column][0].upper().startswith("Q")
                if np.mean((low <= values) & (values <= (2400 if part == "hour" else high))) > 0.9:
                    yield {"quarter" if is_quarter else part: column}


def _unnamed_after(table: Table, parts: Parts, free: list[int]) -> Iterator[Parts]:
    """Each way to go on with the columns that come next."""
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
    low, high = _RANGES[part]
    values = np.unique(_numbers(table, column))
    is_whole = (values % 1 == 0) | (part == "hour")
    if not ((low <= values) & (values <= high) & is_whole).all():
        return False
    is_named = table.header[column] and not table.named_by_comment
    if part == "quarter" and is_named and not table.columns[column][0].upper().startswith("Q"):
        return False  # Four of anything are too common.
    cycles = len(table.lines) - table.repeats(coarser.values())
    if len(values) < 2:  # A file may lie within one month, or one day.
        return cycles == 1 and not is_named and part in ("month", "day")
    if cycles <= 2 and not is_named and part != "quarter":
        return True
    return bool(np.ptp(values) + np.diff(values).min() >= 0.9 * (high - low + 1))


def _is_in_order(table: Table, parts: Parts) -> bool:
    """Whether the rows run one way in time. A date in one column is taken to."""
    finer = [_numbers(table, i) for part, i in parts.items() if part != "date"]
    if "date" in parts:
        cells = np.array(table.columns[parts["date"]])
        steps = np.sign(np.diff(finer[0]))[cells[1:] == cells[:-1]]
    else:
        steps = np.sign(np.diff(sum(own * 400.0**-place for place, own in enumerate(finer))))
    return bool(min(np.mean(steps > 0), np.mean(steps < 0)) < 0.05) if steps.size else False


def _numbers(table: Table, column: int) -> Array:
    """Also from Jan, DJF, M01 or Q1. Anything else is NaN."""

    def number(cell: str) -> float:
        if digits := re.fullmatch(r"[MQWmqw]?(\d+([.,]\d*)?)", cell):
            return float(digits[1].replace(",", "."))
        return _MONTH_NUMBERS.get(cell[:3].lower(), np.nan)

    cells = table.columns[column]
    known = {cell: number(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], float)
