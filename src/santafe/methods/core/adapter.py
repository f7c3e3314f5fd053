"""An adapter that makes a method of any class with `fit` and `predict`."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import Any, Self

import numpy as np

from santafe.distributions.interface import Distribution
from santafe.errors import require
from santafe.methods.core.forecaster import Forecaster
from santafe.model.parameters import checked, parameters_of
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits
from santafe.protocol.transforms import Transformed
from santafe.series import Array, histories_before, inputs_before, runs

# For each library: the first argument of its `predict`, and its adapter. They are imported by name,
# so that no other method's results depend on these libraries.
_LIBRARIES = {
    "darts": ("n", "santafe.methods.libraries.darts.Darts"),
    "sktime": ("fh", "santafe.methods.libraries.sktime.Sktime"),
    "statsforecast": ("h", "santafe.methods.libraries.statsforecast.StatsForecast"),
}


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


class Copier:
    """Stands in for the class of an instance: each call gives a fresh copy."""

    def __init__(self, instance: Any) -> None:
        self.instance = instance
        self.fit = getattr(type(instance), "fit", None)
        self.predict = getattr(type(instance), "predict", None)

    def __call__(self) -> Any:
        return deepcopy(self.instance)


def library_adapter_of(kind: Any) -> str | None:
    """The path of the adapter for another library's class, or a subclass that keeps its calls."""
    for base in getattr(kind, "__mro__", ()):
        first, adapter = _LIBRARIES.get(base.__module__.partition(".")[0], ("", None))
        if adapter and hasattr(kind, "predict"):
            names = list(inspect.signature(kind.predict).parameters)
            return adapter if names[1:2] == [first] else None
    return None


def adapted(build: Callable[..., Any], params: dict[str, Any]) -> Forecaster:
    """Build a method from a class and its parameters, wrapped unless it is a Forecaster."""
    if isinstance(build, type) and issubclass(build, Forecaster):
        return build(**params)
    adapter = library_adapter_of(build)
    return (resolve_name(adapter) if adapter else Adapter)(build=build, params=params)


def as_method(given: Any, params: dict[str, Any]) -> Forecaster:
    """The same for a class or an instance."""
    if isinstance(given, Forecaster):
        return given
    require(
        hasattr(given, "fit") and hasattr(given, "predict"),
        f"{given!r} is no method: it needs the functions fit and predict.",
    )
    kind = given if isinstance(given, type) else type(given)
    require(
        not kind.__module__.startswith("sklearn."),
        "This is a regressor of scikit-learn. Enter it through santafe.methods.Regressor.",
    )
    if isinstance(given, type):
        return adapted(given, checked(given, params))
    if path := library_adapter_of(kind):
        adapter = resolve_name(path)
        build, params = adapter.taken_apart(given)
        return adapter(build=build, params=params)
    return Adapter(build=Copier(given), params=params)


def as_member(given: Any) -> Forecaster:
    """The same for a method within another, which may also be the name of a built-in one."""
    if isinstance(given, str):  # Only the config knows the names, and it lies above the methods.
        return resolve_name("santafe.api.method")(given)
    return as_method(given, {})


def name_of(given: Any) -> str:
    """What to call a method that was given no name."""
    if isinstance(given, str):
        return given
    return (given if isinstance(given, type) else type(given)).__name__


def methods_in(method: Forecaster) -> Iterator[Forecaster]:
    """Itself, and every method that it holds as its `method` or among its `members`."""
    yield method
    if type(method).__module__.startswith("santafe."):
        params = parameters_of(method)
        held = [params["method"]] if "method" in params else params.get("members", [])
        for given in held.values() if isinstance(held, dict) else held:
            yield from methods_in(as_member(given))
