"""Many cheap processes, of which those that forecast best in the folds become one family."""

import itertools
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from santafe.methods.auto.family import Entrant, Family
from santafe.methods.auto.folds import Folds
from santafe.methods.auto.kernel import Problem, Setting, Size
from santafe.methods.auto.members import MEAN, Member, Scale, mixed, seen_as
from santafe.model.parameters import Transform
from santafe.series import Array, window_ends

Choices = Mapping[str, Sequence[Any]]  # The values that each field of a `Setting` may take.

_TRIALS = 36
_FIRST_LAGS = (5, 12, 24)
_PARENTS = 3
_MEMBERS = 8
_MOST_ALIKE = 3  # Members on one embedding.
_SHARPNESS = 3  # A member's share is its error to the power of minus this.
_FEWEST_ORIGINS = 100
_FEWEST_ERRORS = 600
_SMALL = Size(centres=250, examples=1000)
_FULL = Size(centres=400, examples=8000)
# Noise hides fine detail, so fewer centres do as well.
_NOISY = 0.01  # Over the signal's variance.
_SMALL_IF_NOISY = Size(centres=80, examples=1000)
_EXAMPLES_A_CENTRE = 4


class Search:
    """Tries settings at a small size, and remembers how each did."""

    def __init__(self, scales: Mapping[Transform, Scale], series: Array, horizon: int) -> None:
        self.scales = scales
        self.series = series
        self.folds = Folds(series, horizon, max(_FEWEST_ORIGINS, _FEWEST_ERRORS // horizon))
        self.error_of_mean = np.nanmean(np.abs(series - np.nanmean(series)))
        self.errors: dict[Setting, float] = {}
        self.trial_size = _SMALL
        self.final_size = _FULL

    @property
    def lowest_error(self) -> float:
        return min(self.errors.values(), default=np.inf)

    def run(self, start: Setting, choices: Choices) -> None:
        """Try a range of embeddings, and then change the leaders in one field at a time."""
        self._choose_sizes(start)
        narrow = start._replace(width=0.5, taper=0, tails=3)
        for lags, delay in itertools.product(_FIRST_LAGS, sorted({1, start.delay})):
            self._try(start._replace(lags=lags, delay=delay))
            self._try(narrow._replace(lags=lags, delay=delay))
        fields = [name for name, values in choices.items() if len(values) > 1]
        for sweep, name in itertools.product(range(_TRIALS), fields):
            for parent in self._ranked()[sweep % _PARENTS :]:
                tried = len(self.errors)
                if tried >= _TRIALS:
                    return
                for setting in _neighbours(parent, name, choices[name]):
                    self._try(setting)
                if len(self.errors) > tried:
                    break

    def error_of(self, member: Member) -> float:
        """How another model does in the same forecasts."""
        return self._error(member.backtest(self.folds)[MEAN] - self.folds.truth)

    def entrant(self, folds: Folds, samples: int) -> Entrant:
        """The best settings at full size, with shares by their errors in these folds."""
        members = [
            self._member(setting, folds, samples, seed)
            for seed, setting in enumerate(self._varied_leaders())
        ]
        backtests = np.array([member.backtest(folds) for member in members])
        misses = (backtests[:, MEAN] - folds.truth)[..., : self.folds.horizon]
        errors = np.array([self._error(each) for each in misses])
        shares = np.exp(-_SHARPNESS * (errors - errors.min()))
        shares /= shares.sum()
        name = f"Gaussian processes (the best with {members[shares.argmax()].name})"
        family = Family(name, members, shares, follows_state=True)
        return Entrant(family, mixed(backtests, shares[:, None, None]))

    @property
    def leader(self) -> Setting:
        return self._ranked()[0]

    def _choose_sizes(self, start: Setting) -> None:
        if not self._makes_sense(start):
            return
        if Problem(start, self.scales[start.transform], _SMALL, horizon=1).ridge >= _NOISY:
            centres = len(self.series) // _EXAMPLES_A_CENTRE
            centres = min(max(centres, _SMALL_IF_NOISY.centres), _FULL.centres)
            self.trial_size = _SMALL_IF_NOISY
            self.final_size = Size(centres, _FULL.examples)

    def _member(self, setting: Setting, folds: Folds, samples: int, seed: int) -> Member:
        scale = self.scales[setting.transform]
        problem = Problem(setting, scale, self.final_size, self.folds.horizon)
        name = f"{setting.lags} lags"
        if setting.delay > 1:
            name += f" {setting.delay} apart"
        name += seen_as(setting.transform, setting.difference)
        return Member(name, scale, problem.sampled_process(folds, samples, seed))

    def _ranked(self) -> list[Setting]:
        return sorted(self.errors, key=self.errors.__getitem__)

    def _varied_leaders(self) -> list[Setting]:
        """Members that differ in their embedding err differently, which is what a blend needs."""
        taken: Counter[tuple[int, int]] = Counter()
        leaders = []
        for setting in self._ranked():
            taken[setting.lags, setting.delay] += 1
            if taken[setting.lags, setting.delay] <= _MOST_ALIKE:
                leaders.append(setting)
        return leaders[:_MEMBERS]

    def _try(self, setting: Setting) -> None:
        if setting in self.errors or not self._makes_sense(setting):
            return
        scale, folds = self.scales[setting.transform], self.folds
        process = Problem(setting, scale, self.trial_size, folds.horizon).process(folds)
        means = process.paths(folds.histories, folds.horizon, folds.fold_of).means[:, 0]
        self.errors[setting] = self._error(scale.restore(means) - folds.truth)

    def _makes_sense(self, setting: Setting) -> bool:
        examples = len(window_ends(self.series, setting.span + setting.delay))
        return examples >= 4 * setting.span

    def _error(self, misses: Array) -> float:
        """One score, the lower the better, for errors of shape (origins, steps).

        For each step it averages two logs: that of the mean error, which a few hard stretches
        decide, and that of the typical one. All steps count alike. None counts as worse than the
        series' mean, on which the blend can fall back.
        """
        sizes = np.abs(misses[:, ~np.isnan(misses).all(axis=0)])
        by_step = np.nanmean(sizes, axis=0) + 1e-300
        typical = np.nanmean(np.log(sizes + 0.1 * by_step), axis=0)
        typical += 0.3  # For Gaussian errors, the two logs then agree.
        return float(np.minimum([np.log(by_step), typical], np.log(self.error_of_mean)).mean())


def _neighbours(setting: Setting, name: str, values: Sequence[Any]) -> Iterator[Setting]:
    """The setting with one field moved to the value before its own, and to the one after."""
    index = values.index(getattr(setting, name))
    for other in (index - 1, index + 1):
        if 0 <= other < len(values):
            yield setting._replace(**{name: values[other]})
