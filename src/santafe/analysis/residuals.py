"""Is anything left in a method's errors? (Section 6.1.)"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.analysis.spectral import autocorrelation
from santafe.errors import require
from santafe.series import Array, as_series


class ResidualCheck(NamedTuple):
    sorted_errors: Array  # Absolute, largest first.
    autocorrelation: Array  # From lag 0.
    error_mean: float
    r2: float
    random_walk_ratio: float  # Eq. 49. Under 1 beats repeating the last known value.


def check_residuals(
    truth: ArrayLike, forecast: ArrayLike, horizon: int = 1, lags: int = 20
) -> ResidualCheck:
    """Check forecasts of consecutive values, each made `horizon` steps before."""
    values, forecasts = as_series(truth), as_series(forecast)
    require(len(values) == len(forecasts) > horizon, "Give one forecast for each true value.")
    errors = values - forecasts
    walk = values[horizon:] - values[:-horizon]
    both = ~np.isnan(walk + errors[horizon:])
    return ResidualCheck(
        np.sort(np.abs(errors[~np.isnan(errors)]))[::-1],
        autocorrelation(errors, lags),
        float(np.nanmean(errors)),
        float(1 - np.nanmean(errors**2) / np.nanvar(values)),
        float(np.sum(errors[horizon:][both] ** 2) / np.sum(walk[both] ** 2)),
    )
