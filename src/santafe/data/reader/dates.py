"""Recognising dates in text, and parsing a column of them by trying one format after another."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import chain
from typing import NamedTuple

import numpy as np

from santafe.calendars.clocks import Times
from santafe.calendars.spacing import irregular_steps
from santafe.calendars.steps import DAY, YEARS
from santafe.data.reader.options import advice_on_lines, how_to_set, spelled
from santafe.data.reader.table import Table
from santafe.errors import InputError, require
from santafe.series import Array, runs

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
# Seasons such as DJF, by the number of their middle month.
SEASONS = {("DJFMAMJJASONDJ")[month - 1 : month + 2]: month for month in range(1, 13)}
_QUARTERS = {"Q1": 1, "Q2": 4, "Q3": 7, "Q4": 10}  # By the number of their first month.
_SEASON = "|".join(SEASONS)
_SEASON_OF_YEAR = re.compile(rf"({_SEASON})[-_ ]?\d{{4}}|\d{{4}}[-_ ]?({_SEASON})", re.IGNORECASE)
DURATION = re.compile(r"(\d{1,7}):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_DATE = re.compile(
    r"\d+[-/.]\d+[-/.]\d+.*|\d{4}[-/]\d\d?|\d\d?[-/]\d{4}|\d\d?:\d\d.*|"
    r"\d{4}[- ]?[QMW]\d\d?|Q\d[- ]\d{4}|"
    rf"\d\d?{_MONTH}(\d\d){{1,2}}([: ].*)?|{_MONTH}\d{{4}}|\d{{4}}{_MONTH}(\d\d)?|"
    rf"{_SEASON_OF_YEAR.pattern}|{DURATION.pattern}|(?=.*\d).*\b{_MONTH}[a-z]*\b.*",
    re.IGNORECASE,
)
# From 202103 to 20210305093000.
IN_DIGITS = re.compile(r"(1[6-9]|2\d)\d\d(0[1-9]|1[0-2])([0-3]\d([0-2]\d([0-5]\d){0,2})?)?")
_DECIMAL_DAY = re.compile(r"(\d{4}-\d\d-\d\d)(\.\d+)")
_OFFSET = re.compile(
    r"\d:\d\d[\d:.]*(?: ?[AP]M)?( ?(?:Z|UTC|GMT|(?:UTC|GMT)?[-+]\d\d(?::?\d\d)?))$"
)
_CLOCK = re.compile(r" \d\d?:[\d:]+( [AP]M)?$")
_YEAR_FIRST = ["%Y/%m/%d", "%Y.%m.%d", "%Y/%m", "%YM%m", "%m/%Y", "%m-%Y"]
_NAMED_MONTH = [
    form.replace("M", month)
    for form in [
        "%d M %Y",
        "%d-M-%Y",
        "%d-M-%y",
        "M %d, %Y",
        "M %d %Y",
        "M-%d-%Y",
        "%d/M/%Y",
        "%Y-M-%d",
        "M %Y",
        "M-%Y",
        "M-%y",
        "M %y",
        "%d M %y",
        "%dM%Y",
        "%dM%y",
        "M%Y",
        "%YM",
        "%YM%d",
        "%Y M",
    ]
    for month in ("%b", "%B")
]
_SAS = [f"%d%b{year}:%H:%M{seconds}" for year in ("%Y", "%y") for seconds in ("", ":%S", ":%S.%f")]
_ENDS = [(mark, year) for mark in "/.-" for year in ("%Y", "%y")]
_DAY_AND_MONTH = {
    "day-first": [f"%d{mark}%m{mark}{year}" for mark, year in _ENDS],
    "month-first": [f"%m{mark}%d{mark}{year}" for mark, year in _ENDS if mark != "."],
}
_CLOCKS = ["", " %H:%M", " %H:%M:%S", " %H:%M:%S.%f", " %I:%M %p", " %I:%M:%S %p"]
_YEARS_AHEAD = 10  # A year of two digits may lie so far in the future.
_FEWEST_YEARS = 5  # For a row of numbers to be taken for a header of years.


class _Reading(NamedTuple):
    """One way to read a column of dates."""

    times: Times
    form: str
    notices: list[str]


def is_date(cell: str) -> bool:
    """Whether a cell looks like a date, a clock time, or both."""
    return bool(_DATE.fullmatch(cell))


def is_clock(cell: str) -> bool:
    return bool(re.fullmatch(r"\d\d?:\d\d[^/]*", cell))


def seconds_of(duration: str) -> float:
    hours, minutes, seconds = map(float, duration.split(":"))
    return 3600 * hours + 60 * minutes + seconds


def read_dates(table: Table, cells: list[str], dates: str | None) -> Times:
    """Dates in local time. Clock times alone give durations since the first midnight."""
    if not dates and len(set(cells[:13])) > 1 and all(map(_is_split_year, cells)):
        return Times(np.array([float(cell[:4]) for cell in cells]))
    is_long = any(
        DURATION.fullmatch(cell) and seconds_of(cell) >= 86_400 for cell in (cells[0], cells[-1])
    )
    if not dates and is_long and all(map(DURATION.fullmatch, cells)):
        return Times((1e6 * np.array([*map(seconds_of, cells)])).round().astype("timedelta64[us]"))
    chosen, *others = _readings(table, cells, dates)
    rivals = [way for way in others if not np.array_equal(way.times.local, chosen.times.local)]
    if rivals:
        # Day and month can be swapped. That is harmless if the steps stay the same, and it is
        # settled if one way is evenly spaced.
        ways = [chosen, *rivals]
        even = [way for way in ways if not irregular_steps(way.times)]
        steps = {np.diff(way.times.local).tobytes() for way in ways}
        how = how_to_set("dates", "day-first", "month-first")
        doubt = f"dates such as {cells[0]!r} may have the day or the month first"
        require(even or len(steps) == 1, f"{table.place(0)}: {doubt}. Say which with {how}.")
        chosen = (even or ways)[0]
        if len(even) != 1:
            table.notices.append(f"The {doubt}. They are read as {chosen.form}. Else say {how}.")
    table.notices += chosen.notices
    return chosen.times


def order_in(cells: Iterable[str]) -> str | None:
    """The value for the `dates` option, if some date's day is too large for a month."""
    found = [match for cell in set(cells) if (match := re.match(r"(\d\d?)\D(\d\d?)\D\d{4}", cell))]
    day_first, month_first = (any(int(match[part]) > 12 for match in found) for part in (1, 2))
    if day_first == month_first:
        return None
    return "day-first" if day_first else "month-first"


def whole_years(two_digits: Array, notices: list[str]) -> Array:
    """Give years of two digits the centuries that keep them together, and as late as can be."""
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
    long = [run for run in runs(counts_up) if run.stop - run.start + 1 >= _FEWEST_YEARS]
    return slice(long[0].start, long[0].stop + 1) if long else None


def unreadable(table: Table, cells: list[str], row: int) -> InputError:
    return InputError(
        f"{table.place(row)}: cannot read {cells[row][:40]!r} as a time. Correct it, give the "
        f"format with {how_to_set('dates', '%d/%m/%Y')} or, {advice_on_times()}"
    )


def advice_on_times() -> str:
    """The end of a message about a time that cannot be read."""
    return (
        f"if all rows are evenly spaced values of one series, say {spelled('time', 'none')}."
        f"{advice_on_lines()}"
    )


def _is_split_year(cell: str) -> bool:
    """Such as 2001-02, for a season or a financial year."""
    found = re.fullmatch(r"(\d{4})[-/](\d\d)", cell)
    return found is not None and (int(found[1]) + 1) % 100 == int(found[2])


def _formats(dates: str | None) -> list[str]:
    """The formats to try, given the user's `dates` option."""
    if dates and dates not in _DAY_AND_MONTH:
        return [dates]
    in_digits = _DAY_AND_MONTH[dates] if dates else chain(*_DAY_AND_MONTH.values())
    clocks_alone = [clock.strip() for clock in _CLOCKS if clock]
    days = [day + clock for day in [*_YEAR_FIRST, *_NAMED_MONTH, *in_digits] for clock in _CLOCKS]
    return ["ISO8601", "%Y-%b", "%Y-%B", "%G-W%V-%u", *_SAS, *clocks_alone, *days]


def _readings(table: Table, cells: list[str], dates: str | None) -> Iterator[_Reading]:
    """The column as times, once for each format that fits all of it."""
    import pandas as pd

    if " - " in cells[0]:  # Of a period, the start is taken.
        cells = [cell.partition(" - ")[0] for cell in cells]
    has_format = bool(dates and "%" in dates)
    if has_format and not re.search(r" ?%z$", str(dates)):
        bare, offsets = cells, None
    else:
        bare, offsets = _without_offsets(cells)
        dates = dates and re.sub(r" ?%z$", "", dates)
    is_next_midnight = np.zeros(len(cells), bool)
    if not has_format:
        is_next_midnight = _at_24_hours(bare)
        bare = _in_plain_forms(bare, bool(is_next_midnight.any()))
    fitted = False
    furthest = 0  # The row at which the format that got furthest failed.
    for form in _formats(dates):
        try:
            pd.to_datetime(bare[:1], format=form)
        except (ValueError, re.error):
            continue
        stamps = pd.to_datetime(bare, format=form, errors="coerce", utc=True)
        if stamps.hasnans:
            furthest = max(furthest, int(stamps.isna().argmax()))
            continue
        notices: list[str] = []
        local = stamps.tz_localize(None).to_numpy().astype("datetime64[us]")
        if "%y" in form:
            local = _in_their_century(local, notices)
        local = local + is_next_midnight * DAY
        if form != "ISO8601" and not re.search(r"%[YyGdjmbB]", form):  # Clock times alone.
            times = Times(_durations(local))
        else:
            times = Times(local) if offsets is None else Times.with_offsets(local, offsets)
        yield _Reading(times, form, notices)
        if form == "ISO8601":
            return
        fitted = True
    if not fitted:
        raise unreadable(table, cells, furthest)


def _without_offsets(cells: list[str]) -> tuple[list[str], Array | None]:
    """The cells as their local clocks read, and those clocks' offsets from UTC if they give any."""
    if not _OFFSET.search(cells[0]):
        return cells, None
    endings = [found[1] if found else "" for found in map(_OFFSET.search, cells)]
    minutes = {ending: _minutes(ending) for ending in set(endings)}
    offsets = np.array([minutes[ending] for ending in endings], "timedelta64[m]")
    return list(map(str.removesuffix, cells, endings)), offsets.astype("timedelta64[us]")


def _minutes(offset: str) -> int:
    found = re.search(r"([-+])([01]\d):?([0-5]\d)?", offset)
    return int(f"{found[1]}1") * (60 * int(found[2]) + int(found[3] or 0)) if found else 0


def _at_24_hours(cells: list[str]) -> Array:
    """Which cells end a day with the hour 24. They mean 00:00 of the next day."""
    at_24 = np.zeros(len(cells), bool)
    if " 24:00" in (text := "\n".join(cells)) or "T24:00" in text:
        at_24 |= [" 24:00" in cell or "T24:00" in cell for cell in cells]
    if IN_DIGITS.fullmatch(cells[0]):
        at_24 |= [cell[8:10] == "24" for cell in cells]
    return at_24


def _in_plain_forms(cells: list[str], has_24_hours: bool) -> list[str]:
    """Quarters, seasons, weeks, bare digits and midnight, in forms that pandas reads."""
    if re.search(r"Q\d", cells[0], re.IGNORECASE):
        return [_as_month(cell, _QUARTERS) for cell in cells]
    if _SEASON_OF_YEAR.fullmatch(cells[0]):
        return [_as_month(cell, SEASONS) for cell in cells]
    if re.fullmatch(r"\d{4}[- ]?W\d\d?", cells[0]):
        return [f"{cell[:4]}-W{cell.partition('W')[2]}-1" for cell in cells]
    if _DECIMAL_DAY.fullmatch(cells[0]):
        return list(map(_decimal_day_as_iso, cells))
    if IN_DIGITS.fullmatch(cells[0]):
        return list(map(_digits_as_iso, cells))
    if has_24_hours:
        return [re.sub(r"(?<=[ T])24:00", "00:00", cell) for cell in cells]
    # Spreadsheets write midnight as the date alone.
    if clock := next((found for cell in cells[:2] if (found := _CLOCK.search(cell))), None):
        midnight = re.sub(r"\d", "0", clock[0])
        midnight = re.sub(r"^ 0+(.*)[AP]M", r" 12\1AM", midnight)
        return [cell if ":" in cell else cell + midnight for cell in cells]
    return cells


def _as_month(cell: str, months: dict[str, int]) -> str:
    year, name = re.search(r"\d{4}", cell), re.search("|".join(months), cell.upper())
    return f"{year[0]}-{months[name[0]]:02}" if year and name else cell


def _decimal_day_as_iso(cell: str) -> str:
    if not (found := _DECIMAL_DAY.fullmatch(cell)):
        return cell
    minutes, seconds = divmod(min(round(86_400 * float(found[2])), 86_399), 60)
    return f"{found[1]} {minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _digits_as_iso(cell: str) -> str:
    digits = cell[:14] + "01000000"[max(len(cell) - 6, 0) :]
    hour = digits[8:10].replace("24", "00")
    iso = f"{digits[:4]}-{digits[4:6]}-{digits[6:8]} {hour}:{digits[10:12]}:{digits[12:]}"
    return iso + cell[14:]


def _in_their_century(dates: Array, notices: list[str]) -> Array:
    months = dates.astype("datetime64[M]")
    parsed = dates.astype("datetime64[Y]").astype(int) + 1970
    return months + 12 * (whole_years(parsed % 100, notices) - parsed) + (dates - months)


def _durations(on_one_day: Array) -> Array:
    """Clock times that pass midnight go on into the next day."""
    durations = on_one_day - on_one_day.astype("datetime64[D]")
    days = -(np.diff(durations, prepend=durations[:1]) / DAY).round().cumsum().astype(int)
    unwrapped = durations + (days - days.min()) * DAY
    steps = np.diff(unwrapped).astype(int)
    return unwrapped if (steps >= 0).all() or (steps <= 0).all() else durations
