"""A method as a config enters it, and the fit that it makes for a task."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from santafe.evaluation.task import Task
from santafe.methods.core.adapter import methods_in
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.recipe import Fit, Recipe
from santafe.methods.pretrained.base import Pretrained
from santafe.model.records import Traits
from santafe.model.variants import traits_of
from santafe.series import Array


@dataclass(frozen=True)
class Method:
    recipe: Recipe
    seeds: list[int]
    max_train: int | None
    traits: Traits
    forecasts_together: bool = False  # Whether a collection's series can share its batches.
    trained_on: Sequence[str] = ()  # Data sets that its own class says it may have seen.

    @classmethod
    def of(cls, recipe: Recipe, seeds: int, max_train: int | None = None) -> "Method":
        """It runs with so many seeds if it is random."""
        built = recipe.build()
        traits, first = traits_of(built), recipe.params.get("seed", 0)
        each = [*range(first, first + (seeds if traits.random else 1))]
        seen = [name for part in methods_in(built) for name in _trained_on(part)]
        return cls(recipe, each, max_train, traits, isinstance(built, Pretrained), seen)

    def view_of(self, task: Task) -> Task:
        """Without inputs that it cannot use. It then shares its fit with tasks that have none."""
        return task if self.traits.takes_inputs else replace(task, inputs=[])

    def fit_for(self, task: Task) -> Fit:
        horizon = task.horizon if self.traits.needs_horizon else 1
        start = self.first_learned(task.train)
        return Fit(
            task.dataset, task.train, self.recipe, self.seeds, horizon, start, inputs=task.inputs
        )

    def fitted_to_all(
        self, values: Array, inputs: Sequence[int], seasons: Sequence[int], horizon: int
    ) -> Forecaster:
        """With its first seed, to forecast beyond values of shape (time, channels)."""
        start = self.first_learned(len(values))
        fit = Fit("", len(values), self.recipe, self.seeds[:1], horizon, start, inputs=inputs)
        return fit.run(values, seasons)[0]

    def first_learned(self, length: int) -> int:
        """Where it starts to learn among so many values."""
        return max(length - self.max_train, 0) if self.max_train else 0


def _trained_on(method: Forecaster) -> list[str]:
    return method.trained_on.get(str(method.model), []) if isinstance(method, Pretrained) else []
