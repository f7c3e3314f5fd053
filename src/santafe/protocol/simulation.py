"""Two ways to draw what may follow a history."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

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


class Feeding(NamedTuple):
    """How a model goes on from its own output."""

    on: Literal["means", "medians", "draws"]
    block: int | None  # The steps that it forecasts at a time. None if it iterates by itself.

    def __str__(self) -> str:
        in_blocks = f", block by block, {self.block} steps at a time"
        return f"its {self.on}{'' if self.block in (None, 1) else in_blocks}"


def feeding_of(fitted: Fitted, history: Array) -> Feeding:
    """A direct model goes on block by block, each as long as the horizon that it was fitted for.

    Its steps' distributions do not say how they go together, so only whole paths can be drawn.
    """
    traits, horizon = traits_of(fitted.transformed.model), fitted.training.horizon
    with np.errstate(all="ignore"):
        predicted = fitted.transformed.predict([history], 1)
    if not isinstance(predicted, Distribution):
        iterates = traits.strategy == "iterated" and not traits.needs_horizon
        return Feeding("means", None if iterates else horizon)
    if traits.strategy != "direct" or horizon == 1:
        return Feeding("draws", 1)
    is_paths = isinstance(getattr(predicted, "unfloored", predicted), Samples)
    return Feeding("draws" if is_paths else "medians", horizon)


def free_runs(
    fitted: Fitted, histories: Sequence[Array], steps: int, rng: np.random.Generator
) -> tuple[Array, Feeding]:
    """A model fed on its own output, unguarded: shape (histories, steps), and how it was fed.

    Once a run has exploded, the rest of it is NaN.
    """
    require(fitted.training.inputs is None, "A free run has no inputs to go on. Fit without them.")
    histories, *_ = fitted.cleaned(histories, fitted.training.horizon, None, guard=False)
    feeding = feeding_of(fitted, histories[0])
    block = feeding.block or steps
    # Side by side, so that they all end at the same place.
    start = max(map(len, histories))
    paths = np.full((len(histories), start + steps), np.nan)
    for path, history in zip(paths, histories, strict=True):
        path[start - len(history) : start] = history
    alive = np.arange(len(histories))
    for now in range(start, start + steps, block):
        known = [paths[row, start - len(histories[row]) : now] for row in alive]
        with np.errstate(all="ignore"):
            values = _fed_back(fitted.transformed.predict(known, block), feeding, rng)
            within = np.abs(values - paths[alive, start - 1, None]) < _EXPLODED * fitted.guard.size
        sound = np.logical_and.accumulate(within, axis=1)
        paths[alive, now : now + block] = np.where(sound, values, np.nan)[:, : start + steps - now]
        if not (alive := alive[sound[:, -1]]).size:
            break
    return paths[:, start:], feeding


def _fed_back(predicted: Array | Distribution, feeding: Feeding, rng: np.random.Generator) -> Array:
    if not isinstance(predicted, Distribution):
        return predicted
    if feeding.on == "medians":
        return predicted.quantiles(0.5)
    return _draws(predicted, rng.uniform(size=(len(predicted.mean), 1)))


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
        origins, count, _ = distribution.paths.shape
        picked = (levels[:, 0] * count).astype(int).clip(max=count - 1)
        return distribution.paths[np.arange(origins), picked]
    return distribution.inverse_cdf(levels)
