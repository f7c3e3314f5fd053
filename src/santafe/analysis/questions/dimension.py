"""How many degrees of freedom? The correlation dimension of Grassberger and Procaccia (1983)."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from santafe.analysis.questions.estimate import Estimate
from santafe.analysis.questions.states import States
from santafe.series import Array

THEILER_WINDOW = 20  # Delays. States that are nearer in time are close because of that alone.
_DIMENSIONS = 10
_RADII = 2.0 ** np.arange(1, -10, -0.5)  # In standard deviations.
_MOST_PAIRS = 2e7
_FEWEST_PAIRS = 200  # Within a radius, for each pair of phases.
_LARGEST_SHARE = 0.1  # Of all pairs. Beyond it, the attractor's own size shows.
_PLATEAU = 3, 4  # So many embedding dimensions and radii in a row must agree,
_TOLERANCE = 0.2  # to within this share of their slope.
_LEAST_DOUBT = 0.1  # As a share: a slope at radii that data can reach is not yet the limit.


class Scaling(NamedTuple):
    radii: Array
    slopes: Array  # Shape (embedding dimensions, radii); NaN where pairs are too few or too many.
    dimension: Estimate | None  # None if there is no scaling range.


def correlation_sums(
    states: States, radii: Array, dimensions: int, lags: Array
) -> tuple[Array, Array]:
    """The counts of close pairs, and their shares of all pairs. Shapes (dimensions, radii)."""
    from santafe.kernels.pairs import close_pairs

    radii = np.append(np.finfo(np.float32).max, radii)
    counts = close_pairs(states.values, states.stride, dimensions, lags, radii)
    return counts[:, 1:], counts[:, 1:] / np.maximum(counts[:, :1], 1)


def scaling(states: States) -> Scaling:
    length = len(states.values)
    lags = np.arange(THEILER_WINDOW * states.stride, length)
    lags = np.random.default_rng(0).permutation(lags)[: int(2 * _MOST_PAIRS / length)]
    counts, shares = correlation_sums(states, _RADII, _DIMENSIONS, lags)
    usable = (counts >= _FEWEST_PAIRS * states.stride) & (shares <= _LARGEST_SHARE)
    logs = np.log2(np.where(usable, shares, np.nan))
    slopes = logs[:, :-2] - logs[:, 2:]  # Each over a halving of the radius.
    return Scaling(_RADII[1:-1], slopes, _plateau(slopes))


def _plateau(slopes: Array) -> Estimate | None:
    """The median slope of the patches in which neither radius nor embedding changes it much."""
    patches = sliding_window_view(slopes, _PLATEAU)
    means, ranges = patches.mean(axis=(2, 3)), np.ptp(patches, axis=(2, 3))
    has_room = means < np.arange(1, len(means) + 1)[:, None] - 0.5  # Else it fills the space.
    is_flat = has_room & (means > 0.5) & (ranges < _TOLERANCE * means)
    if not is_flat.any():
        return None
    value = float(np.median(means[is_flat]))
    doubt = _LEAST_DOUBT * value
    low, high = min(means[is_flat].min(), value - doubt), max(means[is_flat].max(), value + doubt)
    return Estimate(value, float(low), float(high))
