"""One method within an ensemble: fitted as it would be alone, and backtested with the others."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from santafe.distributions.interface import Distribution
from santafe.distributions.mixture import Mixture
from santafe.distributions.pooling import as_mixture, pooled
from santafe.errors import InputError
from santafe.model.hooks import Model
from santafe.model.records import Diverged, Training
from santafe.model.variants import seeded, traits_of
from santafe.protocol.backtest import rms_by_step
from santafe.protocol.cross_validation import CrossValidation, Folds
from santafe.protocol.fitted import Fitted, Selector
from santafe.protocol.imputation import since_last_break
from santafe.protocol.transforms import Inputs
from santafe.series import Array, known_lengths, unbroken_length

_FAR = 2e6  # In standard deviations of the training part: beyond what the guard ever allows.


class Opinion(NamedTuple):
    """A member's forecast. It is not sound where it has diverged, or its window is padded."""

    distribution: Distribution
    is_sound: Array  # Shape (origins, steps).


class Backtest(NamedTuple):
    """Arrays that end in the axes (origins, steps), with NaN where there was no forecast."""

    misses: Array
    variances: Array  # What was expected of the squared misses.


@dataclass
class Member:
    name: str
    method: Model
    fits: list[Fitted]  # One for each seed.

    @classmethod
    def fit(
        cls, name: str, method: Model, seeds: Sequence[int], training: Training, origins: Array
    ) -> Self:
        if not traits_of(method).takes_inputs:
            training = replace(training, inputs=None)
        copies = seeded(method, seeds)
        return cls(name, copies[0], Fitted.together(copies, training, origins))

    def describe(self) -> str:
        chosen = self.method.describe() if len(self.fits) == 1 else f"{len(self.fits)} seeds"
        return f"{self.name} ({chosen})" if chosen else self.name

    def opinion(self, histories: Sequence[Array], horizon: int, inputs: Inputs) -> Opinion:
        """All its seeds have an equal say."""
        if self.fits[0].training.inputs is None:
            inputs = None
        opinions = [_opinion_of(fit, histories, horizon, inputs) for fit in self.fits]
        sound = np.array([opinion.is_sound for opinion in opinions])
        distributions = [opinion.distribution for opinion in opinions]
        if len(distributions) > 1:
            distributions = [pooled(distributions, among_the_sound(np.ones(1), sound))]
        return Opinion(distributions[0], sound.any(axis=0) & self._can_read(histories)[:, None])

    def backtest(self, origins: Array, horizon: int) -> Backtest:
        """Of the first seed, in the folds."""
        misses, variances = both = np.full((2, len(origins), horizon), np.nan)
        try:
            errors = self._cross_validation(origins).errors(horizon)
        except InputError:  # Three quarters of the values are too few for it.
            return Backtest(misses, variances)
        rows = np.searchsorted(origins, errors.times[:, 0])
        misses[rows], variances[rows] = errors.misses, errors.predicted_variances
        if not np.nansum(variances):
            variances[rows] = rms_by_step(errors.misses) ** 2
        known = unbroken_length(self.fits[0].training.values)[origins - 1]
        both[:, known < self.method.min_history] = np.nan
        return Backtest(misses, variances)

    def _cross_validation(self, origins: Array) -> CrossValidation:
        fit = self.fits[0]
        folds, validation = Folds(fit.training), fit.intervals.cross_validation
        if validation is None:
            return CrossValidation.of(fit.transformed, folds, folds.by_block(origins))
        is_tuned = isinstance(self.method, Selector)  # Its search had origins of its own.
        return validation.at(folds.by_block(origins)) if is_tuned else validation

    def _can_read(self, histories: Sequence[Array]) -> Array:
        needed = self.method.min_history
        enough = known_lengths(histories, needed) >= needed
        for row in np.flatnonzero(~enough).tolist():
            enough[row] = len(since_last_break(histories[row], needed)) >= needed
        return enough


def among_the_sound(weights: Array, is_sound: Array) -> Array:
    """Weights that add up to one on the first axis. The unsound count only if all are."""
    weights = (weights + 1e-12) * (is_sound | ~is_sound.any(axis=0))
    return weights / weights.sum(axis=0)


def _opinion_of(fit: Fitted, histories: Sequence[Array], horizon: int, inputs: Inputs) -> Opinion:
    """A forecast that has diverged stays so. If all have, the ensemble's own guard then sees it."""
    replaced = np.ones((len(histories), horizon), bool)
    with suppress(Diverged):
        prediction = fit.predict(histories, horizon, inputs)
        if not (replaced := prediction.replaced).any():
            return Opinion(prediction.distribution, ~replaced)
    weights, means, sds = as_mixture(fit.predict(histories, horizon, inputs, False).distribution)
    last, far = np.reshape([past[-1] for past in histories], (-1, 1, 1)), _FAR * fit.guard.size
    last = np.where(np.isnan(last), fit.guard.high, last)
    moves, sds = np.nan_to_num([means - last, sds], nan=far)
    # Finite, so that a weight of zero takes it out.
    finite = np.where(
        replaced[..., None], [last + moves.clip(-far, far), sds.clip(max=far)], [means, sds]
    )
    return Opinion(Mixture(np.nan_to_num(weights, nan=1 / weights.shape[-1]), *finite), ~replaced)
