"""Many cheap processes, of which those that forecast best in the folds become the committee."""

import itertools
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from santafe.errors import require
from santafe.methods.linear.ar import AR
from santafe.methods.regression.delay.process import NOISY, Problem, Process, Scale, Setting, Size
from santafe.model.parameters import Transform
from santafe.model.records import Training
from santafe.protocol.cross_validation import FOLDS, Block, Folds
from santafe.protocol.transforms import Transformed
from santafe.series import Array, histories_before, one_if_constant, window_ends

Choices = Mapping[str, Sequence[Any]]  # The values that each field of a `Setting` may take.

_TRIALS = 36
_FIRST_LAGS = (5, 12, 24)
_PARENTS = 3
_MEMBERS = 8
# Where processes lead an autoregression by little, and both err much, a search fits only noise.
_CLEAR_LEAD = 0.5  # In the log of the error.
_LARGE_ERROR = 0.01  # Of the mean's.
_FEW_TRIALS, _FEW_MEMBERS, _FEW_CENTRES = 14, 3, 200
_SHORT = 500  # Values. So few are searched in full, and cannot spare a quarter for a fold.
_FOLDS_IF_SHORT = 10
_PATHS = 4  # With which the members are compared.
_MOST_ALIKE = 3  # Members on one embedding.
_SHARPNESS = 3  # A member's share is its error to the power of minus this.
_FEWEST_ORIGINS = 100
_FEWEST_ERRORS = 600
_CONTEXT = 64  # The values before an origin, if the series has them.
_SMALL = Size(centres=250, examples=1000)
_FULL = Size(centres=400, examples=8000)
# Noise hides fine detail, so fewer centres do as well.
_SMALL_IF_NOISY = Size(centres=80, examples=1000)
_EXAMPLES_A_CENTRE = 4
_TOO_SHORT = "The series is too short for a delay embedding. Give more values in a row."


class Search:
    """Tries settings at a small size, and remembers how each did."""

    def __init__(self, training: Training, transforms: Sequence[Transform], horizon: int) -> None:
        self.series = series = training.values
        self.scales = {name: Scale(name, series) for name in transforms}
        self.horizon = horizon
        is_short = len(series) <= _SHORT
        folds = Folds(training, _FOLDS_IF_SHORT if is_short else FOLDS)
        count = max(_FEWEST_ORIGINS, _FEWEST_ERRORS // horizon)
        by_block = folds.origins(min(_CONTEXT, len(series) // 4), count)
        require(by_block, _TOO_SHORT)
        # Few forecasts would end within a small block, so all that they reach is held out with it.
        reach = horizon - 1 if is_short else 0
        self.blocks = [Block(start, stop + reach) for start, stop in folds.blocks]
        origins = [by_block.get(block, np.empty(0, int)) for block in folds.blocks]
        self.histories = histories_before(series, np.concatenate(origins))
        self.fold_of = np.repeat(range(len(origins)), list(map(len, origins)))
        pairs = zip(self.blocks, origins, strict=True)
        self.truth = np.vstack([folds.truth(block, starts, horizon) for block, starts in pairs])
        self.error_of_mean = one_if_constant(np.nanmean(np.abs(series - np.nanmean(series))))
        self.errors: dict[Setting, float] = {}
        self.trial_size = _SMALL
        self.final_size = _FULL
        self.trials, self.members = _TRIALS, _MEMBERS

    def run(self, start: Setting, choices: Choices) -> None:
        """Try a range of embeddings on the most linear scale. Then vary the leaders' fields."""
        linear = {transform: self._linear_error(transform) for transform in self.scales}
        start = start._replace(transform=min(linear, key=linear.__getitem__))
        self._choose_sizes(start)
        narrow = start._replace(width=0.5, taper=0, tails=3)
        for lags, delay in itertools.product(_FIRST_LAGS, sorted({1, start.delay})):
            self._try(start._replace(lags=lags, delay=delay))
            self._try(narrow._replace(lags=lags, delay=delay))
        if not self.errors:
            self._try(start._replace(lags=2))
        require(self.errors, _TOO_SHORT)
        lowest = min(self.errors.values())
        is_noisy = lowest > np.log(_LARGE_ERROR * self.error_of_mean)
        if is_noisy and min(linear.values()) - lowest < _CLEAR_LEAD and len(self.series) > _SHORT:
            self.trials, self.members = _FEW_TRIALS, _FEW_MEMBERS
            self.final_size = Size(min(self.final_size.centres, _FEW_CENTRES), _FULL.examples)
        fields = [name for name, values in choices.items() if len(values) > 1]
        for sweep, name in itertools.product(range(_TRIALS), fields):
            for parent in self._ranked()[sweep % _PARENTS :]:
                tried = len(self.errors)
                if tried >= self.trials:
                    return
                for setting in _neighbours(parent, name, choices[name]):
                    self._try(setting)
                if len(self.errors) > tried:
                    break

    def committee(self, blocks: Sequence[Block]) -> tuple[list[Process], Array]:
        """The best settings at full size, each also without these blocks, and their shares."""
        processes, errors = [], []
        for seed, setting in enumerate(self._varied_leaders()):
            problem = self._problem(setting, self.final_size)
            process = tested = problem.sampled_process(blocks, seed)
            if self.blocks != blocks:  # Smaller blocks tell better how the whole will err.
                tested = problem.sampled_process(self.blocks, seed)
                process.noise[-1] = tested.noise[-1]
            processes.append(process)
            errors.append(self._error_of(tested, _PATHS))
        shares = np.exp(-_SHARPNESS * (np.array(errors) - min(errors)))
        return processes, shares / shares.sum()

    def _problem(self, setting: Setting, size: Size) -> Problem:
        return Problem(setting, self.scales[setting.transform], size, self.horizon)

    def _choose_sizes(self, start: Setting) -> None:
        if not self._makes_sense(start):
            return
        if Problem(start, self.scales[start.transform], _SMALL, horizon=1).ridge >= NOISY:
            centres = len(self.series) // _EXAMPLES_A_CENTRE
            centres = min(max(centres, _SMALL_IF_NOISY.centres), _FULL.centres)
            self.trial_size = _SMALL_IF_NOISY
            self.final_size = Size(centres, _FULL.examples)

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
        return leaders[: self.members]

    def _try(self, setting: Setting) -> None:
        if setting in self.errors or not self._makes_sense(setting):
            return
        self.errors[setting] = self._error_of(
            self._problem(setting, self.trial_size).process(self.blocks)
        )

    def _error_of(self, process: Process, paths: int = 1) -> float:
        means = process.paths(self.histories, self.horizon, self.fold_of, paths).means
        return self._error(process.scale.restore(means).mean(axis=1) - self.truth)

    def _linear_error(self, transform: Transform) -> float:
        """That of an autoregression on this scale, which is a steadier judge than one process."""
        scale, model = self.scales[transform], AR(max_order=min(40, len(self.series) // 8))
        (fitted,) = Transformed.learn([model], Training(values=scale.series, horizon=1))
        recent = list(scale.recent(self.histories, model.context))
        return self._error(scale.restore(fitted.means(recent, self.horizon)) - self.truth)

    def _makes_sense(self, setting: Setting) -> bool:
        examples = len(window_ends(self.series, setting.span + setting.delay))
        return examples >= 4 * setting.span

    def _error(self, misses: Array) -> float:
        """One score, the lower the better, for errors of shape (origins, steps).

        For each step it averages two logs: that of the mean error, which a few hard stretches
        decide, and that of the typical one. All steps count alike. None counts as worse than the
        series' mean, on which an ensemble can fall back.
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
