"""Tuning within a budget: the search, its winner's cross-validation, and the final fit's size."""

from typing import Any

import numpy as np

from santafe.model.hooks import Model
from santafe.model.records import Training, Workload
from santafe.model.variants import AnyModel, checked_variant
from santafe.protocol.budget import affordable, epochs_of
from santafe.protocol.cross_validation import CrossValidation, Folds
from santafe.protocol.search import Candidate, Choice, Search, in_one_fold
from santafe.series import width_of

# Shares of the budget.
_SEARCH = 1 / 2
_FINAL_FIT = 1 / 4
_ONE_FOLD = 1 / 16  # Of the winner's cross-validation, which gives the prediction intervals.
_FORECASTS = 10_000  # Origins times steps, in that cross-validation.
_ORIGINS = 100, 2000
_MOST_FINALISTS = 3


class Tuning:
    """The settings that best forecast a training part. Building it runs the search."""

    def __init__(
        self,
        method: Model,
        grid: dict[str, list[Any]],
        training: Training,
        steps: int,
        budget: float | None,
    ) -> None:
        self.method, self.budget, self.folds = method, budget, Folds(training)
        count = int(np.count_nonzero(~np.isnan(training.values)))
        self.work = Workload(
            values=count,
            channels=width_of(training.inputs),
            origins=min(int(np.clip(_FORECASTS // steps, *_ORIGINS)), count),
            horizon=steps,
        )
        search = Search(method, grid, self.folds, self.work, self._share(_SEARCH))
        self.choice, self.cross_validation = self._first_stable(search.run())
        self.shortfall = search.shortfall()

    def final(self, method: AnyModel) -> tuple[AnyModel, int | None]:
        """A seed's copy with the chosen settings, and how many values it can afford unless all."""
        chosen = checked_variant(method, **self.choice)
        return affordable(chosen, self.work, self._share(_FINAL_FIT), keep_given_epochs=True)

    def _first_stable(self, leaders: list[Candidate]) -> tuple[Choice, CrossValidation]:
        """A winner may diverge once it learns from more data. An earlier leader then steps in."""
        unstable = []
        for leader in leaders[:_MOST_FINALISTS]:
            validation = self._validated_again(leader)
            if validation.errors(self.work.horizon).stable:
                return leader.choice, validation
            unstable.append((leader.choice, validation))
        return unstable[0]

    def _validated_again(self, leader: Candidate) -> CrossValidation:
        """From more origins than in the race, and on a larger allowance."""
        chosen, raced = checked_variant(self.method, **leader.choice), leader.validation
        method, cap = affordable(chosen, in_one_fold(self.work, self.folds), self._share(_ONE_FOLD))
        history = max((copy.model.min_history for copy in raced.copies.values()), default=1)
        origins = self.folds.origins(history, self.work.origins)
        validation = CrossValidation(method, self.folds, origins, cap)
        if cap == raced.cap and epochs_of(method) == epochs_of(raced.model):
            validation.copies = raced.copies
        validation.learn_all()
        return validation

    def _share(self, share: float) -> float | None:
        return None if self.budget is None else share * self.budget
