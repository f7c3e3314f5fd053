"""Weights for the members, and error bars, both learned from backtests for bands of steps."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import nnls

from santafe.methods.auto.members import MEAN, VARIANCE
from santafe.methods.core.backtest import rms_by_step
from santafe.series import Array, one_if_constant

_STRETCHES = 15  # Of the backtests' origins, which are resampled as wholes.
_RESAMPLES = 40
_LOCAL_SHARES = np.array([0, 0.25, 0.5, 0.75, 0.9, 0.97])


@dataclass
class Blend:
    """How the members' forecasts become one.

    Each array has a row for each backtested step, and later steps use the last row. Member 0 is
    the plain linear model, on which the blend falls back.
    """

    weights: Array  # Shape (steps, members).
    error_ratio: Array  # The blend's mean squared error over member 0's.
    local: Array  # The variance is `local` times the members' own, plus `constant`.
    constant: Array

    def __call__(self, forecasts: Array, novelty: Array, unusable: Array) -> tuple[Array, Array]:
        """The blended means and sds, each of shape (origins, steps).

        `forecasts` holds the members' means and variances, shape (members, 2, origins, steps).
        `unusable`, of shape (members, origins), marks those that stand in for a member whose
        window the history could not fill.
        """
        rows = np.arange(forecasts.shape[-1]).clip(max=len(self.weights) - 1)
        weights = self.weights[rows].T
        mean, variance = _mixture(forecasts, weights[:, None])
        # Past the last row, the constant part grows as the members' own variance does.
        growth = np.maximum(variance / (variance[:, rows] + 1e-300), 1)
        blended = np.array([mean, self.local[rows] * variance + self.constant[rows] * growth])

        # Beyond what the backtests met, the blend's error is taken to grow as novelty^4.
        excess = np.outer(np.maximum(novelty**4 - 1, 0), self.error_ratio[rows])
        usable_share = (1 - unusable.T @ weights).clip(0, 1)
        trust = usable_share / (1 + excess)
        mean, variance = _mixture(np.array([blended, forecasts[0]]), np.array([trust, 1 - trust]))
        return mean, np.sqrt(variance)


def fit_blend(forecasts: Array, truth: Array, without: str = "") -> Blend:
    """Learn a blend from backtests of shape (members, 2, origins, steps), and what followed."""
    errors = forecasts[:, MEAN] - truth
    members, _, steps = errors.shape
    bands = _bands(steps)

    weights = np.empty((steps, members))
    for band in bands:
        weights[band] = _weights(errors[..., band])
    if without == "blending":
        best_member = np.nansum(errors**2, axis=(1, 2)).argmin()
        weights[:] = np.eye(members)[best_member]

    mean, variance = _mixture(forecasts, weights.T[:, None])
    blend_error = _mean_squares(mean - truth, truth)
    linear_error = _mean_squares(errors[0], truth)
    # Scale the squared errors and the variances to a mean of one, so that steps can be pooled.
    mean_variance = variance.mean(axis=0) + 1e-300
    squares = (mean - truth) ** 2 / blend_error
    shape = variance / mean_variance

    shares = _LOCAL_SHARES[:1] if without == "local error bars" else _LOCAL_SHARES
    local = np.empty(steps)
    constant = np.empty(steps)
    for band in bands:
        known = ~np.isnan(truth[:, band])
        local[band], constant[band] = _calibrate(
            squares[:, band][known], shape[:, band][known], shares
        )
    return Blend(
        weights=weights,
        error_ratio=blend_error / linear_error,
        local=local * blend_error / mean_variance,
        constant=constant * blend_error,
    )


def _mean_squares(errors: Array, truth: Array) -> Array:
    """The mean squared error at each step. A step with too few errors gets the truth's variance."""
    return np.nan_to_num(rms_by_step(errors), nan=float(np.nanstd(truth))) ** 2 + 1e-300


def _calibrate(squares: Array, shape: Array, shares: Array) -> tuple[float, float]:
    """How much of the members' own variance, and how much of a constant one, fits the errors."""
    if not squares.any():
        return 0, 1
    options = shares[:, None] * shape + 1 - shares[:, None]
    sizes = (squares / options).mean(axis=1)
    best = np.argmin(np.log(sizes) + np.log(options).mean(axis=1))  # The Gaussian likelihood.
    # Go halfway to the size that covers 95%: with heavy tails the likeliest covers too much.
    covering = np.quantile(squares / options[best], 0.95) / 1.96**2
    size = np.sqrt(sizes[best] * np.clip(covering, sizes[best] / 25, 4 * sizes[best]))
    return size * shares[best], size * (1 - shares[best])


def _bands(steps: int) -> list[slice]:
    """Step 1, steps 2-3, 4-7, and so on. A short last band joins the one before."""
    edges = [2**k - 1 for k in range(steps.bit_length()) if 1.4 * (2**k - 1) < steps]
    return [slice(start, stop) for start, stop in pairwise([*edges, steps])]


def _mixture(forecasts: Array, shares: Array) -> tuple[Array, Array]:
    """The mean and the variance of a mixture of forecasts, which lie along the first axis."""
    means = forecasts[:, MEAN]
    mean = (shares * means).sum(axis=0)
    variance = (shares * (forecasts[:, VARIANCE] + (means - mean) ** 2)).sum(axis=0)
    return mean, variance


def _weights(errors: Array) -> Array:
    """Weights from errors of shape (members, origins, steps).

    They move away from member 0 as far as held-out stretches show a gain.
    """
    members = len(errors)
    anchor = np.eye(members)[0]
    errors = np.nan_to_num(errors)
    smallest = np.sqrt((errors**2).sum(axis=(1, 2)).min())
    errors = errors / one_if_constant(smallest)
    stretches = [part.reshape(members, -1) for part in np.array_split(errors, _STRETCHES, axis=1)]
    # A triangular root stands for all the rows of a stretch in any least-squares problem.
    roots = [np.linalg.qr(part.T, mode="r") for part in stretches if part.any()]
    if len(roots) < 3:
        return anchor

    draws = np.random.default_rng(0).integers(len(roots), size=(_RESAMPLES, len(roots)))
    bagged = np.array([_convex_weights(np.vstack([roots[i] for i in draw])) for draw in draws])
    # Each stretch judges the weights of the resamples that did not draw it.
    gains = []
    for stretch, root in enumerate(roots):
        unseen = bagged[(draws != stretch).all(axis=1)]
        if len(unseen):
            gains.append(_log_squares(root @ anchor) - _log_squares(root @ unseen.mean(axis=0)))
    standard_error = np.std(gains) / np.sqrt(len(gains))
    sureness = np.mean(gains) / (standard_error + 1e-12)
    trust = np.interp(sureness, [0, 2.5], [0.25, 1])
    return trust * bagged.mean(axis=0) + (1 - trust) * anchor


def _log_squares(errors: Array) -> float:
    return np.log(np.sum(errors**2) + 1e-300)


def _convex_weights(errors: Array) -> Array:
    """The least-squares weights that are positive and add up to one."""
    # Ask for no errors and a sum of one. The answer is a multiple of the weights that are wanted.
    table = np.vstack([errors, np.ones(errors.shape[1])])
    wanted = np.append(np.zeros(len(errors)), 1)
    weights, _ = nnls(table, wanted, maxiter=1000)
    return weights / weights.sum()
