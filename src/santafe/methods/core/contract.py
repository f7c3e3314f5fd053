"""The rules that every method must keep."""

from copy import deepcopy
from typing import Any

import numpy as np

from santafe.errors import InputError
from santafe.methods.core.adapter import as_method
from santafe.methods.core.forecaster import Forecaster, fit_seeds
from santafe.model.records import Diverged
from santafe.model.variants import checked_variant, traits_of
from santafe.series import Array, histories_before, inputs_before

_LENGTH = 500
_TRAIN = 400
_HORIZON = 5
_ORIGINS = np.array([400, 430, 470])


def check_method(method: Any, **params: Any) -> None:
    """Check that a method keeps the benchmark's rules.

    The rules: forecasts have the right shape and are finite, with an sd above zero; the same
    seed gives the same forecast; and values at or after an origin do not change the forecast
    from it. A method that takes inputs must keep them with inputs too.

    Parameters
    ----------
    method : class or unfitted instance
        A `Forecaster`; a forecaster of darts, sktime or statsforecast; or anything with
        `fit(series)` and `predict(histories, horizon)`.
    **params
        The arguments from which a class is built.

    Raises
    ------
    AssertionError
        If it breaks a rule. The message says which.
    InputError
        If a parameter is unknown, or its value is not allowed.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe import Forecaster, check_method
    >>> from santafe.methods import AR
    >>> check_method(AR, order=3)
    >>> class Unseeded(Forecaster):
    ...     def extend(self, past, horizon):
    ...         return np.random.default_rng().normal(size=(len(past.recent), horizon))
    >>> check_method(Unseeded)
    Traceback (most recent call last):
        ...
    AssertionError: Two fits with the same seed gave different forecasts.
    """
    method = checked_variant(as_method(method, params))
    try:
        _check(method, inputs=None)
        if traits_of(method).takes_inputs:
            _check(method, inputs=np.random.default_rng(1).standard_normal((_LENGTH, 2)))
    except (InputError, Diverged) as error:
        raise AssertionError(str(error)) from error


def _check(method: Forecaster, inputs: Array | None) -> None:
    rng = np.random.default_rng(0)
    times = np.arange(_LENGTH)
    series = 5 + np.sin(0.6 * times) + 0.1 * rng.standard_normal(_LENGTH)
    if inputs is not None:
        series[1:] += 0.5 * inputs[:-1, 0]  # So that the method has a reason to use them.

    def fit() -> Forecaster:
        known = None if inputs is None else inputs[:_TRAIN].copy()
        return fit_seeds(method, series[:_TRAIN].copy(), _HORIZON, [0], known)[0]

    def forecast(model: Forecaster, order: Array, guard: bool = True) -> Array:
        """Means and sds, shape (2, origins, horizon), with the times in this order."""
        histories = histories_before(series[order], _ORIGINS)
        known = inputs_before(None if inputs is None else inputs[order], _ORIGINS, histories)
        copy = deepcopy(model)  # In case forecasts change it.
        return np.array(copy.protocol_.predict(histories, _HORIZON, known, guard).forecast)

    model = fit()
    first = forecast(model, times)
    if not np.isfinite(forecast(model, times, guard=False)).all():
        raise AssertionError("A forecast is NaN or infinite.")
    if not np.array_equal(first, forecast(fit(), times)):
        raise AssertionError("Two fits with the same seed gave different forecasts.")
    for row, origin in enumerate(_ORIGINS[:-1]):
        second = forecast(model, np.where(times < origin, times, rng.permutation(times)))
        if not np.allclose(first[:, row], second[:, row], rtol=1e-9, atol=0):
            raise AssertionError(
                "Changing the values after an origin changed the forecast from it. "
                "Each forecast may use its own history only, not the others in the batch."
            )
