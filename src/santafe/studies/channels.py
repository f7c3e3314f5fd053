"""Patterns from several channels, for studies in which one channel helps to forecast another."""

import numpy as np

from santafe.methods.linear.ar import least_squares
from santafe.methods.networks.dense.training import Patterns
from santafe.series import Array, lag_windows


def channel_patterns(values: Array, lags: int, ahead: int = 1) -> Patterns:
    """Past values of every channel as inputs; the first channel, `ahead` steps on, as target."""
    windows, futures = lag_windows(values, lags, ahead)
    return Patterns(windows.reshape(len(windows), -1), futures[:, -1, :1])


def standardised(*parts: Patterns) -> list[Patterns]:
    """All parts, scaled by the means and standard deviations of the first."""
    return [
        Patterns(
            *(
                (a - first.mean(axis=0)) / first.std(axis=0)
                for a, first in zip(part, parts[0], strict=True)
            )
        )
        for part in parts
    ]


def linear_forecast(training: Patterns, held_out: Patterns, inputs: Array) -> Array:
    """A linear model needs no early stopping, so it learns from both parts."""
    intercept, coefficients = least_squares(*map(np.vstack, zip(training, held_out, strict=True)))
    return intercept + inputs @ coefficients
