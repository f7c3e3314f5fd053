"""The seasonal and trend members. They estimate all that they can from each history itself."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from santafe.methods.auto import seasons
from santafe.methods.auto.linear import Autoregression
from santafe.methods.auto.members import Member, Paths, Scale, seen_as
from santafe.methods.auto.survey import Survey
from santafe.series import Array

_WINDOW = 200  # Of the values that are smoothed.
_ALPHAS = (0.03, 0.12, 0.3, 0.5, 0.75, 1.0)


class _Smoothers(NamedTuple):
    """Holt's method, with each field an array over the candidates."""

    kind: Array  # Candidates of one kind are averaged by their likelihood, and give one path.
    alpha: Array  # The share of an error that goes to the level.
    beta: Array  # The share of that which goes to the slope.
    damping: Array
    drift: Array  # The share of the least-squares slope that is added at every step.


_THETA = [(0, alpha, 0, 0, 0.5) for alpha in _ALPHAS]
_DRIFT = [(1, alpha, 0, 0, 1) for alpha in _ALPHAS]
_DAMPED = [
    (2, *constants, 0) for constants in itertools.product(_ALPHAS, (0.04, 0.25), (0.8, 0.9, 0.98))
]
_SMOOTHERS = _Smoothers(*np.array(_THETA + _DRIFT + _DAMPED).T)


class _Adjusted(NamedTuple):
    """Histories without their seasons, and the seasons' part of each step ahead."""

    recent: Array  # Shape (origins, values). NaN where there is none.
    ahead: Array


@dataclass
class Smoothing:
    """Three paths on top of the seasons: the Theta method, a steady drift, and a damped trend."""

    scale: Scale
    periods: list[int]

    @property
    def lags(self) -> int:
        return 1

    def paths(self, histories: Sequence[Array], horizon: int, folds: Array) -> Paths:
        count = min(_WINDOW, max(len(history) for history in histories))
        recent, ahead = _adjusted(self.scale, histories, self.periods, count, horizon)
        means, sds = smoothed(recent, horizon)
        return Paths(means + ahead[:, None], sds)


@dataclass
class SeasonalLinear:
    """An autoregression on top of the seasons."""

    scale: Scale
    periods: list[int]
    regression: Autoregression

    @property
    def lags(self) -> int:
        return self.regression.lags

    def paths(self, histories: Sequence[Array], horizon: int, folds: Array) -> Paths:
        recent, ahead = _adjusted(self.scale, histories, self.periods, self.lags, horizon)
        means, sds = self.regression.continued(np.nan_to_num(recent), horizon, folds)
        return Paths(means + ahead[:, None], sds)


def smoothing_member(scale: Scale, periods: list[int]) -> Member:
    return Member(f"smoothing{with_seasons(periods)}", scale, Smoothing(scale, periods))


def seasonal_linear_member(scale: Scale, survey: Survey) -> Member:
    periods, difference = survey.periods, survey.trending
    tail = scale(survey.unbroken)
    adjusted = np.full(len(survey.series), np.nan)
    adjusted[-len(tail) :] = tail - seasons.seasonal_part(tail, periods, 0)
    regression = Autoregression.fit(adjusted, survey.folds, difference, survey.most_lags)
    order = regression.lags - 1 if difference else regression.lags
    name = f"AR({order}){seen_as(scale.transform, difference)}{with_seasons(periods)}"
    return Member(name, scale, SeasonalLinear(scale, periods, regression))


def with_seasons(periods: Sequence[int]) -> str:
    if not periods:
        return ""
    noun = "a season" if len(periods) == 1 else "seasons"
    return f" with {noun} of {' and '.join(map(str, periods))}"


def smoothed(recent: Array, horizon: int) -> Paths:
    """Run every smoother along rows of shape (origins, values), and continue the three kinds."""
    kind, alpha, beta, damping, share_of_slope = _SMOOTHERS
    counts = (~np.isnan(recent)).sum(axis=1, keepdims=True)
    drift = share_of_slope * _slopes(recent)
    level, slope, squares = _filtered(recent, drift)

    steps = np.arange(1, horizon + 1)
    damped = np.cumsum(damping[:, None] ** steps, axis=1)
    # How much of one error is still felt at each later step, and of the error in a fitted slope.
    felt = alpha[:, None] * (1 + beta[:, None] * damped[:, :-1])
    growth = 1 + np.pad(np.cumsum(felt**2, axis=1), [(0, 0), (1, 0)])
    slope_doubt = (alpha[:, None] * steps) ** 2

    errors = np.maximum(counts - 2, 1)
    variance = np.where(counts > 3, squares / errors, 1) + 1e-300  # Else the series' own.
    means, sds = [], []
    for alike in (kind == number for number in np.unique(kind)):
        least = variance[:, alike].min(axis=1, keepdims=True)
        weights = (least / variance[:, alike]) ** (errors / 2)
        weights /= weights.sum(axis=1, keepdims=True)
        start = np.vecdot(weights, level[:, alike])[:, None]
        rise = np.vecdot(weights, drift[:, alike])[:, None] * steps
        means.append(start + rise + (weights * slope[:, alike]) @ damped[alike])
        shocks = weights * variance[:, alike]
        sds.append(np.sqrt(shocks @ growth[alike] + shocks @ slope_doubt[alike] / counts))
    return Paths(np.stack(means, axis=1), np.stack(sds, axis=1))


def _filtered(recent: Array, drift: Array) -> tuple[Array, Array, Array]:
    """The last level and slope, and the sum of squared errors: shape (origins, smoothers)."""
    _, alpha, beta, damping, _ = _SMOOTHERS
    known = ~np.isnan(recent)
    seen = known.cumsum(axis=1) * known
    # By the count of values seen. At first the gains are those of a least-squares fit to them all,
    # so no starting values need to be guessed. A missing value counts 0, and has no gain.
    count = np.arange(1, seen.max() + 1)[:, None]
    of_line = 2 * (2 * count - 1) / (count * (count + 1))
    level_gains = np.maximum(alpha, np.where(damping > 0, of_line, 1 / count))
    slope_gains = np.maximum(alpha * beta, 6 / ((count + 2) * (count + 3))) * (count > 1)
    level_gains, slope_gains = np.pad([level_gains, slope_gains], [(0, 0), (1, 0), (0, 0)])

    level, slope, squares = np.zeros((3, *drift.shape))
    for values, number in zip(np.nan_to_num(recent).T, seen.T, strict=True):
        slope *= damping
        level += slope + drift
        error = values[:, None] - level
        level += level_gains[number] * error
        slope += slope_gains[number] * error
        squares += error**2 * (number > 2)[:, None]
    return level, slope, squares


def _slopes(recent: Array) -> Array:
    """Of each row's least-squares line, shape (origins, 1)."""
    times = np.where(np.isnan(recent), np.nan, np.arange(recent.shape[1]))
    times -= np.nanmean(times, axis=1, keepdims=True)
    spread = np.nansum(times**2, axis=1, keepdims=True)
    return np.nansum(times * recent, axis=1, keepdims=True) / np.maximum(spread, 0.5)


def _adjusted(
    scale: Scale, histories: Sequence[Array], periods: list[int], count: int, horizon: int
) -> _Adjusted:
    recent = np.full((len(histories), count), np.nan)
    ahead = np.empty((len(histories), horizon))
    for row, history in enumerate(histories):
        values = scale(seasons.in_phase(history[-max(count, seasons.reach(periods)) :]))
        season = seasons.seasonal_part(values, periods, horizon)
        tail = (values - season[:-horizon])[-count:]
        recent[row, -len(tail) :] = tail
        ahead[row] = season[-horizon:]
    return _Adjusted(recent, ahead)
