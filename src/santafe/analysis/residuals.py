"""Is anything left in a method's errors? (Weigend, section 6.1.)"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.analysis.spectral import autocorrelation
from santafe.errors import require
from santafe.labels import in_rows_of
from santafe.series import Array, as_series


class ResidualCheck(NamedTuple):
    """What is left in a method's errors, from `check_residuals`. An error is truth less forecast.

    Attributes
    ----------
    sorted_errors : ndarray of shape (errors,)
        The absolute errors, largest first.
    autocorrelation : ndarray of shape (lags + 1,)
        Of the errors, from lag 0.
    error_mean : float
        In the series' units. Above 0, the forecasts are too low.
    r2 : float
        One less the mean squared error over the variance of the true values.
    random_walk_ratio : float
        The squared error over that of repeating the last known value (Weigend's eq. 49). Under 1
        beats it.

    Examples
    --------
    >>> from santafe.analysis import check_residuals
    >>> check = check_residuals([0, 2, 0, 2], [0, 1, 0, -1], lags=1)
    >>> check.sorted_errors, check.error_mean
    (array([3., 1., 0., 0.]), 1.0)
    """

    sorted_errors: Array
    autocorrelation: Array
    error_mean: float
    r2: float
    random_walk_ratio: float


def check_residuals(
    truth: ArrayLike, forecast: ArrayLike, horizon: int = 1, lags: int = 20
) -> ResidualCheck:
    """Look for what is left in the errors of forecasts of consecutive values.

    Parameters
    ----------
    truth : array-like of shape (time,)
        The true values. NaN marks a gap.
    forecast : array-like of shape (time,)
        One forecast for each of them, or NaN.
    horizon : int, default=1
        How many steps before its value each forecast was made.
    lags : int, default=20
        The greatest lag of the errors' autocorrelation, in steps.

    Returns
    -------
    ResidualCheck
        With `sorted_errors` of shape (errors,), `autocorrelation` of shape (lags + 1,),
        `error_mean`, `r2` and `random_walk_ratio`.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, section 6.1.

    Examples
    --------
    Repeating the last value of a random walk earns a high r2, but a ratio of 1 shows no skill.

    >>> import numpy as np
    >>> from santafe.analysis import check_residuals
    >>> walk = np.random.default_rng(0).standard_normal(1000).cumsum()
    >>> check = check_residuals(truth=walk[1:], forecast=walk[:-1])
    >>> check.r2 > 0.95, round(check.random_walk_ratio, 3)
    (True, 1.0)
    """
    values = as_series(truth)
    forecasts = as_series(in_rows_of(truth, forecast, "the forecast"))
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
