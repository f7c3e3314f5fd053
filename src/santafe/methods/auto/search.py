"""Choosing the kernel members' settings, one coordinate at a time, by iterated backtests."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from scipy.linalg import LinAlgError

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.kernel import KernelProblem, Setting, Size
from santafe.methods.auto.members import MEAN, Member, Scale, seen_as
from santafe.methods.core.iteration import iterate
from santafe.methods.core.parameters import Transform
from santafe.series import Array

_MARGIN = 0.01  # The best of many settings wins by about this much through luck alone.
_RIDGES = 10.0 ** np.arange(-12, 2)
_FIRST_RIDGE = 8  # An index into those.
_STEPS = 20
_ORIGINS = 250
_SWEEPS = 2
_SEARCH_SIZE = Size(centres=250, examples=3000)
_FINAL_SIZE = Size(centres=700, examples=12_000)


@dataclass(frozen=True)
class Choices:
    """The values that each field of a `Setting` may take, in the order that they are searched."""

    transform: Sequence[Transform]
    lags: Sequence[int]
    width: Sequence[float]
    taper: Sequence[float]
    upsample: Sequence[int]
    difference: Sequence[bool]


@dataclass(frozen=True, order=True)
class Outcome:
    """How a setting did in the backtests, with its best ridge."""

    error: float
    ridge_index: int


class KernelSearch:
    """Tries settings on small kernels, and remembers how each did."""

    def __init__(self, scales: Mapping[Transform, Scale], series: Array, horizon: int) -> None:
        self.scales = scales
        self.folds = Folds(series, min(horizon, _STEPS), _ORIGINS)
        self.variance = float(np.nanvar(series))
        self.tried: dict[Setting, Outcome] = {}

    def run(self, choices: Choices) -> list[Setting]:
        """The best setting found for each number of lags, the best of all first.

        Members that differ in their window err differently, which is what a blend needs.
        """
        best = Setting(difference=choices.difference[0])
        self._try(best, _FIRST_RIDGE)
        for _ in range(_SWEEPS):
            for name, values in asdict(choices).items():
                best = self._walk(best, name, values, direction=1)
                best = self._walk(best, name, values, direction=-1)

        best_by_lags: dict[int, Setting] = {}
        for setting in sorted(self.tried, key=lambda setting: self.tried[setting]):
            best_by_lags.setdefault(setting.lags, setting)
        return list(best_by_lags.values())

    def beats(self, setting: Setting, rival: Member) -> bool:
        """Whether a setting that was tried does better than a member, by more than luck."""
        squares = (rival.backtest(self.folds)[MEAN] - self.folds.truth) ** 2
        return self.tried[setting].error < log_error(squares, self.variance) - _MARGIN

    def member(self, setting: Setting, folds: Folds, samples: int) -> Member:
        """A setting that was tried, at full size and with its ridge chosen anew."""
        scale = self.scales[setting.transform]
        problem = KernelProblem(setting, scale, folds, _FINAL_SIZE)
        outcome = self._best_ridge(problem, self.tried[setting].ridge_index)
        name = f"kernel with {setting.lags} lags{seen_as(setting.transform, setting.difference)}"
        if setting.upsample > 1:
            name += ", upsampled"
        return Member(name, scale, problem.models(_RIDGES[outcome.ridge_index], samples))

    def _walk(self, best: Setting, name: str, values: Sequence[Any], direction: int) -> Setting:
        """The best setting met by moving one field along its values until that stops helping."""
        misses_left = 2 if name == "lags" else 1
        index = values.index(getattr(best, name)) + direction
        while 0 <= index < len(values) and misses_left > 0:
            setting = best._replace(**{name: values[index]})
            to_beat = self.tried[best]
            if self._try(setting, to_beat.ridge_index).error < to_beat.error:
                best = setting
            else:
                misses_left -= 1
            index += direction
        return best

    def _try(self, setting: Setting, ridge_index: int) -> Outcome:
        if setting not in self.tried:
            scale = self.scales[setting.transform]
            problem = KernelProblem(setting, scale, self.folds, _SEARCH_SIZE)
            self.tried[setting] = self._best_ridge(problem, ridge_index)
        return self.tried[setting]

    def _best_ridge(self, problem: KernelProblem, start: int) -> Outcome:
        """Lower the ridge for as long as that helps. If it does not help at all, raise it."""
        best = Outcome(self._error(problem, _RIDGES[start]), start)
        for direction in (-1, 1):
            index = start + direction
            while 0 <= index < len(_RIDGES):
                error = self._error(problem, _RIDGES[index])
                if error >= best.error:
                    break
                best = Outcome(error, index)
                index += direction
            if best.ridge_index != start:
                break
        return best

    def _error(self, problem: KernelProblem, ridge: float) -> float:
        """The `log_error` of iterated forecasts in all the held-out blocks."""
        scale = self.scales[problem.kernel.setting.transform]
        forecasts = []
        for fold, histories in enumerate(self.folds.histories):
            try:
                model = problem.solved(fold, ridge)
            except LinAlgError:
                return np.inf
            recent = scale.recent(histories, model.lags)
            forecasts.append(scale.restore(iterate(model.next_value, recent, self.folds.horizon)))
        return log_error((np.vstack(forecasts) - self.folds.truth) ** 2, self.variance)


def log_error(squares: Array, variance: float) -> float:
    """One score, the lower the better, for squared errors of shape (origins, steps).

    For each step it averages two logs: that of the mean error, which a few hard stretches decide,
    and that of the typical one. All steps count alike. None counts as worse than the series'
    variance, because the blend can fall back on the mean.
    """
    by_step = np.nanmean(squares, axis=0) + 1e-300
    typical = np.nanmean(np.log(squares + 0.01 * by_step), axis=0)
    capped = np.minimum([np.log(by_step), typical + 1], np.log(variance))
    return float(capped.mean())
