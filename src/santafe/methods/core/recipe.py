"""A method and its training data, described as plain data that can be hashed and sent to a job."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pkgutil import resolve_name
from typing import Any

from santafe.methods.core.adapter import adapted
from santafe.methods.core.forecaster import Forecaster, fit_together
from santafe.methods.core.tuned import Tuned
from santafe.model.variants import seeded, variant
from santafe.series import Array, split_channels


def make_importable(folder: str) -> None:
    if folder and folder not in sys.path:
        sys.path.append(folder)


@dataclass(frozen=True)
class Recipe:
    path: str  # Of the class.
    params: dict[str, Any]
    tune: dict[str, list[Any]] = field(default_factory=dict)
    folder: str = field(default="", compare=False)  # Where a user's own modules are.
    budget: float | None = None  # It may cap the epochs and the data, even if nothing is tuned.
    files: list[str] = field(default_factory=list)  # That its results depend on, as configured.
    python: str | None = None  # Of another environment. Only there can it be built.
    threads: int | None = None
    time_limit: float | None = None
    members: dict[str, "Recipe"] = field(default_factory=dict)  # By their names in `params`.

    @classmethod
    def of(cls, method: Forecaster) -> "Recipe":
        if isinstance(method, Tuned):
            return replace(cls.of(method.method), tune=method.grid, budget=method.budget)
        kind = type(method)
        return cls(f"{kind.__module__}.{kind.__name__}", method.get_params(deep=False))

    def parts(self) -> list["Recipe"]:
        """Itself, and every method within it."""
        return [self, *(part for member in self.members.values() for part in member.parts())]

    def without_folders(self) -> "Recipe":
        members = {name: member.without_folders() for name, member in self.members.items()}
        return replace(self, folder="", members=members)

    def build(self) -> Forecaster:
        make_importable(self.folder)
        params = dict(self.params)
        if built := {name: member.build() for name, member in self.members.items()}:
            params |= (
                {"members": built} if "members" in params else {"method": built[params["method"]]}
            )
        method = adapted(resolve_name(self.path), params)
        if not (self.tune or self.budget):
            return method
        return Tuned(method=method, grid=self.tune, steps=None, budget=self.budget)


@dataclass(frozen=True)
class Fit:
    """One method fitted to `series[start:stop:every]`, once for each seed.

    A study may give the name of a configured method in place of a recipe.
    """

    dataset: str
    stop: int
    method: Recipe | str
    seeds: Sequence[int] = (0,)
    horizon: int = 1
    start: int = 0
    every: int = 1
    inputs: Sequence[int] = ()  # The further channels that it learns from.
    # Settings by label, for nets that can differ in them and still be trained in one pass. Each
    # label gets all the seeds. That is faster than a fit for each: a kernel trains 16 nets at once.
    variants: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def run(self, values: Array, seasons: Sequence[int] = ()) -> list[Forecaster]:
        """Fit to a data set's values, shape (time, channels), whose calendar has these seasons."""
        assert isinstance(self.method, Recipe)
        series, inputs = split_channels(values[self.start : self.stop : self.every], self.inputs)
        seasons = seasons if self.every == 1 else ()
        method = self.method.build()
        methods = [variant(method, **changes) for changes in self.variants.values()] or [method]
        models = [model for each in methods for model in seeded(each, self.seeds)]
        fit_together(models, series, self.horizon, inputs, seasons)
        return models

    def labelled(self, label: str, models: list[Forecaster]) -> dict[str, list[Forecaster]]:
        """The fitted models under the fit's own label or, if it has variants, under theirs."""
        labels = list(self.variants) or [label]
        count = len(models) // len(labels)
        return {name: models[i * count : (i + 1) * count] for i, name in enumerate(labels)}
