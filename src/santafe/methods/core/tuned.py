"""A method under the benchmark's protocol: its settings, epochs and data are chosen for it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from santafe.distributions.interface import Distribution
from santafe.methods.core.forecaster import Forecaster, fit_means
from santafe.model.parameters import Count, Positive, parameters_of
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.model.variants import checked_variant, traits_of, variant
from santafe.protocol.budget import epochs_of
from santafe.protocol.fitted import Selector
from santafe.protocol.search import Choice
from santafe.protocol.subsample import subsample
from santafe.protocol.transforms import Transformed
from santafe.protocol.tuning import Tuning
from santafe.series import Array

_GOES_WITHOUT_SAYING = [
    ("transform", "none"),
    ("difference", False),
    ("rate", 1),
    ("input_noise", 0),
]


@dataclass(kw_only=True, eq=False)
class Tuned(Forecaster, Selector):
    """A method with the settings that do best in a blocked cross-validation of the training part.

    Each quarter is forecast by a copy that learned from the other three. Candidates race the best
    one so far, quarter by quarter, and drop out once they are clearly behind. The winner is fitted
    on all four, and its errors in the quarters give its intervals. All seeds share one search.

    The method's own parameters and functions can be reached through this object.

    Parameters
    ----------
    method : Forecaster
        The method, with the settings that are not tuned.
    grid : dict of lists
        The values to try for each setting. The search starts from the first of each. After the
        first, the value "calendar" stands for the seasons of the series' calendar, if it has one.
    steps : int or None, default=20
        How far the backtests look ahead. With None, or for a method that needs the horizon, they
        use the horizon of `fit`.
    budget : float or None, default=None
        CPU seconds for the whole fit, as the method's `cost` estimates them. They limit the
        candidates, a net's epochs and the data. With None, every combination is tried in full.
    capped : bool, default=True
        Whether the budget may keep data from the final fit too.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import AR, Tuned
    >>> wave = np.sin(0.5 * np.arange(200))
    >>> tuned = Tuned(method=AR(), grid={"order": [1, 2]}).fit(wave)
    >>> tuned.describe()
    'order 2'
    >>> tuned.set_params(method__estimator="burg").method.estimator
    'burg'
    """

    method: Any
    grid: dict[str, list[Any]]
    steps: Count | None = 20
    budget: Positive | None = None
    capped: bool = True

    preprocessing = Preprocessing(scale="none")  # The method within does its own.

    choice_: Choice = field(init=False, repr=False)
    best_: Forecaster = field(init=False, repr=False)
    cap_: int | None = field(init=False, repr=False)
    shortfall_: str = field(init=False, repr=False)

    def __getattr__(self, name: str) -> Any:
        inner = vars(self).get("best_", vars(self).get("method"))
        if name.startswith("_") or name.endswith("_") or not hasattr(inner, name):
            raise AttributeError(f"'Tuned' object has no attribute {name!r}", name=name, obj=self)
        return getattr(inner, name)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        within = self.method.get_params() if deep else {}
        return within | super().get_params(deep)

    def set_params(self, **params: Any) -> Self:
        """As for any method. A parameter of the method within is then no longer tuned."""
        names = parameters_of(self)
        within = {key: params[key] for key in params if key.partition("__")[0] not in names}
        super().set_params(**{key: params[key] for key in params if key not in within})
        if within:
            self.method = checked_variant(self.method, **within)
            self.grid = {key: values for key, values in self.grid.items() if key not in within}
        return self

    @property
    def traits(self) -> Traits:
        traits = traits_of(getattr(self, "best_", self.method))
        needs_horizon = self.steps is None or self._some_candidate_needs_the_horizon()
        return replace(
            traits, needs_horizon=needs_horizon, sensitive=True, holdout=None, epochs_parameter=None
        )

    @property
    def context(self) -> int:
        return self.best_.context

    @property
    def min_history(self) -> int:
        return self.best_.min_history

    def cost(self, work: Workload) -> float:
        return self.budget or 10 * self.method.cost(work)

    def describe(self) -> str:
        chosen = [
            f"{name} {value}"
            for name, value in self.choice_.items()
            if (name, value) not in _GOES_WITHOUT_SAYING
            and value is not None
            and name != "strategy"
        ]
        epochs = epochs_of(self.best_)
        is_tuned = self.best_.traits.epochs_parameter in self.choice_
        if not is_tuned and epochs != epochs_of(self.method):
            chosen.append(f"at most {epochs} epochs")
        return ", ".join(filter(None, [*chosen, self.best_.describe()]))

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        first = models[0]
        steps = training.horizon if first.traits.needs_horizon else first.steps
        assert steps
        tuning = Tuning(first.method, first.grid, training, steps, first.budget)
        for model in models:
            model.choice_, model.shortfall_ = tuning.choice, tuning.shortfall
            model.cross_validation_ = tuning.cross_validation
            model.best_, cap = tuning.final(model.method)
            model.cap_ = cap if model.capped else None
        everywhere = np.ones(len(training.values), bool)
        winners = [model.best_ for model in models]
        fit_means(winners, subsample(training, first.best_, everywhere, first.cap_))

    @property
    def selected_(self) -> Transformed:
        return self.best_.protocol_.transformed

    def extend(self, past: Past, horizon: int) -> Array | Distribution:
        """Only for a Tuned within another method. By itself, its winner is asked directly."""
        return self.selected_.predict(past.histories, horizon, past.input_histories)

    def _some_candidate_needs_the_horizon(self) -> bool:
        changes = [{}, *({key: value} for key, values in self.grid.items() for value in values)]
        return any(traits_of(variant(self.method, **change)).needs_horizon for change in changes)


def unwrapped(model: Forecaster) -> Forecaster:
    """The fitted method that forecasts for this one: itself, or what its tuning chose."""
    return getattr(model, "best_", model) if isinstance(model, Tuned) else model


def cap_of(model: Forecaster) -> int | None:
    """How many values the budget let a fitted method learn from, unless all."""
    return model.cap_ if isinstance(model, Tuned) else None


def shortfall_of(model: Forecaster) -> str:
    """What the budget kept a fitted method's search from trying, in words."""
    return model.shortfall_ if isinstance(model, Tuned) else ""
