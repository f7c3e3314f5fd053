"""The search for a method's settings: each candidate races the best so far over the folds."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import Any

import numpy as np

from santafe.errors import require
from santafe.model.hooks import Model
from santafe.model.records import Training, Workload
from santafe.model.stationarity import drifts
from santafe.model.variants import checked_variant, traits_of, variant
from santafe.protocol.budget import affordable, epochs_of
from santafe.protocol.cross_validation import FOLDS, Block, CrossValidation, Folds

Choice = dict[str, Any]  # One value for each setting in the grid.
CALENDAR = "calendar"  # Among a setting's values, it stands for the seasons of the series.

_MOST_CANDIDATES = 16  # With a budget.
_FITS = 30  # Each fit is allowed the search's seconds over this.
_SHORT = 150  # Values in a fold.
_CONTEXT = 64  # Values before an origin, so that long windows are judged unpadded.
_FEWEST_ORIGINS = 48
_FEWEST_FORECASTS = 400  # Origins times steps.
_MOST_FORECASTS = 30_000
_MOST_ORIGINS = 1200
# A candidate is dropped once its error is so many times the best one's, after 1, 2 and 3 folds.
_HOPELESS = 1.2, 1.08, 1.03
_TO_WIN = 0.998  # After the last fold. A smaller gain is luck, and earlier values stay.
# The error of a step that the guard replaced counts so many times. Otherwise a candidate could win
# by diverging: a forecast that has only lost the phase has twice the naive forecast's error.
_LOST = 2


@dataclass
class Candidate:
    choice: Choice
    validation: CrossValidation
    errors: dict[Block, float]  # The summed squared errors in each block so far.
    stable: bool = True  # Whether few of its forecasts diverged, in each of those blocks.


class Search:
    """Given `seconds`, it ends when the candidates' estimated costs add up to them.

    If the best candidate so far diverges often, the search goes on to find a stable one.
    """

    def __init__(
        self,
        method: Model,
        grid: dict[str, list[Any]],
        folds: Folds,
        work: Workload,
        seconds: float | None,
    ) -> None:
        self.method = method
        self.grid = _useful(grid, method, folds.training, work.horizon)
        self.first = {name: values[0] for name, values in self.grid.items()}
        self.folds = folds
        self.seconds = seconds
        self.allowance = None if seconds is None else seconds / _FITS
        origins = self._affordable_origins(work)
        self.origins = folds.origins(min(_CONTEXT, work.values // 4), origins)
        self.work = in_one_fold(replace(work, origins=origins), folds)
        self.spent = 0.0
        self.tried: list[Choice] = []
        self.cut_epochs: list[int] = []  # Of each candidate that could not afford all of them.
        self.leaders: list[Candidate] = []  # Each one that took the lead, the latest first.

    @property
    def best(self) -> Candidate | None:
        return self.leaders[0] if self.leaders else None

    def run(self) -> list[Candidate]:
        """The winner, and then those that led before it."""
        failures = []
        for choice in self._choices():
            if self.best and self._is_over(self.best):
                break
            if choice in self.tried:
                continue
            self.tried.append(choice)
            try:
                self._race(choice)
            except (ValueError, ArithmeticError) as error:  # Too many lags for this series, say.
                failures.append(error)
        if self.best is None:
            raise failures[0]
        return self.leaders

    def shortfall(self) -> str:
        """What the budget kept the search from doing, in words. Empty if nothing."""
        untried = [
            f"{name} {value}"
            for name, values in self.grid.items()
            for value in values
            if all(choice[name] != value for choice in self.tried)
        ]
        limits = [f"no trial of {' or '.join(untried)}"] if untried else []
        if self.cut_epochs:
            span = " to ".join(map(str, sorted({min(self.cut_epochs), max(self.cut_epochs)})))
            limits.insert(0, f"only {span} epochs for a trial")
        return f"the budget allowed {', and '.join(limits)}" if limits else ""

    def _choices(self) -> Iterator[Choice]:
        """One change to the best at a time, until none helps. Then the rest of a small grid."""
        yield self.first
        before = 0
        while len(self.tried) > before:
            before = len(self.tried)
            for name, values in self.grid.items():
                for value in values:
                    yield (self.best.choice if self.best else self.first) | {name: value}
        is_small = prod(map(len, self.grid.values())) <= _MOST_CANDIDATES
        if is_small or self.seconds is None or self.best is None:
            for point in product(*self.grid.values()):
                yield dict(zip(self.grid, point, strict=True))

    def _is_over(self, best: Candidate) -> bool:
        if self.seconds is None:
            return False
        each_value_once = 1 + sum(len(values) - 1 for values in self.grid.values())
        enough = len(self.tried) >= max(_MOST_CANDIDATES, each_value_once)
        return enough or (self.spent >= self.seconds and best.stable)

    def _affordable_origins(self, work: Workload) -> int:
        """As many as the first candidate can forecast from with half of a fit's allowance."""
        fewest = max(_FEWEST_ORIGINS, _FEWEST_FORECASTS // work.horizon)
        count = max(min(_MOST_ORIGINS, _MOST_FORECASTS // work.horizon), fewest)
        if self.allowance is not None:
            first = variant(self.method, **self.first)
            typical = replace(work, values=min(work.values, 2000))
            none, one = (first.cost(replace(typical, origins=origins)) for origins in (0, 1))
            if one > none:
                count = min(count, max(int(FOLDS * self.allowance / 2 / (one - none)), fewest))
        return min(count, work.values)

    def _race(self, choice: Choice) -> None:
        chosen = checked_variant(self.method, **choice)
        method, cap = affordable(chosen, self.work, self.allowance)
        if (epochs := epochs_of(method)) and epochs != epochs_of(chosen):
            self.cut_epochs.append(epochs)
        validation = CrossValidation(method, self.folds, self.origins, cap)
        if self.best is None:
            validation.learn_all()
            blocks = list(validation.origins)
            require(blocks, "No two values stand in a row, which tuning needs. Take auto or Trend.")
        else:  # The hardest first, since it weighs most.
            blocks = sorted(self.best.errors, key=self.best.errors.__getitem__, reverse=True)
            if traits_of(method).learns_in_order and self.work.values < _SHORT:
                # A season may not fit before the early blocks. It then races in the later ones.
                validation.learn_all()
                blocks = [block for block in blocks if block in validation.origins]
                require(blocks, "The series is too short for this candidate.")
        candidate = Candidate(choice, validation, {})
        cost = method.cost(replace(self.work, values=cap or self.work.values))
        for block, limit in zip(blocks, [*_HOPELESS[: len(blocks) - 1], _TO_WIN], strict=True):
            self.spent += cost
            validation.learn_without(block)
            errors = validation.errors_in(block, self.work.horizon)
            weights = np.where(errors.replaced, _LOST, 1)
            candidate.errors[block] = float(np.nansum(weights * errors.misses**2))
            candidate.stable &= errors.stable
            if self.best:
                to_beat = sum(self.best.errors[block] for block in candidate.errors)
                if sum(candidate.errors.values()) > limit * to_beat:
                    return
        if self.best is None or any(self.best.errors.values()):
            self.leaders.insert(0, candidate)


def _useful(
    grid: dict[str, list[Any]], method: Model, training: Training, horizon: int
) -> dict[str, list[Any]]:
    """The grid without the values that this horizon has no use for, or this series forbids."""
    drifting = drifts(training.values)
    return {
        name: _useful_values(
            method, name, _with_seasons(values, training.seasons), drifting, horizon
        )
        for name, values in grid.items()
    }


def _useful_values(
    method: Model, name: str, values: list[Any], drifting: bool, horizon: int
) -> list[Any]:
    """Each value is judged by the traits and the preprocessing that the method then declares."""
    options = [(value, variant(method, **{name: value})) for value in values]

    def prefer(is_useful: Callable[[Model], bool]) -> None:
        options[:] = [(value, model) for value, model in options if is_useful(model)] or options

    if horizon == 1:
        prefer(lambda model: traits_of(model).strategy == "iterated")
    slowest = max(horizon, min(model.preprocessing.rate for _, model in options))
    prefer(lambda model: model.preprocessing.rate <= slowest)
    # The folds cannot show what a new level costs: it takes only one of them by surprise.
    if drifting:
        prefer(lambda model: model.preprocessing.difference)
    return [value for value, _ in options]


def _with_seasons(values: list[Any], seasons: tuple[int, ...]) -> list[Any]:
    if CALENDAR not in values[1:]:
        return values
    at = values.index(CALENDAR, 1)
    return list(dict.fromkeys([*values[:at], *seasons, *values[at + 1 :]]))


def in_one_fold(work: Workload, folds: Folds) -> Workload:
    count = len(folds.blocks)
    return replace(work, values=work.values * (count - 1) // count, origins=work.origins // count)
