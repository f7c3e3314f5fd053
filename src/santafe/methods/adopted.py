"""A user's own class, made to behave like a built-in method."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from santafe.errors import require
from santafe.methods.base import Forecast, Forecaster
from santafe.methods.preprocessing import Preprocessing
from santafe.series import Array, segments


@dataclass(kw_only=True, eq=False)
class Adopted(Forecaster):
    """Wraps anything with `fit(series, horizon)` and `predict(histories, horizon)`.

    It sees the values unscaled. If it returns means alone, it gets backtest error bars.
    """

    build: Callable[..., Any]
    params: dict[str, Any] = field(default_factory=dict)

    _needs_horizon = True

    model_: Any = field(init=False, repr=False)

    def describe(self) -> str:
        return str(self.model_.describe()) if hasattr(self.model_, "describe") else ""

    @property
    def _strategy(self) -> str:
        stated = self.params.get("strategy", getattr(self.build, "strategy", None))
        return stated if stated in ("iterated", "direct") else "not stated"

    def _seeded(self, seeds: Sequence[int]) -> list[Self]:
        if "seed" not in inspect.signature(self.build).parameters:
            return [replace(self)]
        return [replace(self, params=self.params | {"seed": seed}) for seed in seeds]

    @classmethod
    def _fit_together(cls, models: Sequence[Self], series: Array, horizon: int) -> None:
        cls._fit_means(models, series, horizon)
        if models[0]._ask([max(segments(series), key=len)], horizon)[1] is None:
            cls._rehearse(models, series, horizon)

    def _preprocessing(self) -> Preprocessing:
        return Preprocessing(scale="none")

    def _learn(self, series: Array, horizon: int) -> None:
        self.model_ = self.build(**self.params)
        takes_horizon = "horizon" in inspect.signature(self.model_.fit).parameters
        self.model_.fit(series.copy(), **({"horizon": horizon} if takes_horizon else {}))

    @property
    def _needs(self) -> int:
        return 1

    @property
    def _context(self) -> int:
        return 100  # Unknown; this only keeps backtests from starting right after a gap.

    def _ask(self, histories: Sequence[Array], horizon: int) -> tuple[Array, Array | None]:
        views = [history.view() for history in histories]
        for view in views:  # They overlap, so writing to one would change the others.
            view.flags.writeable = False
        answer = self.model_.predict(views, horizon)
        parts = [np.asarray(p, float) for p in (answer if isinstance(answer, tuple) else [answer])]
        require(
            len(parts) <= 2 and all(part.shape == (len(histories), horizon) for part in parts),
            f"predict must return means, or a tuple (means, sds), of shape (histories, horizon) = "
            f"{(len(histories), horizon)}, not {' and '.join(str(p.shape) for p in parts)}.",
        )
        return parts[0], parts[1] if len(parts) == 2 else None

    def _means(self, histories: Sequence[Array], horizon: int) -> Array:
        return self._ask(histories, horizon)[0]

    def _predict(self, histories: Sequence[Array], horizon: int) -> Forecast:
        mean, sd = self._ask(histories, horizon)
        require(sd is None or not (sd < 0).any(), "predict returned a negative sd.")
        return Forecast(mean, self._backtest_sd(horizon) if sd is None else sd)


def adopt(build: Callable[..., Any], params: dict[str, Any]) -> Forecaster:
    """Build a method from a class and its parameters, wrapped unless it is one of ours."""
    if isinstance(build, type) and issubclass(build, Forecaster):
        return build(**params)
    return Adopted(build=build, params=params)
