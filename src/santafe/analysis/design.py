"""Drossu and Obradovic's (1996) five steps from a series to a trained net."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.analysis.residuals import ResidualCheck, check_residuals
from santafe.analysis.spectral import autocorrelation
from santafe.errors import InputError
from santafe.methods.core import forecasting
from santafe.methods.core.backtest import split_point
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.linear.ar import AR
from santafe.methods.networks.dense.seeded import ARSeededNet
from santafe.series import Array, as_series, histories_before, window_ends

_WANDERING = 0.9  # A lag-1 autocorrelation above this asks for differences.


class Design(NamedTuple):
    net: ARSeededNet
    linear: AR
    net_check: ResidualCheck
    linear_check: ResidualCheck


def design_network(series: ArrayLike, horizon: int = 1, **options: Any) -> Design:
    """Transform, choose order and rate by linear models, seed, train, and check the residuals.

    The models learn from the first three quarters, and the last quarter chooses the rate and
    checks them. `options` go to `ARSeededNet`, and override the choice of transform, difference
    and rate.
    """
    values = as_series(series)
    split = split_point(values)
    training = values[:split]
    chosen: dict[str, Any] = {
        "transform": "log" if np.nanmin(training) > 0 else "none",
        "difference": bool(autocorrelation(training, 1)[1] > _WANDERING),
        "max_order": ARSeededNet.max_order,
    }
    chosen = {key: options.get(key, value) for key, value in chosen.items()}

    divisors = [rate for rate in range(1, horizon + 1) if horizon % rate == 0]
    candidates: list[tuple[AR, ResidualCheck]] = []
    for rate in [options["rate"]] if "rate" in options else divisors:
        try:
            model = AR(rate=rate, order=options.get("order", "aic"), **chosen).fit(training)
        except InputError:
            if candidates:  # Too few values are left at this rate.
                break
            raise
        candidates.append((model, check_at(model, values, split, horizon)))
    linear, linear_check = max(candidates, key=lambda candidate: candidate[1].r2)

    settings: dict[str, Any] = (
        {"holdout": 0.0} | options | chosen | {"order": linear.lags_, "rate": linear.rate}
    )
    net = ARSeededNet(**settings).fit(training, horizon)
    return Design(net, linear, check_at(net, values, split, horizon), linear_check)


def check_at(model: Forecaster, series: Array, start: int, horizon: int) -> ResidualCheck:
    """Check the forecasts for step `horizon` alone, from every origin from `start` on."""
    ends = window_ends(series, horizon + 1)
    ends = ends[ends - horizon + 1 >= start]
    forecast = np.full(len(series), np.nan)
    with np.errstate(all="ignore"):
        means = forecasting.means(model, histories_before(series, ends - horizon + 1), horizon)[
            :, -1
        ]
    limit = 1e3 * np.nanmax(np.abs(series))  # A net that runs away still gets a finite r2.
    forecast[ends] = np.nan_to_num(means, nan=limit).clip(-limit, limit)
    return check_residuals(series[ends[0] :], forecast[ends[0] :], horizon)
