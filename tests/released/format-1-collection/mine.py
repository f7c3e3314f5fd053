from dataclasses import dataclass

import numpy as np

import santafe


@dataclass
class Shrunk(santafe.Forecaster):
    """An AR(1) model, learned from all but the last `holdout` of the values."""

    holdout: float = 0.2
    context = 1

    def learn(self, training):
        values = training.values[: round(len(training.values) * (1 - self.holdout))]
        self.slope_ = np.nansum(values[1:] * values[:-1]) / np.nansum(values**2)

    def extend(self, past, horizon):
        return past.recent[:, -1:] * self.slope_ ** np.arange(1, horizon + 1)


class Recent:
    """The mean of the last few values."""

    def __init__(self, window=4):
        self.window = window

    def fit(self, series):
        return self

    def predict(self, histories, horizon):
        return np.array([[history[-self.window :].mean()] * horizon for history in histories])
