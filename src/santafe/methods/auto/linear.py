"""The linear members: autoregressions, the mean and the last value."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Member, Paths, Scale, seen_as
from santafe.methods.core.iteration import iterate
from santafe.methods.linear.ar import choose_order
from santafe.series import Array, lag_windows, window_ends

_RIDGE = 1e-12  # For each example. It decides only what the examples leave open.


@dataclass
class Autoregression:
    """For each fold: an intercept, the coefficients, oldest lag first, and the sd of the shocks."""

    intercepts: Array
    coefficients: Array
    sds: Array

    @classmethod
    def fit(cls, series: Array, folds: Folds, difference: bool, most: int) -> "Autoregression":
        """By least squares, with the order up to `most` that AIC gives on all the values."""
        values = np.diff(series, prepend=np.nan) if difference else series
        order = choose_order(values, "aic", most)
        windows, _ = lag_windows(values, order + 1, 0)
        table = np.column_stack([np.ones(len(windows)), windows])
        products = table.T @ table
        solutions, sds = [], []
        for out in folds.held_out(window_ends(values, order + 1)):
            # With too few examples left, a fold would only show that it cannot be fitted.
            out &= (~out).sum() > 2 * order
            kept = products - table[out].T @ table[out]
            gram = kept[:-1, :-1] + _RIDGE * len(table) * np.eye(order + 1)
            solutions.append(np.linalg.solve(gram, kept[:-1, -1]))
            sds.append((table @ np.append(solutions[-1], -1))[~out].std())
        intercepts, coefficients = np.array(solutions)[:, 0], np.array(solutions)[:, 1:]
        if difference:  # The same model, written in levels.
            coefficients = -np.diff(coefficients, prepend=0, append=-1)
        return cls(intercepts, coefficients, np.array(sds))

    @property
    def lags(self) -> int:
        return self.coefficients.shape[1]

    def continued(self, recent: Array, horizon: int, folds: Array) -> Paths:
        intercepts, coefficients = self.intercepts[folds], self.coefficients[folds]
        means = iterate(lambda last: intercepts + np.vecdot(last, coefficients), recent, horizon)
        # Each step's error adds up the responses to all the shocks before it.
        impulses = np.zeros_like(self.coefficients)
        impulses[:, -1] = 1
        later = iterate(lambda last: np.vecdot(last, self.coefficients), impulses, horizon - 1)
        responses = np.hstack([impulses[:, -1:], later])
        sds = self.sds[:, None] * np.sqrt(np.cumsum(responses**2, axis=1))
        return Paths(means[:, None], sds[folds, None])


@dataclass
class Linear:
    scale: Scale
    regression: Autoregression

    @property
    def lags(self) -> int:
        return self.regression.lags

    def paths(self, histories: Sequence[Array], horizon: int, folds: Array) -> Paths:
        return self.regression.continued(self.scale.recent(histories, self.lags), horizon, folds)


def linear_member(scale: Scale, folds: Folds, difference: bool, most: int) -> Member:
    regression = Autoregression.fit(scale.series, folds, difference, most)
    order = regression.lags - 1 if difference else regression.lags
    name = f"AR({order}){seen_as(scale.transform, difference)}"
    return Member(name, scale, Linear(scale, regression))


def level_member(scale: Scale, folds: Folds, drifting: bool) -> Member:
    """Where a forecast falls back to: the mean or, if the series drifts, its last value."""
    ones = np.ones(len(folds) + 1)
    if drifting:
        step = np.sqrt(np.nanmean(np.diff(scale.series) ** 2))
        walk = Autoregression(0 * ones, ones[:, None], step * ones)
        return Member("last value", scale, Linear(scale, walk))
    means = np.nanmean(folds.masked(scale.series), axis=1)
    noise = Autoregression(means, 0 * ones[:, None], np.nanstd(scale.series) * ones)
    return Member("mean", scale, Linear(scale, noise))
