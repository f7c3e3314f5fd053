"""What a trained net says about the series that it has learned (section 5.5).

Each function takes a fitted `FeedforwardNet` or `ARSeededNet`, and looks at its one-step net at
the windows of its training series.
"""

from itertools import product

import numpy as np

from santafe.errors import require
from santafe.kernels.dense_codes import TANH
from santafe.methods.networks.dense.per_step import NetPerStep
from santafe.series import Array, lag_windows, segments, spread_evenly

_NUDGE = 1e-3


def effective_rank(net: NetPerStep, share: float = 0.99) -> int:
    """How many eigenvalues of the first hidden layer's covariance (eq. 41) make up this share."""
    hidden = hidden_activations(net)
    eigenvalues = np.linalg.svd(hidden - hidden.mean(axis=0), compute_uv=False) ** 2
    return int(np.searchsorted(eigenvalues.cumsum(), share * eigenvalues.sum())) + 1


def unit_nonlinearity(net: NetPerStep) -> float:
    """Eq. 42 without the slope: the mean of |1 - 2f|, from 0 (straight) to 1 (saturated)."""
    hidden = hidden_activations(net)
    # Both kinds of unit on the scale of tanh, from -1 to 1.
    centred = hidden if net.network_.layers[1].activation == TANH else 1 - 2 * hidden
    return float(np.abs(centred).mean())


def interaction_nonlinearity(net: NetPerStep) -> float:
    """The off-diagonal share of the squared Hessian of eq. 45. At 0, inputs do not interact."""
    windows = spread_evenly(_windows(net), 200)
    nudges = _NUDGE * np.eye(net.lags_)
    squares = np.empty((net.lags_, net.lags_))
    for i, j in product(range(net.lags_), repeat=2):
        # The second derivative by central differences, less a factor that cancels in the share.
        corners = product((1, -1), repeat=2)
        second = sum(
            a * b * _output(net, windows + a * nudges[i] + b * nudges[j]) for a, b in corners
        )
        squares[i, j] = np.mean(np.square(second))
    return float(1 - np.trace(squares) / squares.sum())


def lyapunov_exponents(net: NetPerStep) -> Array:
    """All exponents, largest first, in nats a step: from the net's Jacobians along the series."""
    windows = _windows(net, longest_only=True)
    nudges = _NUDGE * np.eye(net.lags_)
    slopes = [
        (_output(net, windows + n) - _output(net, windows - n)) / (2 * _NUDGE) for n in nudges
    ]
    jacobian = np.eye(net.lags_, k=1)  # A step shifts the window; the net gives the last row.
    frame = np.eye(net.lags_)
    growth = np.zeros(net.lags_)
    for row in np.transpose(slopes):
        jacobian[-1] = row
        frame, stretch = np.linalg.qr(jacobian @ frame)
        growth += np.log(np.abs(np.diag(stretch)) + 1e-300)
    return np.sort(growth / len(windows))[::-1] / net.rate


def _windows(net: NetPerStep, longest_only: bool = False) -> Array:
    require(isinstance(net, NetPerStep) and hasattr(net, "weights_"), "Give a fitted dense net.")
    series = net.preprocessing.fit(net.series_)
    if longest_only:
        series = max(segments(series), key=len)
    windows, _ = lag_windows(series, net.lags_)
    return windows


def hidden_activations(net: NetPerStep) -> Array:
    """The first hidden layer's values, shape (training windows, units)."""
    windows = _windows(net)
    return net.network_.activations(net.weights_[0], windows)[1]


def _output(net: NetPerStep, windows: Array) -> Array:
    return net.network_(net.weights_[0], windows)[:, 0]
