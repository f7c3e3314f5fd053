"""Choosing a method's settings on the training part."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, Self

import numpy as np

from santafe.errors import InputError
from santafe.methods.backtest import split_point
from santafe.methods.base import Forecast, Forecaster
from santafe.methods.parameters import Count, checked
from santafe.series import Array

_ORIGINS = 100


@dataclass(kw_only=True, eq=False)
class Tuned(Forecaster):
    """A method with the settings from `grid` that backtest best on the training part's end.

    Each combination learns from the first three quarters and forecasts `steps` ahead in the
    last. The geometric mean of its errors over the steps decides, so that the small errors of
    near steps count as much as the large ones of far steps. Each seed chooses for itself.
    """

    method: Any
    grid: dict[str, list[Any]]
    steps: Count = 20

    choice_: dict[str, Any] = field(init=False, repr=False)
    best_: Forecaster = field(init=False, repr=False)

    def describe(self) -> str:
        return ", ".join(f"{name} {value}" for name, value in self.choice_.items())

    @property
    def _strategy(self) -> str:
        return self.method._strategy

    @property
    def _needs_horizon(self) -> bool:
        return any(self._variant(choice)._needs_horizon for choice in self._choices())

    def _choices(self) -> list[dict[str, Any]]:
        return [dict(zip(self.grid, v, strict=True)) for v in product(*self.grid.values())]

    def _variant(self, choice: dict[str, Any]) -> Forecaster:
        """The method with these settings. Those it does not know go to the class that it wraps."""
        own = {name: value for name, value in choice.items() if name in self.method.get_params()}
        if inner := {name: value for name, value in choice.items() if name not in own}:
            if not hasattr(self.method, "params"):
                checked(type(self.method), inner)
            own["params"] = self.method.params | inner
        return replace(self.method, **own)

    def _seeded(self, seeds: Sequence[int]) -> list[Self]:
        return [replace(self, method=method) for method in self.method._seeded(seeds)]

    @classmethod
    def _fit_together(cls, models: Sequence[Self], series: Array, horizon: int) -> None:
        first, split, choices = models[0], split_point(series), models[0]._choices()
        kind, steps = type(first.method), horizon if first._needs_horizon else first.steps
        rehearsals, scores, refusal = {}, np.full((len(choices), len(models)), np.inf), None
        for row, choice in enumerate(choices):
            rehearsals[row] = [model._variant(choice) for model in models]
            try:
                kind._fit_means(rehearsals[row], series[:split], horizon)
            except InputError as error:  # Too many lags for this series, say.
                refusal = error
                continue
            for column, rehearsal in enumerate(rehearsals[row]):
                rms = rehearsal._rms(series, split, len(series), steps, _ORIGINS)
                scores[row, column] = np.nansum(np.log(rms + 1e-300))
        if refusal and np.isinf(scores).all():
            raise refusal
        winners = scores.argmin(axis=0)
        for column, (model, row) in enumerate(zip(models, winners, strict=True)):
            model.series_, model.choice_ = series, choices[row]
            model.best_ = model._variant(choices[row])
            if kind._error_bars == "rehearsal":
                model.best_.rehearsal_ = rehearsals[row][column]
        for row in np.unique(winners):
            agreeing = [model.best_ for model, w in zip(models, winners, strict=True) if w == row]
            kind._fit_means(agreeing, series, horizon)

    @property
    def _needs(self) -> int:
        return self.best_._needs

    def _means(self, histories: Sequence[Array], horizon: int) -> Array:
        return self.best_._means(histories, horizon)

    def _predict(self, histories: Sequence[Array], horizon: int) -> Forecast:
        return self.best_._predict(histories, horizon)
