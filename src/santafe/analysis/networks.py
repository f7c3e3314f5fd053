"""What a trained net says about the series that it has learned (Weigend, section 5.5)."""

from itertools import product

import numpy as np

from santafe.errors import InputError
from santafe.kernels.dense_codes import TANH
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.tuned import unwrapped
from santafe.methods.networks.dense.per_step import NetPerStep
from santafe.series import Array, lag_windows, spread_evenly

_NUDGE = 1e-3  # The step of the finite differences.


def effective_rank(net: NetPerStep, share: float = 0.99) -> int:
    """How many directions of the first hidden layer a net really uses.

    Parameters
    ----------
    net : FeedforwardNet or ARSeededNet
        A fitted net. It is measured one step ahead, on its training series.
    share : float, default=0.99
        The share of the hidden units' variance that the directions must hold.

    Returns
    -------
    int
        How many eigenvalues of the units' covariance make up that share.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eq. 41.

    Examples
    --------
    A wave has two dimensions, however many units the net has.

    >>> import numpy as np
    >>> from santafe.analysis import effective_rank
    >>> from santafe.methods import FeedforwardNet
    >>> net = FeedforwardNet(lags=6, hidden=(12,), epochs=50).fit(np.sin(0.5 * np.arange(200)))
    >>> effective_rank(net)
    2
    """
    hidden = hidden_activations(fitted_net(net))
    eigenvalues = np.linalg.svd(hidden - hidden.mean(axis=0), compute_uv=False) ** 2
    return int(np.searchsorted(eigenvalues.cumsum(), share * eigenvalues.sum())) + 1


def unit_nonlinearity(net: NetPerStep) -> float:
    """How far the first hidden layer's units work from the straight middle of their sigmoids.

    Parameters
    ----------
    net : FeedforwardNet or ARSeededNet
        A fitted net. It is measured one step ahead, on its training series.

    Returns
    -------
    float
        The mean of ``|1 - 2f|`` for a logistic output f, from 0 (straight) to 1 (saturated).

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eq. 42 without the slope.

    Examples
    --------
    The quadratic map bends the units further than a wave does.

    >>> import numpy as np
    >>> from santafe.analysis import unit_nonlinearity
    >>> from santafe.methods import FeedforwardNet
    >>> x = [0.3]
    >>> for _ in range(300):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> net = FeedforwardNet(lags=2, hidden=(4,), learning_rate=0.02)
    >>> on_wave = unit_nonlinearity(net.fit(np.sin(0.5 * np.arange(300))))
    >>> on_map = unit_nonlinearity(net.fit(x))
    >>> on_wave < 0.55 < on_map
    True
    """
    net = fitted_net(net)
    hidden = hidden_activations(net)
    # Both kinds of unit on the scale of tanh, from -1 to 1.
    centred = hidden if net.network_.layers[1].activation == TANH else 1 - 2 * hidden
    return float(np.abs(centred).mean())


def interaction_nonlinearity(net: NetPerStep) -> float:
    """How much of a net's curvature comes from inputs that act together.

    Parameters
    ----------
    net : FeedforwardNet or ARSeededNet
        A fitted net. It is measured one step ahead, on its training series.

    Returns
    -------
    float
        The off-diagonal share of the squared Hessian, from 0 to 1. At 0, inputs do not interact.

    References
    ----------
    Weigend (1994), Time series analysis and prediction, eq. 45.

    Examples
    --------
    Each value is noise plus a product of functions of the two before it.

    >>> import numpy as np
    >>> from santafe.analysis import interaction_nonlinearity
    >>> from santafe.methods import FeedforwardNet
    >>> x = [0.0, 0.0]
    >>> for shock in np.random.default_rng(0).normal(0, 0.5, 1000):
    ...     x.append(1.5 * np.tanh(x[-1]) * np.tanh(x[-2]) + shock)
    >>> net = FeedforwardNet(lags=2, epochs=200, learning_rate=0.01).fit(x)
    >>> interaction_nonlinearity(net) > 0.5
    True
    """
    net = fitted_net(net)
    windows = spread_evenly(training_patterns(net)[0], 200)
    nudges = _NUDGE * np.eye(net.lags_)
    squares = np.empty((net.lags_, net.lags_))
    for i, j in product(range(net.lags_), repeat=2):
        # The second derivative by central differences, less a factor that cancels in the share.
        corners = product((1, -1), repeat=2)
        second = sum(
            a * b * output(net, windows + a * nudges[i] + b * nudges[j]) for a, b in corners
        )
        squares[i, j] = np.mean(np.square(second))
    return float(1 - np.trace(squares) / squares.sum())


def fitted_net(net: Forecaster) -> NetPerStep:
    """The net itself, or the one that its tuning chose."""
    net = unwrapped(net)
    if not (isinstance(net, NetPerStep) and hasattr(net, "protocol_")):
        raise InputError("Give a fitted dense net.")
    return net


def training_series(net: NetPerStep) -> Array:
    return net.preprocessing.fit(net.protocol_.training.values)


def training_patterns(net: NetPerStep) -> tuple[Array, Array]:
    """The windows that a net has learned from and the value after each, all preprocessed."""
    return lag_windows(training_series(net), net.lags_)


def hidden_activations(net: NetPerStep) -> Array:
    """The first hidden layer's values, shape (training windows, units)."""
    windows, _ = training_patterns(net)
    return net.network_.activations(net.weights_[0], windows)[1]


def output(net: NetPerStep, windows: Array) -> Array:
    return net.network_(net.weights_[0], windows)[:, 0]
