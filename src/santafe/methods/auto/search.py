"""Choosing the kernel members' settings, one coordinate at a time, by iterated backtests."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.linalg import LinAlgError

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.kernel import KernelProblem, Setting
from santafe.methods.auto.members import Member, Scale, seen_as
from santafe.methods.core.iteration import iterate
from santafe.series import Array

_MARGIN = 0.01  # The best of many settings wins by about this much through luck alone.
_RIDGES = 10.0 ** np.arange(-12, 2)
_STEPS, _ORIGINS = 20, 250
_SEARCH_SIZE, _FINAL_SIZE = (
    (250, 3000),
    (700, 12_000),
)  # Centres, and examples.


class KernelSearch:
    def __init__(self, scales: Mapping[Any, Scale], series: Array, horizon: int) -> None:
        self.scales, self.folds = scales, Folds(series, min(horizon, _STEPS), _ORIGINS)
        self.variance = float(np.nanvar(series))
        self.tried: dict[Setting, tuple[float, int]] = {}  # The score, and the best ridge's index.

    def run(self, choices: Mapping[str, Sequence[Any]]) -> list[Setting]:
        """Walk each coordinate until it stops helping. Returns the best setting for each window.

        Members that differ in their window err differently, which is what a blend needs.
        """
        best = Setting(difference=choices["difference"][0])
        self._try(best, 8)
        for name, values in [*choices.items()] * 2:
            for direction in (1, -1):
                index = values.index(getattr(best, name)) + direction
                misses = 0
                while 0 <= index < len(values) and misses < (2 if name == "lags" else 1):
                    setting = best._replace(**{name: values[index]})
                    if self._try(setting, self.tried[best][1]) < self.tried[best][0]:
                        best = setting
                    else:
                        misses += 1
                    index += direction
        ranked = sorted(self.tried, key=self.tried.__getitem__)
        return sorted({s.lags: s for s in ranked[::-1]}.values(), key=ranked.index)

    def beats(self, setting: Setting, rival: Member) -> bool:
        squares = (rival.backtest(self.folds)[0] - self.folds.truth) ** 2
        return self.tried[setting][0] < log_error(squares, self.variance) - _MARGIN

    def member(self, setting: Setting, folds: Folds, samples: int) -> Member:
        scale = self.scales[setting.transform]
        problem = KernelProblem(setting, scale, folds, *_FINAL_SIZE)
        ridge = _RIDGES[self._best_ridge(problem, self.tried[setting][1])[1]]
        name = f"kernel with {setting.lags} lags{seen_as(setting.transform, setting.difference)}"
        return Member(
            name + ", upsampled" * (setting.upsample > 1), scale, problem.models(ridge, samples)
        )

    def _try(self, setting: Setting, ridge: int) -> float:
        if setting not in self.tried:
            problem = KernelProblem(
                setting, self.scales[setting.transform], self.folds, *_SEARCH_SIZE
            )
            self.tried[setting] = self._best_ridge(problem, ridge)
        return self.tried[setting][0]

    def _best_ridge(self, problem: KernelProblem, start: int) -> tuple[float, int]:
        best = self._score(problem, _RIDGES[start]), start
        for direction in (-1, 1):
            while 0 <= (index := best[1] + direction) < len(_RIDGES):
                if (score := self._score(problem, _RIDGES[index])) >= best[0]:
                    break
                best = score, index
            if best[1] != start:
                break
        return best

    def _score(self, problem: KernelProblem, ridge: float) -> float:
        scale, forecasts = self.scales[problem.kernel.setting.transform], []
        for fold, histories in enumerate(self.folds.histories):
            try:
                model = problem.solved(fold, ridge)
            except LinAlgError:
                return np.inf
            path = iterate(
                lambda w, m=model: m.predict(w, m.similarities(w) @ m.weights),  # type: ignore[misc]
                scale.recent(histories, model.lags),
                self.folds.truth.shape[1],
            )
            forecasts.append(scale.restore(path))
        return log_error((np.vstack(forecasts) - self.folds.truth) ** 2, self.variance)


def log_error(squares: Array, variance: float) -> float:
    """Half for the mean error, which a few hard stretches decide, and half for the typical one.

    Each step counts alike, and no worse than the series' variance: the blend can fall back on it.
    """
    by_step = np.nanmean(squares, axis=0) + 1e-300
    typical = np.nanmean(np.log(squares + 0.01 * by_step), axis=0)
    capped = np.minimum([np.log(by_step), typical + 1], np.log(variance))
    return float(capped.mean())
