"""Values so far from all others that they would set the scale of a histogram or a model."""

import numpy as np

from santafe.series import Array

_MOST = 0.005  # The share of the values on either side. More are a habit of the series.
_FEWEST_VALUES = 50


def glitches(series: Array) -> Array:
    """Marks the few values that an empty stretch, wider than the range of the rest, sets apart."""
    ordered = np.sort(series[~np.isnan(series)])
    few = int(np.ceil(_MOST * len(ordered)))
    if len(ordered) < _FEWEST_VALUES or ordered[few] == ordered[-1 - few]:
        return np.zeros(len(series), bool)
    return (series > _highest_usual(ordered, few)) | (-series > _highest_usual(-ordered[::-1], few))


def _highest_usual(ordered: Array, few: int) -> float:
    top = ordered[-1 - few :]
    is_last = np.append(np.diff(top) > top[:-1] - ordered[few], True)
    return float(top[is_last.argmax()])
