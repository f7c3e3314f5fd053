"""Two ways to draw what may follow a history."""

import numpy as np
from scipy.special import ndtr

from santafe.distributions.floored import Floored
from santafe.distributions.interface import Distribution
from santafe.distributions.samples import Samples
from santafe.errors import require
from santafe.model.variants import traits_of
from santafe.protocol.fitted import Fitted
from santafe.series import Array

_EXPLODED = 1e25  # In standard deviations. Much further out, models' own arithmetic overflows.


def free_run(fitted: Fitted, history: Array, steps: int, rng: np.random.Generator) -> Array:
    """A model fed on its own output, unguarded. Once it has exploded, the rest is NaN.

    A model with a distribution feeds on one draw at a time. Any other feeds on its means: an
    iterated one does so by itself, and the rest go on by the horizon that they were fitted for.
    """
    require(fitted.training.inputs is None, "A free run has no inputs to go on. Fit without them.")
    transformed, block = fitted.transformed, fitted.training.horizon
    (history,), *_ = fitted.cleaned([history], block, None, guard=False)
    traits = traits_of(transformed.model)
    path = np.concatenate([history, np.full(steps, np.nan)])
    with np.errstate(all="ignore"):
        if isinstance(transformed.predict([history], 1), Distribution):
            block = 1
        elif traits.strategy == "iterated" and not traits.needs_horizon:
            block = steps
        for now in range(len(history), len(path), block):
            predicted = transformed.predict([path[:now]], block)
            if isinstance(predicted, Distribution):
                predicted = _draws(predicted, rng.uniform(size=(1, 1)))
            within = np.abs(predicted[0] - history[-1]) < _EXPLODED * fitted.guard.size
            sound = predicted[0, np.logical_and.accumulate(within)][: len(path) - now]
            path[now : now + len(sound)] = sound
            if not within.all():
                break
    return path[len(history) :]


def sampled_paths(
    fitted: Fitted, distribution: Distribution, paths: int, rng: np.random.Generator
) -> Array:
    """Shape (paths, steps), from the distribution of one origin.

    A Gaussian copula makes the steps go together as the model's errors in the training part do.
    A step without any errors is drawn independently.
    """
    errors = np.nan_to_num(fitted.intervals.errors(distribution.mean.shape[1]))
    lengths = np.linalg.norm(errors, axis=0)
    # A random sum of the error paths is a Gaussian path with their correlations.
    sums = rng.standard_normal((paths, len(errors))) @ errors
    normal = np.divide(sums, lengths, out=rng.standard_normal(sums.shape), where=lengths > 0)
    return _draws(distribution, ndtr(normal.clip(-8, 8)))  # Beyond, a level rounds to 0 or 1.


def _draws(distribution: Distribution, levels: Array) -> Array:
    """A path for each row of uniform levels. Of `Samples`, the first level picks a whole path."""
    if isinstance(distribution, Floored):
        return np.maximum(_draws(distribution.unfloored, levels), distribution.floor)
    if isinstance(distribution, Samples):
        (paths,) = distribution.paths
        return paths[(levels[:, 0] * len(paths)).astype(int).clip(max=len(paths) - 1)]
    return distribution.inverse_cdf(levels)
