"""Where backtests inside a training part start, and how their errors are summed up."""

import numpy as np

from santafe.series import Array, unbroken_length

HELD_OUT = 0.25  # The share of the training part that one fold holds out.
_FEWEST_ERRORS = 3


def split_point(series: Array, held_out: float = HELD_OUT) -> int:
    """The index from which the last share of the values stands. Gaps do not count."""
    present = np.flatnonzero(~np.isnan(series))
    kept = round(len(present) * (1 - held_out))
    return int(present[kept]) if kept < len(present) else len(series)


def backtest_origins(series: Array, start: int, stop: int, context: int, most: int) -> Array:
    """Up to `most` origins in [start, stop), with `context` values before them if any have."""
    known = unbroken_length(series)[start:stop] - 1
    wanted = max(1, min(context, known.max(initial=0) // 2))
    origins = start + np.flatnonzero(known >= wanted)
    # Drawn at random: evenly spaced origins could lock onto a period of the series.
    return np.sort(np.random.default_rng(0).permutation(origins)[:most])


def rms_by_step(errors: Array) -> Array:
    """The root mean square error at each step; NaN at steps with too few errors to tell."""
    counts = (~np.isnan(errors)).sum(axis=0)
    mean_square = np.nansum(errors**2, axis=0) / np.maximum(counts, 1)
    return np.where(counts >= _FEWEST_ERRORS, np.sqrt(mean_square), np.nan)
