"""From a series to its states: values that stand one delay apart."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from santafe.series import Array, is_break, one_if_constant, runs, segments, unbroken_length

_LOST_VARIANCE = 0.002  # The share that a delay may hide, apart from white noise.
_MOST_NOISE = 0.2  # A flat spectrum that holds more of the variance may be a map's.
_STATES_PER_LAG = 20
_PHASES = 3  # Values that are kept in each delay. More would be near-duplicates.


def natural_delay(series: Array) -> int:
    """The longest step at which the series would still be sampled finely enough."""
    from scipy.signal import welch

    values = with_short_gaps_filled(series, 3)
    parts = segments(values - np.nanmean(values))
    window = min(max(map(len, parts)), max(len(values) // 4, 16), 4096)
    if window < 16:
        return 1
    long_parts = [part for part in parts if len(part) >= window]
    spectra = [welch(part, nperseg=window, detrend="linear")[1] for part in long_parts]
    shares = np.average(spectra, axis=0, weights=list(map(len, long_parts)))
    shares /= one_if_constant(shares.sum())
    floor = shares[len(shares) // 2 :].mean()
    if floor * len(shares) > _MOST_NOISE:
        return 1
    # Chance leaves a little power above the floor, the more the higher that is.
    limit = _LOST_VARIANCE + 2 * floor * len(shares) / np.sqrt(len(values))
    highest = max(int(np.argmax((shares - floor)[::-1].cumsum()[::-1] < limit)), 1)
    return max(int(window / (2.5 * highest)), 1)


def with_short_gaps_filled(series: Array, longest: int) -> Array:
    """By straight lines. A gap of unknown length stays."""
    missing, breaks, filled = np.isnan(series), is_break(series), series.copy()
    lines = np.interp(np.arange(len(series)), np.flatnonzero(~missing), series[~missing])
    for gap in runs(missing):
        if gap.stop - gap.start <= longest and not breaks[gap].any():
            filled[gap] = lines[gap]
    return filled


class States(NamedTuple):
    values: Array  # Standardised.
    breaks: Array  # Marks the gaps of unknown length.
    spacing: int  # The series' steps from one of these values to the next.
    stride: int  # How many of these values make one delay.

    @classmethod
    def of(cls, series: Array, delay: int, averaged: bool = True) -> "States":
        """Each value is the mean over one delay, unless it is not to be `averaged`."""
        spacing, width = max(delay // _PHASES, 1), delay if averaged else 1
        filled = with_short_gaps_filled(series, delay) if width > 1 else series
        means = sliding_window_view(filled, width)[::spacing].mean(axis=1)
        breaks = sliding_window_view(is_break(series), width)[::spacing].max(axis=1)
        values = (means - np.nanmean(means)) / one_if_constant(float(np.nanstd(means)))
        return cls(values, breaks, spacing, delay // spacing)

    def first(self, count: int) -> "States":
        """Cut after so many known values."""
        known = np.flatnonzero(~np.isnan(self.values))[:count]
        kept = slice(known[0], known[-1] + 1)
        return self._replace(values=self.values[kept], breaks=self.breaks[kept])

    @property
    def delay(self) -> int:
        """In the series' steps."""
        return self.spacing * self.stride

    def times(self, lags: int) -> Array:
        """Those whose value is known, as are so many before it."""
        return np.flatnonzero(unbroken_length(self.values) > lags * self.stride)

    def lags_that_fit(self, most: int) -> int:
        """The most, up to a limit, for which the length and the gaps leave enough states."""
        lengths = unbroken_length(self.values)
        for lags in range(most, 1, -1):
            count = np.count_nonzero(lengths > lags * self.stride)
            if count >= max(np.count_nonzero(lengths) / 3, _STATES_PER_LAG * lags):
                return lags
        return 1

    def before(self, times: Array, lags: int) -> Array:
        """The state before each time, the newest value first."""
        return self.values[times[:, None] - self.stride * np.arange(1, lags + 1)]
