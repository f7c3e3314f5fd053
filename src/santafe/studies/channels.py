"""Patterns from several channels, for studies in which one channel helps to forecast another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from santafe.methods.linear.ar import least_squares
from santafe.methods.networks.dense.feedforward import FeedforwardNet
from santafe.methods.networks.dense.trials import Patterns
from santafe.series import Array, lag_windows


class Split(NamedTuple):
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
        return Patterns(inputs, (part.targets - target_mean) / target_sd)

    return Split(scaled(training), scaled(held_out), scaled(test))


def linear_forecast(split: Split) -> Array:
    """Of the test part. A linear model needs no early stopping, so it learns both other parts."""
    inputs = np.vstack([split.training.inputs, split.held_out.inputs])
    targets = np.vstack([split.training.targets, split.held_out.targets])
    intercept, coefficients = least_squares(inputs, targets)
    return intercept + split.test.inputs @ coefficients


def net_forecasts(nets: Sequence[FeedforwardNet], splits: Sequence[Split]) -> list[Array]:
    """Train each net on its split, and forecast that split's test part."""
    FeedforwardNet.train_on(nets, [(split.training, split.held_out) for split in splits])
    return [net.predict_windows(s.test.inputs) for net, s in zip(nets, splits, strict=True)]
