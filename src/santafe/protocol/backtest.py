"""Errors of forecasts made inside the training part: for intervals and for tuning."""

from collections.abc import Callable, Sequence

import numpy as np

from santafe.series import Array, futures_from, histories_before, inputs_before, unbroken_length

HELD_OUT = 0.25  # The share of the training part that one fold holds out.
_FEWEST_ERRORS = 3

# From histories, a horizon and the inputs' histories to means.
Predictor = Callable[[Sequence[Array], int, Sequence[Array] | None], Array]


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


def backtest_errors(
    predict: Predictor, series: Array, origins: Array, horizon: int, inputs: Array | None = None
) -> Array:
    """Errors of shape (origins, horizon), NaN where the series has ended.

    They are capped at ten times the series' range, so a forecast that diverges stays finite.
    """
    truth = futures_from(series, origins, horizon)
    if not len(origins):
        return truth
    cap = 10 * (np.nanmax(series) - np.nanmin(series))
    histories = histories_before(series, origins)
    with np.errstate(all="ignore"):
        forecasts = predict(histories, horizon, inputs_before(inputs, origins, histories))
        errors = np.nan_to_num(truth - forecasts, nan=cap)
    return np.where(np.isnan(truth), np.nan, errors.clip(-cap, cap))


def rms_by_step(errors: Array) -> Array:
    """The root mean square error at each step; NaN at steps with too few errors to tell."""
    counts = (~np.isnan(errors)).sum(axis=0)
    mean_square = np.nansum(errors**2, axis=0) / np.maximum(counts, 1)
    return np.where(counts >= _FEWEST_ERRORS, np.sqrt(mean_square), np.nan)
