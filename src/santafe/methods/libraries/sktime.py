"""Any forecaster of sktime."""

import warnings
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from santafe.methods.libraries.base import LEVELS, REFITTED, LibraryAdapter, with_quantiles
from santafe.model.records import Past, Training
from santafe.series import Array, one_if_constant, sd_of, segments, since_last_gap

_CANNOT_UPDATE = "can not accept new data"  # As sktime warns, of its wrappers around statsmodels.
_OUT_OF_STEP = "a history after a gap is taken to follow the training values, perhaps out of step"
_DEAF = "its forecasts take no notice of the values after the training part"


@dataclass(kw_only=True, eq=False)
class Sktime(LibraryAdapter):
    """A forecaster's `update`, without new parameters, takes it to a later origin."""

    learned_: Array = field(init=False, repr=False)
    horizon_: int = field(init=False, repr=False)
    refits_: bool = field(default=False, init=False, repr=False)

    @classmethod
    def taken_apart(cls, forecaster: Any) -> tuple[Callable[..., Any], dict[str, Any]]:
        return type(forecaster), forecaster.get_params(deep=False)

    def learn(self, training: Training) -> None:
        self.learned_, self.horizon_ = self.one_stretch(segments(training.values)), training.horizon
        self.model_ = self._fitted_to(self.learned_)
        self._try_an_update()

    def _try_an_update(self) -> None:
        """Some forecasters only move their clock, and would forecast from old values in silence."""
        shifts = 0, one_if_constant(sd_of(self.learned_))
        histories = [np.concatenate([self.learned_, self.learned_ + shift]) for shift in shifts]
        with warnings.catch_warnings(record=True, action="always") as caught:
            means = [self._at_end_of(history).predict() for history in histories]
        self.refits_ = any(_CANNOT_UPDATE in str(warning.message) for warning in caught)
        if self.refits_ or np.array_equal(*means):
            self.remarks_.append(REFITTED if self.refits_ else _DEAF)

    def extend(self, past: Past, horizon: int) -> Any:
        steps = _steps(max(horizon, self.horizon_))  # Some allow only the steps of their fit.
        has_quantiles = self.model_.get_tag("capability:pred_int")
        means, quantiles = [], []
        for history in past.histories:
            model = self._at_end_of(since_last_gap(history))
            means.append(np.ravel(model.predict(steps))[:horizon])
            if has_quantiles:
                quantiles.append(model.predict_quantiles(steps, alpha=LEVELS).to_numpy()[:horizon])
        return with_quantiles(means, quantiles, LEVELS) if has_quantiles else np.array(means)

    def _fitted_to(self, values: Array) -> Any:
        return self.built().fit(pd.Series(values), fh=_steps(self.horizon_))

    def _at_end_of(self, history: Array) -> Any:
        """A history that does not hold the training values is taken to follow them."""
        if self.refits_:
            return self._fitted_to(history)
        learned = self.learned_.tobytes()
        _, found, later = np.ascontiguousarray(history).tobytes().partition(learned)
        new = np.frombuffer(later) if found else history
        if not found and _OUT_OF_STEP not in self.remarks_:
            self.remarks_.append(_OUT_OF_STEP)
        model = deepcopy(self.model_)
        if new.size:
            times = pd.RangeIndex(len(self.learned_), len(self.learned_) + len(new))
            model.update(pd.Series(new, times, copy=True), update_params=False)
        return model


def _steps(horizon: int) -> list[int]:
    return list(range(1, horizon + 1))
