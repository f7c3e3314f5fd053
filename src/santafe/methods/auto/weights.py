"""Weights for the families, learned from their backtests for bands of steps."""

from itertools import pairwise

import numpy as np
from scipy.optimize import nnls

from santafe.series import Array, one_if_constant

_STRETCHES = 15  # Of the backtests' origins, which are resampled as wholes.
_RESAMPLES = 20
_ANCHOR_WORTH = 40  # In origins, against a small gain.
_DECISIVE = 5  # A gain in the log of the squared error, times the origins.


def bands(steps: int) -> list[slice]:
    """Step 1, steps 2-3, 4-7, and so on. A short last band joins the one before."""
    edges = [2**k - 1 for k in range(steps.bit_length()) if 1.4 * (2**k - 1) < steps]
    return [slice(start, stop) for start, stop in pairwise([*edges, steps])]


def blend_weights(errors: Array, anchor: Array) -> Array:
    """Weights of shape (steps, families), from errors of shape (families, origins, steps)."""
    weights = np.empty((errors.shape[-1], len(errors)))
    for band in bands(len(weights)):
        weights[band] = _weights(errors[..., band], anchor)
    return weights


def _weights(errors: Array, anchor: Array) -> Array:
    """They move away from the anchor's as far as held-out stretches show a gain."""
    families, origins, _ = errors.shape
    errors = np.nan_to_num(errors)
    smallest = np.sqrt((errors**2).sum(axis=(1, 2)).min())
    errors = errors / one_if_constant(smallest)
    stretches = [part.reshape(families, -1) for part in np.array_split(errors, _STRETCHES, axis=1)]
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
    # In a short series, only a large gain is more than luck.
    evidence = origins * max(np.mean(gains), 0)
    trust *= origins / (origins + _ANCHOR_WORTH * np.exp(-evidence / _DECISIVE))
    return trust * bagged.mean(axis=0) + (1 - trust) * anchor


def _log_squares(errors: Array) -> float:
    return np.log(np.sum(errors**2) + 1e-300)


def _convex_weights(errors: Array) -> Array:
    """The least-squares weights that are positive and add up to one."""
    # Ask for no errors and a sum of one. The solution is a multiple of the weights that are wanted.
    table = np.vstack([errors, np.ones(errors.shape[1])])
    wanted = np.append(np.zeros(len(errors)), 1)
    weights, _ = nnls(table, wanted, maxiter=1000)
    return weights / weights.sum()
