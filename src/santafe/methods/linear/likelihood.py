"""The exact Gaussian likelihood of a stationary, invertible ARMA model, and its maximum."""

import warnings
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from santafe.methods.linear.filtering import Filter, multiplying_by
from santafe.series import Array

_EDGE = 1 - 1e-8  # The largest partial autocorrelation. At 1, a root is on the unit circle.
_EDGE_OF_STARTS = 0.999
_LEAST_NOISE = 1e-6  # In sds of the values. Without any, the likelihood would have no maximum.
_TOLERANCE = 1e-6  # The search stops if a step gains under half this much log likelihood a value.
_MOST_STEPS = 200


class Estimate(NamedTuple):
    """The model that a search arrived at."""

    model: Filter
    converged: bool


def maximise(stretches: Sequence[Array], p: int, q: int) -> Estimate:
    """The likeliest ARMA(p, q) for independent stretches of standardised values.

    The search runs over each polynomial's partial autocorrelations. Kept between -1 and 1, they
    give all stationary and invertible models, and no others. The conditional sum of squares, which
    is cheaper, leads from each start to near a maximum. The exact likelihood finishes the best.
    """
    from scipy.optimize import least_squares

    def model_at(partials: Array) -> Filter:
        return stationary_filter(partials[:p], partials[p:])

    def exact(partials: Array) -> Array:
        return scaled_errors(model_at(partials), stretches)

    def conditional(partials: Array) -> Array:
        return _conditional_errors(partials[:p], partials[p:], stretches)

    if p + q == 0 or not any(stretch.any() for stretch in stretches):
        return Estimate(model_at(np.zeros(p + q)), converged=True)
    search = partial(least_squares, bounds=(-_EDGE, _EDGE), max_nfev=_MOST_STEPS)
    starts = _starts(np.concatenate(stretches), p, q)
    ends = [search(conditional, start, ftol=10 * _TOLERANCE).x for start in starts]
    best = min(ends, key=lambda partials: np.sum(exact(partials) ** 2))
    # The gradient's tolerance is absolute, and would stop early where the errors are small.
    result = search(exact, best, ftol=_TOLERANCE, gtol=None)
    return Estimate(model_at(result.x), result.success)


def stationary_filter(ar_partials: Array, ma_partials: Array) -> Filter:
    """The filter of the ARMA model whose polynomials have these partial autocorrelations.

    The values are ma(B) u for a hidden autoregression ar(B) u = e. The unknown start is the last
    values of u before the first of the series, newest first.
    """
    from scipy.linalg import hankel

    order = max(len(ar_partials), len(ma_partials), 1)
    ar_by_order = _polynomials(ar_partials, order)
    ar = ar_by_order[-1]
    ma = _polynomials(ma_partials, order)[-1]
    state = multiplying_by(ma) @ hankel(ar[1:]) - multiplying_by(ar) @ hankel(ma[1:])

    # Each value of u is predicted from those after it. The errors are independent, and each
    # further lag shrinks their variance by 1 - partial², down to that of e.
    prior = np.zeros((order, order))
    for lags in range(order):
        shrinking = np.prod(1 - ar_partials[lags:] ** 2)
        prior[-1 - lags, -1 - lags :] = ar_by_order[lags, : lags + 1] * np.sqrt(shrinking)
    return Filter.before_any_value(ar, ma, state, prior)


def scaled_errors(model: Filter, stretches: Sequence[Array]) -> Array:
    """A vector whose sum of squares S gives the log likelihood, -n/2 (1 + log(2 pi S / n)).

    The variance of the errors is taken at its best value. The scale holds the determinant of the
    values' covariance.
    """
    count = sum(map(len, stretches))
    parts = [np.array([_LEAST_NOISE * np.sqrt(count)])]
    log_scale = 0.0
    for stretch in stretches:
        after, errors = model.read(stretch)
        start = after.best_start()
        parts += [model.misfit @ start, errors @ start]
        log_scale += np.log(
            np.abs(after.misfit.diagonal()[:-1] / model.misfit.diagonal()[:-1])
        ).sum()
    return np.concatenate(parts) * np.exp(log_scale / count)


def _conditional_errors(
    ar_partials: Array, ma_partials: Array, stretches: Sequence[Array]
) -> Array:
    """The errors after each stretch's first p values, if those before are taken to be zero."""
    from scipy.signal import lfilter

    p = len(ar_partials)
    ar = _polynomials(ar_partials, p)[-1]
    ma = _polynomials(ma_partials, len(ma_partials))[-1]
    parts = [np.convolve(x, ar, "valid") for x in stretches if len(x) > p]
    if len(ma_partials):
        parts = [lfilter([1], ma, part) for part in parts]
    return np.concatenate([[_LEAST_NOISE], *parts])


def _polynomials(partials: Array, order: int) -> Array:
    """Row k is the polynomial of the first k partial autocorrelations, by Durbin and Levinson."""
    rows = np.zeros((order + 1, order + 1))
    rows[:, 0] = 1
    for k, newest in enumerate(partials, start=1):
        rows[k:, : k + 1] = rows[k - 1, : k + 1] - newest * rows[k - 1, k::-1]
    return rows


def _partials(polynomial: Array) -> Array:
    """The inverse of `_polynomials`, with each kept well inside the edge."""
    partials = np.zeros(len(polynomial) - 1)
    for k in reversed(range(len(partials))):
        partials[k] = np.clip(-polynomial[-1], -_EDGE_OF_STARTS, _EDGE_OF_STARTS)
        polynomial = (polynomial + partials[k] * polynomial[::-1])[:-1] / (1 - partials[k] ** 2)
    return partials


def _starts(values: Array, p: int, q: int) -> list[Array]:
    """Hannan and Rissanen's estimates, with and without the moving average.

    The likelihood often has several maxima, and either start may lead to the higher one.
    """
    from statsmodels.tsa.arima.estimators.hannan_rissanen import hannan_rissanen

    if len(values) < 10 * (p + q + 1):  # Too few for their long autoregression.
        return [np.zeros(p + q)]
    starts = []
    for residuals in sorted({0, q}):
        with warnings.catch_warnings(action="ignore"):  # Noise-free values leave it ambiguous.
            estimate, _ = hannan_rissanen(values, p, residuals, demean=False, unbiased=False)
        partials = [_partials(estimate.ar_poly.coef), _partials(estimate.ma_poly.coef)]
        starts.append(np.concatenate([*partials, np.zeros(q - residuals)]))
    return starts
