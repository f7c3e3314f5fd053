"""What the members of the blend have in common, and the simplest of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from santafe.methods.auto.folds import Folds
from santafe.methods.core.iteration import iterate
from santafe.methods.core.parameters import Transform
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.linear.ar import choose_order, least_squares
from santafe.series import Array, lag_windows

# Members' forecasts are stacked in arrays that have one axis for these two.
MEAN = 0
VARIANCE = 1


class Model(Protocol):
    """What a member has fitted to one fold."""

    @property
    def lags(self) -> int: ...

    def paths(self, recent: Array, horizon: int) -> tuple[Array, Array]:
        """Each step's mixture of Gaussians: means and sds, shape (origins, paths, horizon)."""


class Scale(Preprocessing):
    """A transform and a standardisation, through which whole distributions can be taken back."""

    def __init__(self, transform: Transform, series: Array) -> None:
        super().__init__(transform)
        self.series = self.fit(series)

    def _shift(self, lowest: float, sd: float) -> float:
        """What is added before a log: enough to keep off zero, where logs blow up the noise."""
        return max(0.2 * sd - lowest, 0) if self.transform == "log" else 0.0

    def moments(self, means: Array, sds: Array) -> Array:
        """The mixture's mean and variance in the series' own units, by three-point quadrature."""
        nodes = np.array([-1, 0, 1]) * np.sqrt(3)
        weights = np.array([1, 4, 1]) / 6
        values = self.restore(means[..., None] + sds[..., None] * nodes)
        mean = (values @ weights).mean(axis=1)
        variance = ((values - mean[:, None, :, None]) ** 2 @ weights).mean(axis=1)
        return np.array([mean, variance])


@dataclass
class Member:
    """One kind of model in the blend, with the scale on which it works."""

    name: str
    scale: Scale
    models: Sequence[Model]  # One for each fold.

    def forecast(self, histories: Sequence[Array], horizon: int, fold: int = -1) -> Array:
        """Means and variances, shape (2, origins, horizon)."""
        model = self.models[fold]
        means, sds = model.paths(self.scale.recent(histories, model.lags), horizon)
        return self.scale.moments(means, sds)

    def backtest(self, folds: Folds) -> Array:
        """Forecasts from every fold's origins, each by the model that has not seen its block."""
        parts = [
            self.forecast(histories, folds.horizon, fold)
            for fold, histories in enumerate(folds.histories)
            if histories
        ]
        return np.concatenate(parts, axis=1)


@dataclass
class Linear:
    """An autoregression, with its coefficients oldest lag first and the sd of its shocks."""

    intercept: float
    coefficients: Array
    sd: float

    @property
    def lags(self) -> int:
        return len(self.coefficients)

    def paths(self, recent: Array, horizon: int) -> tuple[Array, Array]:
        means = iterate(
            lambda windows: self.intercept + windows @ self.coefficients, recent, horizon
        )
        # Each step's error adds up the responses to all the shocks before it.
        impulse = np.eye(self.lags)[-1:]
        response = np.append(1, iterate(lambda w: w @ self.coefficients, impulse, horizon - 1))
        sds = self.sd * np.sqrt(np.cumsum(response**2))
        return means[:, None], np.broadcast_to(sds, means[:, None].shape)


def level_member(scale: Scale, folds: Folds, wandering: bool) -> Member:
    """Where a forecast falls back to: the mean or, if the series wanders, its last value."""
    if wandering:
        walk = Linear(0, np.ones(1), float(np.nanstd(np.diff(scale.series))))
        return Member("last value", scale, [walk] * (len(folds) + 1))
    models = [
        Linear(float(np.nanmean(part)), np.zeros(1), float(np.nanstd(part)))
        for part in folds.masked(scale.series)
    ]
    return Member("mean", scale, models)


def linear_member(scale: Scale, folds: Folds, difference: bool, most: int) -> Member:
    """An autoregression of up to `most` lags. All folds share the order that AIC gives."""
    parts = [np.diff(part) if difference else part for part in folds.masked(scale.series)]
    order = choose_order(parts[-1], "aic", most)
    models = []
    for part in parts:
        windows, targets = lag_windows(part, order)
        intercept, coefficients = least_squares(windows, targets[:, 0])
        sd = np.std(targets[:, 0] - windows @ coefficients)
        if difference:  # The same model, written in levels.
            coefficients = np.convolve(np.append(coefficients, -1), [-1, 1])[:-1]
        models.append(Linear(float(intercept), coefficients, float(sd)))
    return Member(f"AR({order}){seen_as(scale.transform, difference)}", scale, models)


def seen_as(transform: Transform, difference: bool) -> str:
    """The end of a member's name, such as " on changes of logs". Plain values need none."""
    if transform == "none":
        return " on changes" if difference else ""
    values = "logs" if transform == "log" else "square roots"
    return f" on changes of {values}" if difference else f" on {values}"
