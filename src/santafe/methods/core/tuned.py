"""Choosing a method's settings on the training part."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, Self

import numpy as np

from santafe.errors import InputError
from santafe.methods.core.answers import Answer, restored
from santafe.methods.core.backtest import split_point
from santafe.methods.core.fitting import fit_means
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.forecasting import rms_errors
from santafe.methods.core.parameters import Count
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Past, Training, Traits
from santafe.methods.core.variants import traits_of, variant

_ORIGINS = 100

Choice = dict[str, Any]  # One value for each setting in the grid.


@dataclass(kw_only=True, eq=False)
class Tuned(Forecaster):
    """A method with the settings that backtest best on the end of the training part.

    Each combination learns from the first three quarters and forecasts in the last. The geometric
    mean of its errors over the steps decides, so that the small errors of near steps count as much
    as the large ones of far steps. Each seed chooses for itself.

    Parameters
    ----------
    method : Forecaster
        The method, with the settings that are not tuned.
    grid : dict of lists
        The values to try for each setting. Every combination is tried.
    steps : int, default=20
        How far the backtests look ahead. A method that needs the horizon uses that instead.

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
    steps: Count = 20

    preprocessing = Preprocessing(scale="none")  # The method within does its own.

    choice_: Choice = field(init=False, repr=False)
    best_: Forecaster = field(init=False, repr=False)

    @property
    def traits(self) -> Traits:
        traits = traits_of(getattr(self, "best_", self.method))
        candidates = [variant(self.method, **choice) for choice in self._choices()]
        return replace(traits, needs_horizon=any(traits_of(c).needs_horizon for c in candidates))

    @property
    def context(self) -> int:
        return self.best_.context

    @property
    def min_history(self) -> int:
        return self.best_.min_history

    def describe(self) -> str:
        chosen = [f"{name} {value}" for name, value in self.choice_.items()]
        return ", ".join(filter(None, [*chosen, self.best_.describe()]))

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        series, inputs = training.values, training.inputs
        choices = models[0]._choices()
        steps = training.horizon if models[0].traits.needs_horizon else models[0].steps
        split = split_point(series)
        rehearsals = [[model._candidate(choice) for model in models] for choice in choices]
        scores = np.full((len(choices), len(models)), np.inf)
        refusal = None
        for row, seeds in enumerate(rehearsals):
            try:
                fit_means(seeds, series[:split], training.horizon, inputs)
            except InputError as error:  # Too many lags for this series, say.
                refusal = error
                continue
            for column, rehearsal in enumerate(seeds):
                rms = rms_errors(rehearsal, series, split, len(series), steps, _ORIGINS, inputs)
                scores[row, column] = np.nansum(np.log(rms + 1e-300))
        if refusal and np.isinf(scores).all():
            raise refusal

        winners = scores.argmin(axis=0)
        for column, (model, row) in enumerate(zip(models, winners, strict=True)):
            model.choice_ = choices[row]
            model.best_ = model._candidate(choices[row])
            model.rehearsal_ = rehearsals[row][column]
        for row in np.unique(winners):
            agreeing = [model.best_ for model, w in zip(models, winners, strict=True) if w == row]
            fit_means(agreeing, series, training.horizon, inputs)

    def extend(self, past: Past, horizon: int) -> Answer:
        return restored(self.best_, past.histories, horizon, past.input_histories)

    def _choices(self) -> list[Choice]:
        return [dict(zip(self.grid, v, strict=True)) for v in product(*self.grid.values())]

    def _candidate(self, choice: Choice) -> Forecaster:
        return variant(self.method, **choice).set_params()
