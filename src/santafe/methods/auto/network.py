"""For long series: a network that forecasts all steps directly."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Member, Paths, Scale, seen_as
from santafe.methods.auto.perceptron import Layer, Perceptron, signals
from santafe.series import Array, lag_windows


class _Stage(NamedTuple):
    learning_rate: float
    epochs: int


_LAGS = 24
_HIDDEN = (96, 96, 96, 96)
_BATCH = 512
_PENALTY = 0.01
_STAGES = (_Stage(5e-3, 12), _Stage(1.5e-3, 5), _Stage(3e-4, 3))
_WINDOWS_FOR_SDS = 5000


@dataclass
class DirectNet:
    """A trained perceptron with rectified linear units, and one output for each step."""

    layers: list[Layer]
    sds: Array  # Of the errors at each step.

    def continued(self, recent: Array, horizon: int) -> Paths:
        means = signals(self.layers, recent)[-1]
        # Beyond the steps that it learned, it knows no more than the standardised series' mean.
        unlearned = max(horizon - len(self.sds), 0)
        means = np.pad(means, [(0, 0), (0, unlearned)])[:, None, :horizon]
        sds = np.pad(self.sds, (0, unlearned), constant_values=1)[:horizon]
        return Paths(means, np.broadcast_to(sds, means.shape))


@dataclass
class Network:
    scale: Scale
    nets: list[DirectNet]  # That of the only fold, and the final one.
    lags: int = _LAGS

    def paths(self, histories: Sequence[Array], horizon: int, folds: Array) -> Paths:
        return self.nets[folds[0]].continued(self.scale.recent(histories, self.lags), horizon)


def network_member(scale: Scale, folds: Folds, seed: int) -> Member:
    """The net learns without the held-out block. The final one goes on from there, with it."""
    net = Perceptron([_LAGS, *_HIDDEN, folds.horizon], _PENALTY, np.random.RandomState(seed))

    def train_further(series: Array, stages: Sequence[_Stage]) -> DirectNet:
        windows, targets = lag_windows(series.astype(np.float32), _LAGS, folds.horizon)
        for stage in stages:
            net.train(windows, targets, stage.learning_rate, stage.epochs, _BATCH)
        last = slice(-_WINDOWS_FOR_SDS, None)
        errors = signals(net.layers, windows[last])[-1] - targets[last]
        layers = [Layer(*(part.astype(float) for part in layer)) for layer in net.layers]
        return DirectNet(layers, sds=errors.std(axis=0))

    without_block, whole = folds.masked(scale.series)
    nets = [train_further(without_block, _STAGES), train_further(whole, _STAGES[-1:])]
    name = f"direct network{seen_as(scale.transform, difference=False)}"
    return Member(name, scale, Network(scale, nets))
