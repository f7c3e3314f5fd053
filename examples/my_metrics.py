"""Two metrics for a config's `metrics`: one of the mean, and one of the distribution."""

import numpy as np

import santafe


def worst_error(truth, mean):
    """The largest absolute error of a forecast."""
    return np.abs(truth - mean).max(axis=1)


class Width(santafe.Metric):
    """The mean width of the 80% interval."""

    def loss(self, truth, forecast, training):
        return (forecast.quantiles(0.9) - forecast.quantiles(0.1)).mean(axis=1)
