"""Any forecasting model of darts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from santafe.errors import InputError, require
from santafe.methods.libraries.base import LEVELS, REFITTED, LibraryAdapter, with_quantiles
from santafe.model.parameters import accepted_by
from santafe.model.records import Past, Training, Traits
from santafe.series import Array, runs, since_last_gap

_PATHS = 500  # Drawn from a probabilistic model, for its quantiles.
_ORIGINS_AT_ONCE = 50


@dataclass(kw_only=True, eq=False)
class Darts(LibraryAdapter):
    """The argument `series` of a model's `predict` continues another history.

    A global model learns from all unbroken stretches, and takes inputs as past covariates.
    """

    libraries = "darts", "pytorch_lightning", "torch"  # For the manifest, if they are installed.

    is_direct_: bool | None = field(default=None, init=False, repr=False)
    network_: Any = field(default=None, init=False, repr=False)

    @classmethod
    def taken_apart(cls, forecaster: Any) -> tuple[Callable[..., Any], dict[str, Any]]:
        return type(forecaster), dict(forecaster.model_params)

    @property
    def traits(self) -> Traits:
        traits = super().traits
        if self.is_direct_ is None:
            return replace(traits, takes_inputs=self._has_covariates)
        # Beyond its own chunk of steps, a model would need the future of its past covariates.
        return replace(
            traits,
            strategy="direct" if self.is_direct_ else "iterated",
            takes_inputs=self._has_covariates and self.is_direct_,
        )

    @property
    def takes_random_state(self) -> bool:
        return self._is_a("TorchForecastingModel") or super().takes_random_state

    @cached_property
    def _has_covariates(self) -> bool:
        try:
            return bool(self.build(**self.params).supports_past_covariates)
        except (ValueError, TypeError) as error:
            raise InputError(
                f"darts refuses these parameters: {error} To try several values, use `tune`."
            ) from None

    def _is_a(self, kind: str) -> bool:
        """By name, since some of darts's base classes can be imported only with torch."""
        return any(base.__name__ == kind for base in getattr(self.build, "__mro__", ()))

    def learn(self, training: Training) -> None:
        self.model_ = model = self.built()
        self.is_direct_ = (model.output_chunk_length or 0) >= training.horizon
        stretches = runs(~np.isnan(training.values))
        if not model.supports_transferable_series_prediction:
            self.remarks_.append(REFITTED)
            self.min_history = model.min_train_series_length
        elif self._is_a("GlobalForecastingModel"):
            self.min_history = -(model.extreme_lags[0] or -1)
            self._learn_globally(training, stretches)
        else:
            model.fit(as_darts(self.one_stretch([training.values[run] for run in stretches])))
        if self._is_a("TorchForecastingModel"):
            self.network_ = model.model  # darts leaves it out of a pickle or a copy.
            self.remarks_.append("on unscaled values")

    def _learn_globally(self, training: Training, stretches: Sequence[slice]) -> None:
        needed = self.model_.min_train_series_length
        stretches = [run for run in stretches if run.stop - run.start >= needed]
        require(stretches, f"The series is too short: this model needs {needed} values in a row.")
        require(
            self.traits.takes_inputs or not self.params.get("lags_past_covariates"),
            f"With past covariates, output_chunk_length must be {training.horizon} or more.",
        )
        options = {}
        if training.inputs is not None and self.traits.takes_inputs:
            options["past_covariates"] = [as_darts(training.inputs[run]) for run in stretches]
        self.model_.fit([as_darts(training.values[run]) for run in stretches], **options)

    def extend(self, past: Past, horizon: int) -> Any:
        if self.network_ is not None:
            self.model_.model = self.network_
        rows = range(len(past.histories))
        size = _ORIGINS_AT_ONCE if self._is_a("GlobalForecastingModel") else 1
        batches = [self._answers(past, rows[at : at + size], horizon) for at in rows[::size]]
        means, *quantiles = map(np.concatenate, zip(*batches, strict=True))
        return with_quantiles(means, quantiles[0], LEVELS) if quantiles else means

    def _answers(self, past: Past, rows: range, horizon: int) -> list[Array]:
        """The means and, of a probabilistic model, the quantiles."""
        histories = [since_last_gap(past.histories[row]) for row in rows]
        series = [as_darts(self.padded(history)) for history in histories]
        model, options = self.model_, dict[str, Any]()
        if not model.supports_transferable_series_prediction:
            model = self.built().fit(series[0])
        else:
            options["series"] = series if self._is_a("GlobalForecastingModel") else series[0]
        if past.input_histories is not None and self.traits.takes_inputs:
            options["past_covariates"] = [
                as_darts(self.padded(past.input_histories[row][-len(history) :]))
                for row, history in zip(rows, histories, strict=True)
            ]
        if "random_state" in accepted_by(type(model).predict):
            options["random_state"] = self.seed

        def paths(count: int) -> Array:
            return paths_of(model.predict(horizon, num_samples=count, **options))

        if not model.supports_probabilistic_prediction:
            return [paths(1)[..., 0]]
        drawn = paths(_PATHS)
        # With a likelihood, a single path is a draw too, and no point forecast.
        means = drawn.mean(axis=-1) if model.likelihood else paths(1)[..., 0]
        return [means, np.moveaxis(np.quantile(drawn, LEVELS, axis=-1), 0, -1)]


def as_darts(values: Array) -> Any:
    from darts import TimeSeries

    return TimeSeries.from_values(values)


def paths_of(predicted: Any) -> Array:
    """One TimeSeries or a list of them, as an array of shape (origins, steps, paths)."""
    each = predicted if isinstance(predicted, list) else [predicted]
    return np.array([series.all_values()[:, 0] for series in each], float)
