"""What the members of the blend have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from santafe.distributions.gaussian import normal_nodes
from santafe.methods.auto.folds import Folds
from santafe.methods.auto.reach import Reach
from santafe.model.parameters import Transform
from santafe.model.preprocessing import Preprocessing
from santafe.series import Array

# Members' moments are stacked in arrays that have one axis for these two.
MEAN = 0
VARIANCE = 1
_POINTS = 24  # That stand for one member's distribution at one step.


class Scale(Preprocessing):
    """A transform and a standardisation, with the training part as they leave it."""

    def __init__(self, transform: Transform, series: Array) -> None:
        super().__init__(transform)
        self.series = self.fit(series)
        self.reach = Reach(series)

    def _shift(self, lowest: float, sd: float) -> float:
        """What is added before a log: enough to keep off zero, where logs blow up the noise."""
        return max(0.2 * sd - lowest, 0) if self.transform == "log" else 0.0

    def __call__(self, values: Array) -> Array:
        return self.scaled(self._transformed(values))


class Paths(NamedTuple):
    """Equally likely futures, each with a Gaussian for each step. Shape (origins, paths, steps)."""

    means: Array
    sds: Array


class Model(Protocol):
    """One kind of model, fitted to every fold."""

    @property
    def lags(self) -> int:
        """The fewest values in a row from which it can forecast."""

    def paths(self, histories: Sequence[Array], horizon: int, folds: Array) -> Paths:
        """Continue each history, on the model's scale, with what the given fold has learned."""


@dataclass
class Member:
    """A model, with the scale on which it works."""

    name: str
    scale: Scale
    model: Model

    def points(self, histories: Sequence[Array], horizon: int, folds: Array | None = None) -> Array:
        """Equally likely values in the series' own units, shape (origins, steps, points)."""
        if folds is None:
            folds = np.full(len(histories), -1)
        means, sds = self.model.paths(histories, horizon, folds)
        nodes = normal_nodes(max(_POINTS // means.shape[1], 2))
        values = means.swapaxes(1, 2)[..., None] + sds.swapaxes(1, 2)[..., None] * nodes
        points = self.scale.restore(values.reshape(len(histories), horizon, -1))
        return self.scale.reach(points, histories)

    def backtest(self, folds: Folds) -> Array:
        """The moments of the forecast from each origin of the folds, by that fold's model."""
        with np.errstate(all="ignore"):
            return moments(self.points(folds.histories, folds.horizon, folds.fold_of))


def moments(points: Array) -> Array:
    """The mean and the variance over the last axis, stacked on a new first one."""
    return np.array([points.mean(axis=-1), points.var(axis=-1)])


def mixed(parts: Array, shares: Array) -> Array:
    """The moments of a mixture, from those of its parts, which lie along the first axis."""
    means = parts[:, MEAN]
    with np.errstate(all="ignore"):
        mean = (shares * means).sum(axis=0)
        return np.array([mean, (shares * (parts[:, VARIANCE] + (means - mean) ** 2)).sum(axis=0)])


def seen_as(transform: Transform, difference: bool) -> str:
    """The end of a member's name, such as " on changes of logs". Plain values need none."""
    if transform == "none":
        return " on changes" if difference else ""
    values = "logs" if transform == "log" else "square roots"
    return f" on changes of {values}" if difference else f" on {values}"
