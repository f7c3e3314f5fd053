"""Is anything left in a method's errors? (Section 6.1.)"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.analysis.spectral import autocorrelation
from santafe.errors import require
from santafe.series import Array, as_series


class ResidualCheck(NamedTuple):
    sorted_errors: Array
    autocorrelation: Array
    error_mean: float
    r2: float
    random_walk_ratio: float


def check_residuals(
    truth: ArrayLike, forecast: ArrayLike, horizon: int = 1, lags: int = 20
) -> ResidualCheck:
    """Check forecasts of consecutive values, each made `horizon` steps before."""
    values = as_series(truth)
    forecasts = as_series(forecast)
    require(len(values) == len(forecasts) > horizon, "Give one forecast for each true value.")
    errors = values - forecasts
    walk = values[horizon:] - values[:-horizon]
    both = ~np.isnan(walk + errors[horizon:])
    return ResidualCheck(
        sorted_errors=np.sort(np.abs(errors[~np.isnan(errors)]))[::-1],
        autocorrelation=autocorrelation(errors, lags),
        error_mean=float(np.nanmean(errors)),
        r2=float(1 - np.nanmean(errors**2) / np.nanvar(values)),
        random_walk_ratio=float(np.sum(errors[horizon:][both] ** 2) / np.sum(walk[both] ** 2)),
    )
