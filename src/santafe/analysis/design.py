"""Drossu and Obradovic's (1996) five steps from a series to a trained net."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.analysis.residuals import ResidualCheck, check_residuals
from santafe.analysis.spectral import autocorrelation
from santafe.errors import InputError
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.linear.ar import AR
from santafe.methods.networks.dense.seeded import ARSeededNet
from santafe.model.variants import variant
from santafe.protocol.backtest import split_point
from santafe.series import Array, as_series, histories_before, window_ends

_NOT_STATIONARY = 0.9  # A series with a higher lag-1 autocorrelation is differenced.


class Design(NamedTuple):
    """A net, the linear model that shaped it, and the checks of both, from `design_network`.

    Attributes
    ----------
    net : ARSeededNet
        Fitted on the first three quarters of the series.
    linear : AR
        Fitted on the same values. The net has its order, rate, transform and differences.
    net_check : ResidualCheck
        Of the net's forecasts at the horizon, in the last quarter.
    linear_check : ResidualCheck
        Likewise, of the linear model's.

    Examples
    --------
    >>> from santafe.analysis import design_network
    >>> x = [0.3]
    >>> for _ in range(300):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> design = design_network(x, transform="none", order=2, learning_rate=0.1, epochs=500)
    >>> design.net_check.r2 > 0.9 > design.linear_check.r2
    True
    """

    net: ARSeededNet
    linear: AR
    net_check: ResidualCheck
    linear_check: ResidualCheck


def design_network(series: ArrayLike, horizon: int = 1, **options: Any) -> Design:
    """Transform, choose order and rate by linear models, seed, train, and check the residuals.

    The models learn from the first three quarters, and the last quarter chooses the rate and
    checks them. Positive values get logs, and a lag-1 autocorrelation above 0.9 gets differences.

    Parameters
    ----------
    series : array-like of shape (time,)
        NaN marks a gap.
    horizon : int, default=1
        The step ahead that is to be forecast. Its divisors are the sampling rates that are tried.
    **options
        They go to `ARSeededNet`, and override the choice of transform, difference, order and rate.

    Returns
    -------
    Design
        With the fitted `net` and `linear` model, and their `net_check` and `linear_check`.

    References
    ----------
    Drossu and Obradovic (1996), Rapid design of neural networks for time series prediction.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.analysis import design_network
    >>> growth = np.exp(np.random.default_rng(0).normal(0.01, 0.01, 300).cumsum())
    >>> design = design_network(growth, epochs=20)
    >>> design.net.transform, design.net.difference, design.net_check.r2 > 0.99
    ('log', True, True)
    """
    values = as_series(series)
    split = split_point(values)
    training = values[:split]

    positive = np.nanmin(training) > 0
    not_stationary = bool(autocorrelation(training, 1)[1] > _NOT_STATIONARY)
    template = AR(
        transform=options.get("transform", "log" if positive else "none"),
        difference=options.get("difference", not_stationary),
        order=options.get("order", "aic"),
        max_order=options.get("max_order", ARSeededNet.max_order),
    )
    divisors = [rate for rate in range(1, horizon + 1) if horizon % rate == 0]
    rates = [options["rate"]] if "rate" in options else divisors
    linear = max(
        _fitted_at_rates(template, rates, training),
        key=lambda model: check_at(model, values, split, horizon).r2,
    )

    net = ARSeededNet(holdout=0.0).set_params(**options)
    net.set_params(
        transform=linear.transform,
        difference=linear.difference,
        rate=linear.rate,
        order=linear.lags_,
    )
    net.fit(training, horizon)
    checks = (check_at(model, values, split, horizon) for model in (net, linear))
    return Design(net, linear, *checks)


def _fitted_at_rates(template: AR, rates: list[int], training: Array) -> list[AR]:
    """A model for each rate, up to the first that leaves too few values."""
    models: list[AR] = []
    for rate in rates:
        try:
            models.append(variant(template, rate=rate).fit(training))
        except InputError:
            if not models:
                raise
            break
    return models


def check_at(model: Forecaster, series: Array, start: int, horizon: int) -> ResidualCheck:
    """Check the forecasts for step `horizon` alone, from every origin from `start` on."""
    ends = window_ends(series, horizon + 1)
    ends = ends[ends - horizon + 1 >= start]
    histories = histories_before(series, ends - horizon + 1)
    with np.errstate(all="ignore"):
        means = model.protocol_.transformed.means(histories, horizon)[:, -1]
    forecast = np.full(len(series), np.nan)
    limit = 1e3 * np.nanmax(np.abs(series))  # A net that diverges still gets a finite r2.
    forecast[ends] = np.nan_to_num(means, nan=limit).clip(-limit, limit)
    return check_residuals(series[ends[0] :], forecast[ends[0] :], horizon)
