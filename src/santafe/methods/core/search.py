"""The search for a method's settings: each candidate races the best so far over the folds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import Any

import numpy as np

from santafe.methods.core.budget import affordable
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.preprocessed import Preprocessed
from santafe.methods.core.protocol import Workload
from santafe.methods.core.rehearsal import Block, Folds, Rehearsal
from santafe.methods.core.variants import variant

Choice = dict[str, Any]  # One value for each setting in the grid.

_MOST_CANDIDATES = 16  # With a budget.
_FITS = 30  # Each fit is allowed the search's seconds over this.
_CONTEXT = 64  # Values before an origin, so that long windows are judged unpadded.
_FORECASTS = 6000  # Origins times steps, for each candidate.
_ORIGINS = 60, 1200
# A candidate is dropped once its log error is so far behind, after 1, 2 and 3 folds.
_HOPELESS = 0.2, 0.07, 0.03
_LUCK = 0.002  # It must win by more than this.
_FLOOR = 0.05  # Of the mean error, added to each fold's: an easy fold must not decide.


@dataclass
class Candidate:
    choice: Choice
    rehearsal: Rehearsal
    errors: dict[Block, float]  # The mean squared error in each block so far.


class Search:
    """Given `seconds`, it ends when the methods' own estimates of cost have added up to them."""

    def __init__(
        self,
        method: Forecaster,
        grid: dict[str, list[Any]],
        folds: Folds,
        work: Workload,
        seconds: float | None,
    ) -> None:
        self.method = method
        self.grid = grid
        self.folds = folds
        self.seconds = seconds
        origins = int(np.clip(_FORECASTS // work.horizon, *_ORIGINS))
        self.origins = folds.origins(min(_CONTEXT, work.values // 4), origins)
        self.work = in_one_fold(replace(work, origins=min(origins, work.values)), folds)
        self.spent = 0.0
        self.tried: list[Choice] = []
        self.best: Candidate | None = None

    def run(self) -> Candidate:
        failures = []
        for choice in self._choices():
            if self.best and self._is_over():
                break
            if choice in self.tried or (self.best and self._is_pointless(choice)):
                continue
            self.tried.append(choice)
            try:
                self._race(choice)
            except (ValueError, ArithmeticError) as error:  # Too many lags for this series, say.
                failures.append(error)
        if self.best is None:
            raise failures[0]
        return self.best

    def _choices(self) -> Iterator[Choice]:
        """Every combination of a small grid. In a large one, one change to the best at a time."""
        every = (dict(zip(self.grid, v, strict=True)) for v in product(*self.grid.values()))
        if self.seconds is None or prod(map(len, self.grid.values())) <= _MOST_CANDIDATES:
            yield from every
            return
        first = next(every)
        yield first
        before = 0
        while len(self.tried) > before:
            before = len(self.tried)
            for name, values in self.grid.items():
                for value in values:
                    yield (self.best.choice if self.best else first) | {name: value}
        if self.best is None:  # No single change was enough.
            yield from every

    def _is_over(self) -> bool:
        if self.seconds is None:
            return False
        each_value_once = 1 + sum(len(values) - 1 for values in self.grid.values())
        enough = len(self.tried) >= max(_MOST_CANDIDATES, each_value_once)
        return enough or self.spent >= self.seconds

    def _is_pointless(self, choice: Choice) -> bool:
        """Whether it differs from the best only in a way that this horizon gives no use."""
        assert self.best
        changes = {key: value for key, value in choice.items() if value != self.best.choice[key]}
        if "strategy" in changes and self.work.horizon == 1:
            return self.best.choice["strategy"] == "iterated"
        if "rate" in changes and isinstance(self.method, Preprocessed):
            return changes["rate"] > max(self.work.horizon, self.best.choice["rate"])
        return False

    def _race(self, choice: Choice) -> None:
        allowance = None if self.seconds is None else self.seconds / _FITS
        method, cap = affordable(variant(self.method, **choice).set_params(), self.work, allowance)
        rehearsal = Rehearsal(method, self.folds, self.origins, cap)
        if self.best is None:
            rehearsal.learn_all()
        else:
            rehearsal.origins = self.best.rehearsal.origins
        candidate = Candidate(choice, rehearsal, {})
        cost = method.cost(replace(self.work, values=cap or self.work.values))
        for block, hopeless in zip(rehearsal.origins, [*_HOPELESS, np.inf], strict=False):
            self.spent += cost
            misses = rehearsal.errors_in(block, self.work.horizon).misses
            candidate.errors[block] = float(np.nanmean(misses**2))
            if self._lag(candidate) > hopeless:
                return
        if self._lag(candidate) < -_LUCK:
            self.best = candidate

    def _lag(self, candidate: Candidate) -> float:
        """The mean log ratio of its errors to the best one's, in the folds that it has run."""
        if self.best is None:
            return -np.inf
        floor = _FLOOR * np.mean(list(self.best.errors.values())) + 1e-300
        ratios = [
            (error + floor) / (self.best.errors[block] + floor)
            for block, error in candidate.errors.items()
        ]
        return float(np.mean(np.log(ratios)))


def in_one_fold(work: Workload, folds: Folds) -> Workload:
    count = len(folds.blocks)
    return replace(work, values=work.values * (count - 1) // count, origins=work.origins // count)
