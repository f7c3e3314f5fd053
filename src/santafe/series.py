"""Series as float arrays in which NaN marks a gap, and the windows that can be cut from them."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from santafe.errors import InputError, require
from santafe.labels import as_floats, warn_unless_dates_rise

Array = NDArray[Any]

# A NaN with a mark in its spare bits, as R's NA has. It stands for a gap of unknown length, such as
# the night between two days of ticks, and so is never imputed. Copies and .npz files keep the mark.
_BREAK_BITS = np.uint64(0x7FF8_0000_0000_0B4E)
BREAK = _BREAK_BITS.view(np.float64)


def as_series(values: ArrayLike) -> Array:
    """Turn a list, an array or a pandas Series into a float array of shape (time,)."""
    require(not isinstance(values, dict), "This is a collection. Give one of its series at a time.")
    warn_unless_dates_rise(values)
    try:
        series = as_floats(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"A series must hold numbers only: {error}.") from None
    if series.ndim == 2 and series.shape[1] == 1:
        series = series[:, 0]
    require(series.ndim == 1, f"A series must be one column of values, not shape {series.shape}.")
    if (infinite := np.flatnonzero(np.isinf(series))).size:
        raise InputError(f"Value {infinite[0] + 1} is infinite. Use NaN to mark it as a gap.")
    require(not np.isnan(series).all(), "The series holds no values.")
    return series


def as_inputs(values: ArrayLike, length: int) -> Array:
    """Turn further channels, such as a DataFrame, into a float array of shape (length, inputs).

    A missing value becomes the last known one or, at the start, the first.
    """
    try:
        inputs = as_floats(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"Inputs must hold numbers only: {error}.") from None
    if inputs.ndim == 1:
        inputs = inputs[:, None]
    require(
        inputs.ndim == 2 and len(inputs) == length and inputs.shape[1],
        f"Inputs need a row for each of the series' {length:,} values and a column for each "
        f"channel, not shape {inputs.shape}.",
    )
    if np.isfinite(inputs).all():
        return inputs
    require(not np.isinf(inputs).any(), "An input is infinite. Use NaN to mark it as missing.")
    known = ~np.isnan(inputs)
    empty = np.flatnonzero(~known.any(axis=0))
    if empty.size:
        raise InputError(f"Input {empty[0] + 1} has no values where they are needed. Leave it out.")
    sources = np.where(known, np.arange(length)[:, None], known.argmax(axis=0))
    return np.take_along_axis(inputs, np.maximum.accumulate(sources), axis=0)


def split_channels(values: Array, inputs: Sequence[int]) -> tuple[Array, Array | None]:
    """Copies of the target and of some further channels, from values of shape (time, channels)."""
    further = as_inputs(values[:, list(inputs)], len(values)) if inputs else None
    return values[:, 0].copy(), further


def width_of(inputs: Array | None) -> int:
    """How many channels there are: the target and its inputs."""
    return 1 if inputs is None else 1 + inputs.shape[-1]


def sd_of(series: Array) -> float:
    """The standard deviation; for a constant series exactly zero, whatever the rounding."""
    missing = np.isnan(series)
    known = series[~missing] if missing.any() else series
    return float(known.std()) if known.size and known.min() < known.max() else 0.0


def one_if_constant(spread: float) -> float:
    """A spread that is safe to divide by: constant values have none, and get 1."""
    return 1.0 if spread == 0 else spread


def nears_zero(series: Array) -> bool:
    """Whether the values come near zero and never pass it, so that roots and logs may suit them."""
    return bool(0 <= np.nanmin(series) < 0.5 * np.nanmax(series))


def runs(mask: Array) -> list[slice]:
    """The stretches in which a mask is true."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
    return [slice(int(start), int(stop)) for start, stop in edges]


def segments(series: Array) -> list[Array]:
    """The unbroken stretches between gaps."""
    return [series[run] for run in runs(~np.isnan(series))]


def join(parts: Iterable[Array]) -> Array:
    """One series with a break between each part and the next."""
    gapped = []
    for part in parts:
        gap = np.full((1, *part.shape[1:]), BREAK)
        gapped += [part, gap]
    return np.concatenate(gapped[:-1])


def is_break(values: Array) -> Array:
    return np.ascontiguousarray(values, float).view(np.uint64) == _BREAK_BITS


def unbroken_length(series: Array) -> Array:
    """For each time, how many values in a row end there."""
    time = np.arange(len(series))
    missing = np.isnan(series)
    if not missing.any():
        return time + 1
    gaps = missing.reshape(len(series), -1).any(axis=1)
    return time - np.maximum.accumulate(np.where(gaps, time, -1))


def longest_run(series: Array) -> int:
    """The most values in a row."""
    return int(unbroken_length(series).max()) if len(series) else 0


def window_ends(series: Array, span: int) -> Array:
    """The times at which a window of `span` values without a gap ends."""
    return np.flatnonzero(unbroken_length(series) >= span)


def lags_with_examples(series: Array, most: int, examples_per_lag: int) -> int:
    """The most lags, up to a limit, that leave so many examples for each. At least 1."""
    for lags in range(most, 1, -1):
        if len(window_ends(series, lags + 1)) >= examples_per_lag * lags:
            return lags
    return 1


def lag_windows(series: Array, lags: int, ahead: int = 1, delay: int = 1) -> tuple[Array, Array]:
    """Every window of `lags` values, oldest first, and the `ahead` values that follow it.

    Returns shapes (windows, lags) and (windows, ahead); a series with channels keeps them as a
    last axis. Values stand `delay` steps apart. No window crosses a gap.
    """
    span = (lags + ahead - 1) * delay + 1
    ends = window_ends(series, span)
    require(
        ends.size > 1,
        f"The series is too short: this needs more than {span} values in a row. "
        "Give more data, or use fewer lags or a shorter horizon.",
    )
    if series.ndim == 1:  # Whole rows are copied far faster than single values.
        windows = sliding_window_view(series, span)[ends - (span - 1), ::delay]
    else:
        windows = series[ends[:, None] + np.arange(1 - span, 1, delay)]
    return windows[:, :lags], windows[:, lags:]


def known_lengths(histories: Sequence[Array], most: int) -> Array:
    """How many values in a row each history ends with, counted up to `most`."""
    if _whole_tails(histories, most) is not None:
        return np.full(len(histories), most)
    return np.array([unbroken_length(history[-most:])[-1] for history in histories])


def since_last_gap(history: Array) -> Array:
    """The values in a row with which a history ends."""
    gaps = np.flatnonzero(np.isnan(history))
    return history[gaps[-1] + 1 :] if gaps.size else history


def in_phase(history: Array) -> Array:
    """The end of a history in which every gap has a known length, from its first value on."""
    breaks = np.flatnonzero(is_break(history))
    values = history[breaks[-1] + 1 :] if breaks.size else history
    return values[np.isnan(values).argmin() :]


def last_values(histories: Sequence[Array], count: int) -> Array:
    """The last `count` values of each history. A short one repeats its first value."""
    if (tails := _whole_tails(histories, count)) is not None:
        return tails
    recent = np.empty((len(histories), count))
    for row, history in zip(recent, histories, strict=True):
        tail = since_last_gap(np.asarray(history, dtype=float)[-count:])
        require(tail.size, "A forecast cannot start inside a gap: the last value is missing.")
        row[: count - tail.size] = tail[0]
        row[count - tail.size :] = tail
    return recent


def _whole_tails(histories: Sequence[Array], count: int) -> Array | None:
    """The last `count` values of each history, if none is missing: the usual case, done at once."""
    if not count or min(map(len, histories), default=count) < count:
        return None
    tails = np.array([history[-count:] for history in histories], float).reshape(-1, count)
    return None if np.isnan(tails).any() else tails


def histories_before(series: Array, origins: Array) -> list[Array]:
    """What is known at each origin: the values from the last gap up to it, not including it."""
    lengths = unbroken_length(series)[origins - 1]
    # Python's own integers slice several times as fast as numpy's.
    spans = zip((origins - lengths).tolist(), origins.tolist(), strict=True)
    return [series[start:end] for start, end in spans]


def inputs_before(
    inputs: Array | None, origins: Array, histories: Sequence[Array]
) -> list[Array] | None:
    """The inputs at the times of each origin's history."""
    if inputs is None:
        return None
    return [inputs[end - len(past) : end] for end, past in zip(origins, histories, strict=True)]


def futures_from(series: Array, origins: Array, horizon: int, across_gaps: bool = False) -> Array:
    """The values from each origin on, shape (origins, horizon); NaN from the first gap on.

    With `across_gaps`, only a break ends them: the values after any other gap have known times.
    """
    padded = np.concatenate([series, np.full(horizon, np.nan)])
    futures = sliding_window_view(padded, horizon)[origins]
    ends = is_break(futures) if across_gaps else np.isnan(futures)
    futures[np.logical_or.accumulate(ends, axis=1)] = np.nan
    return futures


def spread_evenly(items: Array, most: int) -> Array:
    """At most `most` of the items, evenly spaced from the first to the last."""
    return items[np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)]


def autocovariance(centred: Array, lags: int) -> Array:
    """At lags 0 to `lags`, from the pairs that no gap parts, over the count of all values."""
    lengths = unbroken_length(centred)
    values = np.nan_to_num(centred)
    sums = [
        (values * (lengths > lag))[lag:] @ values[: max(len(values) - lag, 0)]
        for lag in range(lags + 1)
    ]
    return np.array(sums) / np.count_nonzero(lengths)


def upsampled_phases(series: Array, factor: int) -> Array:
    """Fourier-interpolate each segment; row p of the result is the series p/factor steps later."""
    phases = np.full((factor, len(series)), np.nan)
    shifts = np.arange(factor)[:, None] / factor
    for run in runs(~np.isnan(series)):
        # Mirroring joins the ends smoothly; the jump between them would otherwise ring.
        mirrored = np.concatenate([series[run], series[run][-2:0:-1]])
        turn = np.exp(2j * np.pi * np.fft.rfftfreq(len(mirrored)) * shifts)
        shifted = np.fft.irfft(np.fft.rfft(mirrored) * turn, len(mirrored))
        phases[:, run.start : run.stop - 1] = shifted[:, : run.stop - run.start - 1]
    phases[0] = series
    return phases
