"""A metric that a config adds or changes, as plain data that can be sent to a job."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pkgutil import resolve_name
from typing import Any

from numpy.typing import ArrayLike

from santafe.evaluation.forecasts import SeriesForecast
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.metrics.base import Metric, first_paragraph
from santafe.evaluation.stored import Better
from santafe.methods.core.recipe import make_importable
from santafe.series import Array


@dataclass(frozen=True)
class MetricRecipe:
    path: str  # Of a `Metric` class, or of a function of the truth and the mean.
    params: dict[str, Any]
    better: Better  # For a function. A class knows.
    folder: str = field(default="", compare=False)  # Where a user's modules are.

    def build(self) -> Metric:
        make_importable(self.folder)
        found = resolve_name(self.path)
        if isinstance(found, type):
            return found(**self.params)
        return _OfTheMean(partial(found, **self.params), self.better, found.__doc__)


class _OfTheMean(Metric):
    def __init__(self, function: Callable[..., ArrayLike], better: Better, doc: str | None) -> None:
        self.function, self.better, self.meaning = function, better, first_paragraph(doc)

    def loss(self, truth: Array, forecast: SeriesForecast, training: Array) -> ArrayLike:
        return self.function(truth, forecast.mean)


def all_metrics(recipes: Mapping[str, MetricRecipe]) -> dict[str, Metric]:
    """The built-in metrics, and then a config's."""
    return METRICS | {name: recipe.build() for name, recipe in recipes.items()}
