"""Small pictures of a free run, as SVG paths. matplotlib would take long for hundreds."""

from typing import NamedTuple

import numpy as np

from santafe.modelling.board import Example
from santafe.series import Array, one_if_constant

SIZE = 100  # The side of a square picture, in its own units.
_MARGIN = 0.1  # Of the real values' range, on either side.
_DECADES = 6  # Of power.


class Sketch(NamedTuple):
    portrait: str  # Each value against the one a delay before.
    dots: int  # How many places that marks.
    spectrum: str  # On logarithmic axes.
    trace: str  # One unit wide for each step.


def sketch(example: Example, real: Example, delay: int) -> Sketch:
    """On the real example's scale. What lies outside is drawn on the edge."""
    low, span = min(real["values"]), one_if_constant(np.ptp(real["values"]))
    heights = _pixels((np.subtract(example["values"], low) / span + _MARGIN) / (1 + 2 * _MARGIN))
    dots = np.unique(np.column_stack([SIZE - heights[:-delay], heights[delay:]]), axis=0)
    power = np.maximum(example["power"][1:], 1e-99)
    across = np.log(np.arange(1, len(power) + 1)) / one_if_constant(np.log(len(power)))
    return Sketch(
        portrait="".join(f"m{x} {y}h0" for x, y in np.diff(dots, axis=0, prepend=0).tolist()),
        dots=len(dots),
        spectrum=_line(SIZE - _pixels(across), _pixels(1 + np.log10(power) / _DECADES)),
        trace=_line(np.arange(len(heights)), heights),
    )


def _pixels(shares: Array) -> Array:
    """Counted from the top, as in SVG."""
    return np.round(SIZE * (1 - shares.clip(0, 1))).astype(int)


def _line(x: Array, y: Array) -> str:
    moves = np.diff(np.column_stack([x, y]), axis=0, prepend=0).ravel().tolist()
    return f"m{' '.join(map(str, moves))}".replace(" -", "-") if moves else ""
