"""From each built-in set's files to values of shape (time, channels), with NaN rows at gaps."""

import warnings
from pathlib import Path

import numpy as np

from santafe.series import Array, join, runs

_SENSORS_OFF = slice(32_375, 32_890)
_STAR_CADENCE = 10.0  # Seconds.
_STAR_JITTER = 0.05  # Seconds.
_STAR_SHORTEST_RUN = 300  # Values.


def laser() -> Array:
    from reservoirpy.datasets import santafe_laser

    return santafe_laser()


def sunspots() -> Array:
    """The years 1700 to 1979, which the papers use."""
    from statsmodels.datasets import sunspots

    return sunspots.load_pandas().data.query("YEAR < 1980")[["SUNACTIVITY"]].to_numpy()


def apnea(*halves: Path) -> Array:
    values = np.vstack([np.loadtxt(half) for half in halves])
    values[_SENSORS_OFF] = np.nan
    return values


def exchange(*files: Path) -> Array:
    """Log returns from tick to tick, in basis points. Each day is a segment."""
    days = []
    for part in "".join(file.read_text() for file in files).split("==")[1:]:
        _heading, *ticks = part.splitlines()
        weekday, clock, rate = np.loadtxt(ticks, ndmin=2).T
        mornings = np.flatnonzero((np.diff(weekday) != 0) | (np.diff(clock) < 0)) + 1
        days += [1e4 * np.diff(np.log(day)) for day in np.split(rate, mornings) if len(day) > 1]
    return join(days)[:, None]


def particle(*files: Path) -> Array:
    import rdata

    with warnings.catch_warnings(action="ignore"):  # The files do not name their text encoding.
        workspaces = [rdata.read_rda(file) for file in files]
    # Each holds one table, under a name of its own.
    return np.vstack([next(iter(workspace.values())) for workspace in workspaces])


def star(file: Path) -> Array:
    """The long runs at an even ten-second cadence. Each is a segment."""
    seconds, intensity = np.loadtxt(file).T
    even = runs(np.abs(np.diff(seconds) - _STAR_CADENCE) <= _STAR_JITTER)
    parts = [intensity[run.start : run.stop + 1] for run in even]
    return join(part for part in parts if len(part) >= _STAR_SHORTEST_RUN)[:, None]


def fugue(file: Path) -> Array:
    return np.loadtxt(file)


def video(file: Path) -> Array:
    """Frame sizes in the order of display. The file lists them in the order of coding."""
    milliseconds, size = np.loadtxt(file, usecols=(2, 3)).T
    return size[np.argsort(milliseconds, kind="stable"), None]


def nyse(file: Path) -> Array:
    """Volume, which is the target, then return and volatility."""
    return np.loadtxt(file, delimiter=",", skiprows=1, usecols=(3, 2, 4))


def nyse_dates(file: Path) -> Array:
    return np.loadtxt(file, "datetime64[us]", delimiter=",", skiprows=1, usecols=0, quotechar='"')
