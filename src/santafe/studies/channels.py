"""Patterns from several channels, for studies in which one channel helps to forecast another."""

from dataclasses import dataclass

import numpy as np

from santafe.methods.linear.ar import least_squares
from santafe.methods.networks.dense.trials import Patterns
from santafe.series import Array, lag_windows


@dataclass(frozen=True)
class Split:
    training: Patterns
    held_out: Patterns  # Stops a net's training early.
    test: Patterns


def channel_patterns(values: Array, lags: int, ahead: int = 1) -> Patterns:
    """Past values of every channel as inputs; the first channel, `ahead` steps on, as target."""
    windows, futures = lag_windows(values, lags, ahead)
    return Patterns(windows.reshape(len(windows), -1), futures[:, -1, :1])


def standardised(training: Patterns, held_out: Patterns, test: Patterns) -> Split:
    """All three parts, scaled by the means and standard deviations of the training part."""
    input_mean, input_sd = training.inputs.mean(axis=0), training.inputs.std(axis=0)
    target_mean, target_sd = training.targets.mean(axis=0), training.targets.std(axis=0)

    def scaled(part: Patterns) -> Patterns:
        inputs = (part.inputs - input_mean) / input_sd
        targets = (part.targets - target_mean) / target_sd
        return Patterns(inputs, targets)

    return Split(scaled(training), scaled(held_out), scaled(test))


def linear_forecast(split: Split) -> Array:
    """A linear model's forecasts of the test part.

    It learns from both other parts, since it needs no early stopping.
    """
    inputs = np.vstack([split.training.inputs, split.held_out.inputs])
    targets = np.vstack([split.training.targets, split.held_out.targets])
    intercept, coefficients = least_squares(inputs, targets)
    return intercept + split.test.inputs @ coefficients
