"""Short gaps before an origin, filled by the method's own forecasts. Training never sees a fill."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import hadamard

from santafe.distributions.gaussian import Forecast
from santafe.protocol.transforms import Inputs
from santafe.series import Array, is_break, runs, since_last_gap

LONGEST_IMPUTED = 10  # Steps.
_STEPS_BACK = 200  # A gap further back is left alone, unless the method's window is long.
_WINDOWS_BACK = 3
_MOST_DISTURBED = 8  # Copies of a history, to see how much its fills matter.

Predict = Callable[[Sequence[Array], int, Inputs], Forecast]


class Imputed(NamedTuple):
    history: Array
    sd: Array | float  # What the fills' uncertainty adds to each step's error.


def imputable_gaps(history: Array, min_history: int) -> list[slice]:
    """The short gaps since the last long one or break, if enough values lead up to them."""
    back = max(_STEPS_BACK, _WINDOWS_BACK * min_history)
    if not np.isnan(history[-back:]).any():
        return []
    offset = max(len(history) - back - LONGEST_IMPUTED - min_history, 0)
    gaps: list[slice] = []
    known_from = offset
    for run in runs(np.isnan(history[offset:])):
        gap = slice(offset + run.start, offset + run.stop)
        is_short = gap.stop - gap.start <= LONGEST_IMPUTED and not is_break(history[gap]).any()
        if is_short and gap.start - known_from >= min_history:
            gaps.append(gap)
        else:
            gaps, known_from = [], gap.stop
    return gaps


def since_last_break(history: Array, min_history: int) -> Array:
    """The end of a history in which every gap can be imputed."""
    gaps = imputable_gaps(history, min_history)
    stop = gaps[0].start if gaps else len(history)
    return history[stop - len(since_last_gap(history[:stop])) :]


def imputed(
    predict: Predict, history: Array, gaps: list[slice], horizon: int, inputs: Array | None
) -> Imputed:
    """Fill the gaps in turn, and see how far the forecast moves if the fills are one sd off.

    Each disturbed copy errs up or down in each gap, in patterns that are uncorrelated. So for a
    linear method, the mean squared move is the variance that the fills add.
    """
    # A direct method reaches no further than the horizon, so a longer gap is filled in pieces.
    pieces = [
        slice(start, min(start + horizon, gap.stop))
        for gap in gaps
        for start in range(gap.start, gap.stop, horizon)
    ]
    count = min(2 ** len(pieces).bit_length(), _MOST_DISTURBED)
    signs = np.vstack([np.zeros(count - 1), hadamard(count)[:, 1:]])  # The first is undisturbed.
    copies = np.tile(history, (len(signs), 1))

    def forecast_from(origin: int, steps: int) -> Forecast:
        known = None if inputs is None else [inputs[:origin]] * len(copies)
        return predict(list(copies[:, :origin]), steps, known)

    for number, piece in enumerate(pieces):
        mean, sd = forecast_from(piece.start, piece.stop - piece.start)
        copies[:, piece] = mean + signs[:, number % (count - 1), None] * sd
    undisturbed, *disturbed = forecast_from(len(history), horizon).mean
    return Imputed(copies[0].copy(), np.sqrt(np.mean((disturbed - undisturbed) ** 2, axis=0)))
