"""A class with `fit` and `predict` alone, made to speak the protocol of every other method."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.forecasting import restored
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Past, Training, Traits
from santafe.series import segments


@dataclass(kw_only=True, eq=False)
class Adopted(Forecaster):
    """Wraps anything with `fit(series, horizon)` and `predict(histories, horizon)`.

    It sees the values unscaled. If it returns means alone, it gets backtest error bars.
    """

    build: Callable[..., Any]
    params: dict[str, Any] = field(default_factory=dict)

    preprocessing = Preprocessing(scale="none")
    context = 100  # Unknown; this only keeps backtests from starting right after a gap.
    min_history = 1

    model_: Any = field(init=False, repr=False)
    returns_sd_: bool = field(default=False, init=False, repr=False)

    @property
    def traits(self) -> Traits:
        stated = self.params.get("strategy", getattr(self.build, "strategy", None))
        return Traits(
            strategy=stated if stated in ("iterated", "direct") else "not stated",
            needs_horizon=True,
            random="seed" in inspect.signature(self.build).parameters,
            own_error_bars=self.returns_sd_,
        )

    def describe(self) -> str:
        return str(self.model_.describe()) if hasattr(self.model_, "describe") else ""

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        super().learn_together(models, training)
        # Only a forecast shows whether the class has error bars of its own.
        longest = max(segments(training.values), key=len)
        _, sd = restored(models[0], [longest], training.horizon)
        for model in models:
            model.returns_sd_ = sd is not None

    def learn(self, training: Training) -> None:
        self.model_ = self.build(**self.params)
        if "horizon" in inspect.signature(self.model_.fit).parameters:
            self.model_.fit(training.values.copy(), horizon=training.horizon)
        else:
            self.model_.fit(training.values.copy())

    def extend(self, past: Past, horizon: int) -> Any:
        views = [history.view() for history in past.histories]
        for view in views:  # They overlap, so writing to one would change the others.
            view.flags.writeable = False
        return self.model_.predict(views, horizon)


def adopt(build: Callable[..., Any], params: dict[str, Any]) -> Forecaster:
    """Build a method from a class and its parameters, wrapped unless it is a Forecaster."""
    if isinstance(build, type) and issubclass(build, Forecaster):
        return build(**params)
    return Adopted(build=build, params=params)
