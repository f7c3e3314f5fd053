"""Local time and elapsed time, which differ once the clocks change for summer or winter."""

import zoneinfo
from datetime import UTC, datetime, timedelta, timezone
from itertools import chain
from typing import Any, NamedTuple, Self

import numpy as np

from santafe.calendars.steps import HOUR, median_step
from santafe.series import Array, spread_evenly

# One for each common rule of summer time, and each common offset under it.
_ZONES = (
    "Europe/London",
    "Europe/Berlin",
    "Europe/Athens",
    "America/New_York",
    "America/Chicago",
    "America/Denver",
    "America/Los_Angeles",
    "Australia/Sydney",
    "Pacific/Auckland",
)
_END_OF_NIGHT = 4 * HOUR  # Clocks change before it.


class Times(NamedTuple):
    """The time of each row: dates and durations in microseconds, or plain floats."""

    local: Array
    offsets: Array | None = None  # How far the local clock is ahead of one that never changes.
    zone: str = ""  # Known only if the offsets were given, and then they are from UTC.

    @classmethod
    def with_offsets(cls, local: Array, offsets: Array) -> Self:
        return cls(local, offsets, _zone_with(local - offsets, offsets))

    @classmethod
    def of_index(cls, index: Any) -> Self:
        """From a pandas DatetimeIndex."""
        local = index.tz_localize(None).to_numpy().astype("datetime64[us]")
        if index.tz is None:
            return cls(local)
        offsets = local - index.tz_convert(None).to_numpy().astype("datetime64[us]")
        named = zone_name(index.tz)
        return cls(local, offsets, named) if named else cls.with_offsets(local, offsets)

    @property
    def elapsed(self) -> Array:
        return self.local if self.offsets is None else self.local - self.offsets

    def take(self, rows: Array | slice) -> "Times":
        offsets = None if self.offsets is None else self.offsets[rows]
        return Times(self.local[rows], offsets, self.zone)


def zone_name(zone: object) -> str:
    """Such as Europe/Paris, from zoneinfo or pytz. A bare offset has none."""
    return getattr(zone, "key", None) or getattr(zone, "zone", None) or ""


def with_clock_changes(times: Times, repeats_too: bool = True) -> Times:
    """Give offsets to local times that skip or repeat an hour in a night when clocks change."""
    local = times.local
    if times.offsets is not None or local.dtype.kind != "M" or len(local) < 3:
        return times
    oldest_first = np.arange(len(local))[:: -1 if local[0] > local[-1] else 1]
    order = oldest_first[np.argsort(local[oldest_first], kind="stable")]
    rising, steps = local[order], np.diff(local[order])
    step = median_step(steps)
    if not step or step > HOUR:
        return times

    ahead = np.zeros(len(local), int)  # In hours.
    for rows in _in_nights_of_change(rising, steps == step + HOUR, hours=1):
        ahead[rows[0] + 1 :] += 1
    repeated = _in_nights_of_change(rising, ~steps.astype(bool), hours=-1) if repeats_too else []
    for rows in repeated:
        if rising[rows[-1]] - rising[rows[0]] < HOUR:
            ahead[rows[:-1] + 1] -= 1  # Each time's second row.
            ahead[rows[-1] + 1 :] -= 1
    return Times(local, ahead[np.argsort(order)] * HOUR) if ahead.any() else times


def _in_nights_of_change(rising: Array, chosen: Array, hours: int) -> list[Array]:
    """The chosen rows of each night in which some zone's clocks move by so many hours."""
    rows = np.flatnonzero(chosen)
    days = (rising[rows] + HOUR).astype("datetime64[D]")
    is_sunday_night = np.is_busday(days, weekmask="Sun") & (rising[rows] - days < _END_OF_NIGHT)
    rows, days = rows[is_sunday_night], days[is_sunday_night]
    return [rows[days == day] for day in np.unique(days) if _clocks_move(day, hours)]


def _clocks_move(day: np.datetime64, hours: int) -> bool:
    """Whether, in some zone, the clocks go forward by so many hours early on this day."""
    noon = datetime.fromisoformat(f"{day}T12:00")
    noons = [noon.replace(tzinfo=zoneinfo.ZoneInfo(zone)) for zone in _ZONES]
    lengths = [end.timestamp() - (end - timedelta(days=1)).timestamp() for end in noons]
    return 3600 * (24 - hours) in lengths


def _zone_with(utc: Array, offsets: Array) -> str:
    """A zone whose clocks had these offsets at these times; failing that, the latest offset."""
    order = np.argsort(utc)
    changes = np.flatnonzero(np.diff(offsets[order]))
    if changes.size:
        rows = order[spread_evenly(np.union1d(changes, changes + 1), 60)]
        moments = [moment.replace(tzinfo=UTC) for moment in utc[rows].tolist()]
        for name in chain(_ZONES, sorted(zoneinfo.available_timezones())):
            zone = zoneinfo.ZoneInfo(name)
            if [time.astimezone(zone).utcoffset() for time in moments] == offsets[rows].tolist():
                return name
    return str(timezone(offsets[order[-1]].item()))  # Such as "UTC+09:00".
