"""How wide a model's prediction intervals must be, from its errors on values it has not learned."""

from dataclasses import dataclass, field

import numpy as np

from santafe.distributions.interface import Distribution
from santafe.distributions.operations import stands_as_given
from santafe.errors import InputError
from santafe.model.records import Training
from santafe.model.variants import traits_of
from santafe.protocol.backtest import backtest_origins, rms_by_step, split_point
from santafe.protocol.cross_validation import CrossValidation, Folds
from santafe.protocol.transforms import Transformed
from santafe.series import Array, futures_from, histories_before, inputs_before

_CROSS_VALIDATED_ORIGINS = 400
_BACKTESTED_ORIGINS = 250


def cross_validation_for(
    transformed: Transformed, training: Training, origins: Array | None = None
) -> CrossValidation | None:
    """None if the model has a distribution of its own, or keeps a hold-out."""
    model, traits = transformed.model, traits_of(transformed.model)
    if traits.own_error_bars or traits.holdout is not None:
        return None
    folds = Folds(training)
    if origins is None:
        by_block = folds.origins(model.context, _CROSS_VALIDATED_ORIGINS)
    else:
        by_block = folds.by_block(origins)
    return CrossValidation.of(transformed, folds, by_block)


@dataclass
class Intervals:
    transformed: Transformed
    training: Training
    cross_validation: CrossValidation | None
    _rms_by_horizon: dict[int, Array] = field(default_factory=dict, repr=False)

    def sd(self, predicted: Array | Distribution, replaced: Array) -> Array:
        """Each step's sd. Where the guard has `replaced` a step, the model's own counts no more."""
        horizon = replaced.shape[1]
        if not isinstance(predicted, Distribution):
            if horizon not in self._rms_by_horizon:  # A free run asks at each of its steps.
                self._rms_by_horizon[horizon] = self._rms_errors(horizon)
            return self._rms_by_horizon[horizon]
        lacking = 0.0 if stands_as_given(predicted) else self._lacking_sd(horizon)
        return np.hypot(np.where(replaced, 0, predicted.sd), lacking)

    def _rms_errors(self, horizon: int) -> Array:
        """For a model that predicts only means: its RMS error at each step."""
        series, holdout = self.training.values, traits_of(self.transformed.model).holdout
        if self.cross_validation:
            sd = rms_by_step(self.errors(horizon))
        elif holdout is not None:
            split = split_point(series, holdout)
            # Take the worse: a short hold-out can miss the hard stretches, and the rest flatters.
            parts = self.backtest(0, split, horizon), self.backtest(split, len(series), horizon)
            sd = np.fmax(*map(rms_by_step, parts))
        else:
            raise InputError(
                "A method with own_error_bars must return a Forecast, a Mixture, Quantiles or "
                "Samples from extend."
            )
        # At steps that no backtest reached, claim no more than the series' spread.
        return np.where(np.isnan(sd), np.nanmax([*sd, np.nanstd(series)]), sd)

    def _lacking_sd(self, horizon: int) -> Array | float:
        """For a model that predicts its sd: what that lacked at each step of a cross-validation."""
        if not self.cross_validation:
            return 0.0
        misses, variances, *_ = self.cross_validation.errors(horizon)
        return np.sqrt(np.fmax(rms_by_step(misses) ** 2 - rms_by_step(np.sqrt(variances)) ** 2, 0))

    def errors(self, horizon: int) -> Array:
        """Shape (origins, horizon). Cross-validated if possible: a model may memorise its data."""
        if self.cross_validation:
            return self.cross_validation.errors(horizon).misses
        return self.backtest(0, len(self.training.values), horizon)

    def backtest(self, start: int, stop: int, horizon: int) -> Array:
        """The errors of the model itself, from origins in `[start, stop)` of its training part.

        They are capped at ten times the series' range, so that one divergence stays finite.
        """
        series, context = self.training.values, self.transformed.model.context
        origins = backtest_origins(series, start, stop, context, _BACKTESTED_ORIGINS)
        truth = futures_from(series, origins, horizon)
        if not len(origins):
            return truth
        cap = 10 * (np.nanmax(series) - np.nanmin(series))
        histories = histories_before(series, origins)
        inputs = inputs_before(self.training.inputs, origins, histories)
        with np.errstate(all="ignore"):
            errors = np.nan_to_num(
                truth - self.transformed.means(histories, horizon, inputs), nan=cap
            )
        return np.where(np.isnan(truth), np.nan, errors.clip(-cap, cap))
