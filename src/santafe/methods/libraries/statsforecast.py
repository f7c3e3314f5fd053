"""Any model of Nixtla's statsforecast."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from santafe.methods.core.adapter import Copier
from santafe.methods.libraries.base import REFITTED, LibraryAdapter, with_quantiles
from santafe.model.records import Past, Training, Traits
from santafe.series import Array, segments, since_last_gap

_FEWEST_VALUES = 10  # AutoETS fails on a shorter history.
_WIDTHS = [20, 40, 60, 80, 95]  # Of central intervals, in percent.
_ENDS = {f"lo-{width}": (100 - width) / 200 for width in reversed(_WIDTHS)} | {
    f"hi-{width}": (100 + width) / 200 for width in _WIDTHS
}


@dataclass(kw_only=True, eq=False)
class StatsForecast(LibraryAdapter):
    """A model's `forward` applies its fitted parameters to another history."""

    has_intervals_: bool = field(default=True, init=False, repr=False)

    @classmethod
    def taken_apart(cls, forecaster: Any) -> tuple[Callable[..., Any], dict[str, Any]]:
        return Copier(forecaster), {}

    @property
    def traits(self) -> Traits:
        return replace(super().traits, strategy="iterated")

    def learn(self, training: Training) -> None:
        self.model_, stretches = self.built(), segments(training.values)
        spans = [getattr(self.model_, name, 1) or 1 for name in ("season_length", "window_size")]
        self.min_history = max(_FEWEST_VALUES, int(np.max(spans[0]) * max(spans[1], 2)))
        if hasattr(self.model_, "forward"):
            self.model_.fit(self.one_stretch(stretches))
        else:
            self.remarks_.append(REFITTED)
        try:
            self._answer(max(stretches, key=len), training.horizon)
        except Exception:  # A model without intervals says so by a plain Exception.
            self.has_intervals_ = False

    def extend(self, past: Past, horizon: int) -> Any:
        answers = [self._answer(history, horizon) for history in past.histories]
        means = np.array([answer["mean"] for answer in answers])
        if not self.has_intervals_:
            return means
        quantiles = [np.column_stack([answer[end] for end in _ENDS]) for answer in answers]
        return with_quantiles(means, quantiles, list(_ENDS.values()))

    def _answer(self, history: Array, horizon: int) -> dict[str, Array]:
        continued = getattr(self.model_, "forward", self.model_.forecast)
        level = _WIDTHS if self.has_intervals_ else None
        return continued(y=self.padded(since_last_gap(history)), h=horizon, level=level)
