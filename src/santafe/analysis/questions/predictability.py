"""How far ahead can it be known, and how large is the noise?"""

from typing import NamedTuple

import numpy as np

from santafe.analysis.questions.estimate import Estimate, root_mean_square, scaled, with_resamples
from santafe.analysis.questions.models import Models
from santafe.evaluation.significance import bootstrap_weights
from santafe.series import Array, futures_from, spread_evenly

_CLOSE = 0.5  # Standard deviations, as in the boards' valid prediction time.
_OVER_CONSTANT = 0.95  # A model with more of its error stays close by luck alone.
_ORIGINS = 200
_MOST_DELAYS = 500
_FEWEST_FORECASTS = 10  # That are still close and have a true value, for a step to count.


class Horizon(NamedTuple):
    steps: Array
    share_close: Array  # Of the forecasts, those that have stayed close up to each step.
    estimate: Estimate | None  # When it falls to a half. None if the held-out values end first.


def horizon_of(models: Models) -> Horizon:
    """From the best model's forecasts of the held-out values. A gap ends one without a verdict."""
    states, model = models.imputed(), models.best
    origins = spread_evenly(models.held_out, _ORIGINS)
    truth = futures_from(states.values, origins, _MOST_DELAYS * states.stride)[:, :: states.stride]
    state, is_close = states.before(origins, model.lags), np.ones(len(origins), bool)
    tried: list[Array] = []
    failed: list[Array] = []
    for actual in truth.T:
        is_close &= ~np.isnan(actual)
        if tried and is_close.sum() < _FEWEST_FORECASTS:
            break
        forecast = model(state).clip(-1e3, 1e3)
        tried.append(is_close.copy())
        failed.append(is_close & (np.abs(forecast - actual) > _CLOSE))
        is_close &= ~failed[-1]
        state = np.column_stack([forecast, state[:, :-1]])

    def share_close(weights: Array) -> Array:
        """Kaplan and Meier's estimate, from step 0."""
        hazard = np.dot(failed, weights) / np.maximum(np.dot(tried, weights), 1e-12)
        return np.append(1, np.cumprod(1 - hazard))

    def half_life(shares: Array) -> float:
        return float(np.interp(-0.5, -shares, steps))

    steps, shares = states.delay * np.arange(len(tried) + 1), share_close(np.ones(len(origins)))
    if not np.std(models.errors(model)) < _OVER_CONSTANT * models.spread:
        return Horizon(steps, shares, Estimate(0, 0, states.delay))
    if shares[-1] > 0.5:
        return Horizon(steps, shares, None)
    overlap = int(half_life(shares) / states.spacing * len(origins) / len(models.held_out)) + 1
    resampled = [half_life(share_close(row)) for row in bootstrap_weights(len(origins), overlap)]
    estimate = with_resamples(half_life(shares), np.array(resampled), len(origins), overlap)
    return Horizon(steps, shares, estimate)


def measurement_noise(models: Models) -> Estimate:
    """In standard deviations, if the best net knows the dynamics. It includes the net's own error.

    A forecast errs by the noise in its target, and by that in the state times the net's slopes.
    """
    net, states = models.nets[0], models.states
    slopes = net.slopes(states.before(models.held_out, net.lags))
    errors = np.abs(models.errors(net)) / np.sqrt(1 + np.vecdot(slopes, slopes))
    usual = errors[errors <= 6 * np.median(errors)]  # The others are where the net is wrong.
    return scaled(root_mean_square(usual), np.sqrt(states.delay))  # A delay's mean has less noise.
