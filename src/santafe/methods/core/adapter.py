"""An adapter that makes a method of any class with `fit` and `predict`."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from santafe.distributions.interface import Distribution
from santafe.methods.core.forecaster import Forecaster
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits
from santafe.protocol.transforms import Transformed
from santafe.series import Array, histories_before, inputs_before, runs


@dataclass(kw_only=True, eq=False)
class Adapter(Forecaster):
    """Wraps anything with `fit(series, horizon)` and `predict(histories, horizon)`.

    It sees the values unscaled. If it returns means alone, cross-validation gives its intervals.
    If both functions have a further parameter `inputs`, it gets those too.
    """

    build: Callable[..., Any]
    params: dict[str, Any] = field(default_factory=dict)

    preprocessing = Preprocessing(scale="none")
    context = 100  # Unknown; this only keeps backtests from starting right after a gap.
    min_history = 1

    model_: Any = field(init=False, repr=False)
    has_distribution_: bool = field(default=False, init=False, repr=False)

    @property
    def traits(self) -> Traits:
        stated = self.params.get("strategy", getattr(self.build, "strategy", None))
        return Traits(
            strategy=stated if stated in ("iterated", "direct") else "not stated",
            needs_horizon=True,
            random="seed" in inspect.signature(self.build).parameters,
            takes_inputs=all(_has_inputs(self.build, name) for name in ("fit", "predict")),
            own_error_bars=self.has_distribution_,
            learns_in_order=True,  # It need not know what to do with a gap.
        )

    def describe(self) -> str:
        return str(self.model_.describe()) if hasattr(self.model_, "describe") else ""

    @classmethod
    def learn_together(cls, models: Sequence[Self], training: Training) -> None:
        super().learn_together(models, training)
        # Only a forecast shows whether the class has a distribution of its own.
        longest = max(runs(~np.isnan(training.values)), key=lambda run: run.stop - run.start)
        origins = np.array([longest.stop])
        histories = histories_before(training.values, origins)
        inputs = inputs_before(training.inputs, origins, histories)
        assert training.preprocessing
        transformed = Transformed(models[0], training.preprocessing)
        predicted = transformed.predict(histories, training.horizon, inputs)
        for model in models:
            model.has_distribution_ = isinstance(predicted, Distribution)

    def learn(self, training: Training) -> None:
        self.model_ = self.build(**self.params)
        more: dict[str, Any] = {}
        if "horizon" in inspect.signature(self.model_.fit).parameters:
            more["horizon"] = training.horizon
        if training.inputs is not None:
            more["inputs"] = training.inputs.copy()
        self.model_.fit(training.values.copy(), **more)

    def extend(self, past: Past, horizon: int) -> Any:
        histories = _read_only(past.histories)
        if past.input_histories is None:
            return self.model_.predict(histories, horizon)
        return self.model_.predict(histories, horizon, inputs=_read_only(past.input_histories))


def _read_only(histories: Sequence[Array]) -> list[Array]:
    """Histories overlap, so writing to one would change the others."""
    views = [history.view() for history in histories]
    for view in views:
        view.flags.writeable = False
    return views


def _has_inputs(build: Callable[..., Any], name: str) -> bool:
    """Whether a class's function has the parameter `inputs`, after self and the series."""
    function = getattr(build, name, None)
    return callable(function) and "inputs" in list(inspect.signature(function).parameters)[2:]


def adapted(build: Callable[..., Any], params: dict[str, Any]) -> Forecaster:
    """Build a method from a class and its parameters, wrapped unless it is a Forecaster."""
    if isinstance(build, type) and issubclass(build, Forecaster):
        return build(**params)
    return Adapter(build=build, params=params)
