"""Fitting a method: it learns, and rehearses for its error bars."""

from collections.abc import Sequence

from santafe.methods.core.learning import fit_means
from santafe.methods.core.protocol import Training
from santafe.methods.core.rehearsal import Folds, Rehearsal
from santafe.methods.core.spikes import without_spike
from santafe.methods.core.variants import AnyMethod, seeded, traits_of
from santafe.series import Array

_ORIGINS = 400


def fit_seeds(
    method: AnyMethod,
    series: Array,
    horizon: int,
    seeds: Sequence[int],
    inputs: Array | None = None,
    seasons: Sequence[int] = (),
) -> list[AnyMethod]:
    """Fit a copy of the method for each seed. A method without randomness is fitted once."""
    models = seeded(method, seeds)
    fit_together(models, series, horizon, inputs, seasons)
    return models


def fit_together(
    models: Sequence[AnyMethod],
    series: Array,
    horizon: int,
    inputs: Array | None = None,
    seasons: Sequence[int] = (),
) -> None:
    """Fit copies of one method that differ in their seed, or in what its `learn_together` allows.

    Error bars need errors on unseen values. Unless the method has those already, it rehearses.
    """
    first = models[0]
    learned = without_spike(series) if traits_of(first).ignores_spikes else series
    fit_means(models, learned, horizon, inputs, seasons)
    for model in models:
        model.series_ = series
    traits = traits_of(first)  # Tuning may have changed them.
    if traits.own_error_bars or traits.holdout is not None or first.rehearsal_ is not None:
        return
    folds = Folds(Training(values=learned, horizon=horizon, inputs=inputs, seasons=tuple(seasons)))
    rehearsal = Rehearsal(first, folds, folds.origins(first.context, _ORIGINS))
    rehearsal.learn_all()
    for model in models:
        model.rehearsal_ = rehearsal
