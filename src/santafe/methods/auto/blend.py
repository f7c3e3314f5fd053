"""Weights for the members, and error bars, both learned from backtests for bands of steps."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from santafe.methods.core.backtest import rms_by_step
from santafe.series import Array

_RESAMPLES, _STRETCHES = 40, 15
_LOCAL_SHARES = np.array([0, 0.25, 0.5, 0.75, 0.9, 0.97])


@dataclass
class Blend:
    """Each array has a row for each backtested step, and later steps use the last row.

    Member 0 is the plain linear model, on which the blend falls back.
    """

    weights: Array  # Shape (steps, members).
    error_ratio: Array  # The blend's mean squared error over member 0's.
    local: Array  # The variance is `local` times the members' own, plus `constant`.
    constant: Array

    def __call__(self, forecasts: Array, novelty: Array, unusable: Array) -> tuple[Array, Array]:
        """From the members' means and variances, shape (members, 2, origins, steps).

        `unusable`, of shape (members, origins), marks those that stand in for a member whose
        window the history could not fill.
        """
        steps = np.arange(forecasts.shape[-1]).clip(max=len(self.weights) - 1)
        mean, variance = _mixture(forecasts, self.weights[steps].T[:, None])
        growth = np.maximum(variance / (variance[:, steps] + 1e-300), 1)  # Past the last row.
        blended = np.array([mean, self.local[steps] * variance + self.constant[steps] * growth])
        # Beyond what the backtests met, the blend's error is taken to grow as novelty^4.
        excess = np.outer(np.maximum(novelty**4 - 1, 0), self.error_ratio[steps])
        trust = (1 - unusable.T @ self.weights[steps].T).clip(0, 1) / (1 + excess)
        mean, variance = _mixture(np.array([blended, forecasts[0]]), np.array([trust, 1 - trust]))
        return mean, np.sqrt(variance)


def fit_blend(forecasts: Array, truth: Array, without: str = "") -> Blend:
    errors, bands = forecasts[:, 0] - truth, _bands(truth.shape[1])
    weights = np.empty((truth.shape[1], len(errors)))
    for band in bands:
        weights[band] = _weights(errors[..., band])
    if without == "blending":
        weights[:] = np.eye(len(errors))[np.nansum(errors**2, axis=(1, 2)).argmin()]
    mean, variance = _mixture(forecasts, weights.T[:, None])
    typical, linear = (
        np.nan_to_num(rms_by_step(e), nan=float(np.nanstd(truth))) ** 2 + 1e-300
        for e in (mean - truth, errors[0])
    )
    # Both in units in which each step's mean is one.
    unit = variance.mean(axis=0) + 1e-300
    squares, shape = (mean - truth) ** 2 / typical, variance / unit
    local, constant = np.empty((2, len(weights)))
    for band in bands:
        known = ~np.isnan(truth[:, band])
        shares = _LOCAL_SHARES[: 1 if without == "local error bars" else None]
        local[band], constant[band] = _calibrate(
            squares[:, band][known], shape[:, band][known], shares
        )
    return Blend(weights, typical / linear, local * typical / unit, constant * typical)


def _calibrate(squares: Array, shape: Array, shares: Array) -> tuple[float, float]:
    """How much of the members' own variance, and how much of a constant one, fits the errors."""
    if not squares.any():
        return 0, 1
    options = shares[:, None] * shape + 1 - shares[:, None]
    sizes = (squares / options).mean(axis=1)
    best = np.argmin(np.log(sizes) + np.log(options).mean(axis=1))  # The Gaussian likelihood.
    # With heavy tails the likeliest size covers too much. Go halfway to the size that covers 95%.
    covering = np.quantile(squares / options[best], 0.95) / 1.96**2
    size = np.sqrt(sizes[best] * np.clip(covering, sizes[best] / 25, 4 * sizes[best]))
    return size * shares[best], size * (1 - shares[best])


def _bands(steps: int) -> list[slice]:
    """Step 1, steps 2-3, 4-7, and so on. A short last band joins the one before."""
    edges = [2**k - 1 for k in range(steps.bit_length()) if 1.4 * (2**k - 1) < steps]
    return [slice(*pair) for pair in zip(edges, [*edges[1:], steps], strict=True)]


def _mixture(forecasts: Array, shares: Array) -> tuple[Array, Array]:
    mean = (shares * forecasts[:, 0]).sum(axis=0)
    return mean, (shares * (forecasts[:, 1] + (forecasts[:, 0] - mean) ** 2)).sum(axis=0)


def _weights(errors: Array) -> Array:
    """Weights from errors of shape (members, origins, steps).

    They move away from member 0 as far as held-out stretches show a gain.
    """
    errors, rng = np.nan_to_num(errors), np.random.default_rng(0)
    errors = errors / (np.sqrt((errors**2).sum(axis=(1, 2)).min()) or 1)
    stretches = [
        part.reshape(len(errors), -1) for part in np.array_split(errors, _STRETCHES, axis=1)
    ]
    # A triangular root stands for all the rows of a stretch in any least-squares problem.
    roots = [np.linalg.qr(part.T, mode="r") for part in stretches if part.any()]
    anchor = np.eye(len(errors))[0]
    if len(roots) < 3:
        return anchor
    draws = rng.integers(len(roots), size=(_RESAMPLES, len(roots)))
    bagged = np.array([_convex_weights(np.vstack([roots[i] for i in draw])) for draw in draws])
    gains = [
        np.log(np.sum((root @ anchor) ** 2) + 1e-300)
        - np.log(np.sum((root @ unseen.mean(axis=0)) ** 2) + 1e-300)
        for i, root in enumerate(roots)
        if len(unseen := bagged[(draws != i).all(axis=1)])
    ]
    sureness = np.mean(gains) / (np.std(gains) / np.sqrt(len(gains)) + 1e-12)
    trust = np.interp(sureness, [0, 2.5], [0.25, 1])
    return trust * bagged.mean(axis=0) + (1 - trust) * anchor


def _convex_weights(errors: Array) -> Array:
    """The least-squares weights that are positive and add up to one."""
    # Some multiple of them solves this problem, so their sum can be set afterwards.
    table = np.vstack([errors, np.ones(errors.shape[1])])
    weights = nnls(table, np.eye(1, len(table), len(errors))[0], maxiter=1000)[0]
    return weights / weights.sum()
