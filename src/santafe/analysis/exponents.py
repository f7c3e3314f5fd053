"""All Lyapunov exponents, from a trained net's Jacobians (Weigend, section 5.5)."""

from collections.abc import Callable

import numpy as np

from santafe.analysis.examination import obstacle, usable_delay
from santafe.analysis.networks import fitted_net, output, training_series
from santafe.analysis.questions.emulator import JITTER, Emulator
from santafe.analysis.questions.nonlinearity import surrogate_test
from santafe.labels import warn
from santafe.methods.core.threads import one_blas_thread
from santafe.methods.linear.ar import least_squares
from santafe.methods.networks.dense.per_step import NetPerStep
from santafe.series import Array, lag_windows, one_if_constant, sd_of, segments, spread_evenly

Model = Callable[[Array], Array]  # From windows, the oldest value first, to the next values.

_NUDGE = 1e-3  # The step of the finite differences.
_CLEARLY_BETTER = 0.9  # Of a linear model's squared error.
_FAR_BETTER = 0.5  # Of the net's.


def lyapunov_exponents(net: NetPerStep) -> Array:
    """How fast nearby trajectories separate, from a net's Jacobians along its training series.

    A net that fits loosely has the wrong slopes. So a second one is fitted closely to the same
    windows, and takes its place if it has under half the squared error.

    Parameters
    ----------
    net : FeedforwardNet or ARSeededNet
        A fitted net. It is measured one step ahead, on the longest unbroken training stretch.

    Returns
    -------
    ndarray of shape (lags,)
        All the exponents, largest first, in nats a step. A positive one means chaos.

    Warns
    -----
    UserWarning
        If the net fits its series hardly better than a linear model. Also if an exponent is
        positive, but the series may be linear noise seen through a curve.

    See Also
    --------
    characterise : chooses its own nets, and gives the largest exponent with an interval.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, section 5.5.

    Examples
    --------
    The quadratic map's exponent is ln 2 = 0.69.

    >>> from santafe.analysis import lyapunov_exponents
    >>> from santafe.methods import FeedforwardNet
    >>> x = [0.3]
    >>> for _ in range(500):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> net = FeedforwardNet(lags=1, learning_rate=0.02).fit(x)
    >>> lyapunov_exponents(net).round(1)
    array([0.7])
    """
    net = fitted_net(net)
    series = training_series(net)
    with one_blas_thread():
        exponents = _exponents(_best_model(net, series), series, net.lags_) / net.rate
        if exponents[0] > 0 and not _is_clearly_nonlinear(series):
            warn(
                "The series has not been shown to be more than linear noise seen through a curve, "
                "and that can give a positive exponent too. `characterise` says more."
            )
    return exponents


def own_exponents(net: NetPerStep) -> Array:
    """Those of the net as it is, whatever it has learned."""
    return (
        _exponents(lambda windows: output(net, windows), training_series(net), net.lags_) / net.rate
    )


def _best_model(net: NetPerStep, series: Array) -> Model:
    """The net, unless it has learned far less than there is to learn."""
    windows, targets = lag_windows(series, net.lags_)
    learned, judged = np.split(np.arange(len(windows)), [3 * len(windows) // 4])
    intercept, coefficients = least_squares(windows[learned], targets[learned])
    models: list[Model] = [
        lambda windows: output(net, windows),
        _close_fit(windows[learned], targets[learned, 0], net.seed),
        lambda windows: (intercept + windows @ coefficients)[:, 0],
    ]
    variance = one_if_constant(float(targets.var()))
    own, close, linear = (
        np.mean((model(windows[judged]) - targets[judged, 0]) ** 2) / variance for model in models
    )
    is_loose = close < _FAR_BETTER * own and own > (4 * JITTER) ** 2
    if not own < _CLEARLY_BETTER * linear:
        outcome = "Its exponents are that model's, and cannot show chaos."
        if is_loose:
            outcome = f"These exponents come from a closer fit, with an error of {close**0.5:.2g}."
        warn(
            "The net does not clearly beat a linear model: their one-step errors are "
            f"{own**0.5:.2g} and {linear**0.5:.2g} of the sd. {outcome}"
        )
    return models[1] if is_loose else models[0]


def _close_fit(windows: Array, targets: Array, seed: int) -> Model:
    rng, mean, sd = np.random.default_rng(seed), targets.mean(), one_if_constant(sd_of(targets))
    rows = (spread_evenly(np.column_stack([windows, targets]), 3000)[:, ::-1] - mean) / sd
    rows += JITTER * rng.standard_normal(rows.shape)
    start = Emulator.random(windows.shape[1], most_units=16, examples=len(rows), rng=rng)
    fit = start.trained(rows[:, 1:], rows[:, 0], rounds=80)
    return lambda windows: mean + sd * fit((windows[:, ::-1] - mean) / sd)


def _exponents(model: Model, series: Array, lags: int) -> Array:
    windows, _ = lag_windows(max(segments(series), key=len), lags)
    nudges = _NUDGE * np.eye(lags)
    slopes = [(model(windows + n) - model(windows - n)) / (2 * _NUDGE) for n in nudges]
    jacobian = np.eye(lags, k=1)  # A step shifts the window; the model gives the last row.
    frame, growth = np.eye(lags), np.zeros(lags)
    for row in np.transpose(slopes):
        jacobian[-1] = row
        frame, stretch = np.linalg.qr(jacobian @ frame)
        growth += np.log(np.abs(np.diag(stretch)) + 1e-300)
    return np.sort(growth / len(windows))[::-1]


def _is_clearly_nonlinear(series: Array) -> bool:
    return not obstacle(series) and surrogate_test(series, usable_delay(series)).is_clear
