"""For long series: a network that forecasts all steps directly."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Member, Paths, Scale, seen_as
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

    weights: list[Array]  # One matrix for each layer.
    biases: list[Array]
    sds: Array  # Of the errors at each step.

    def continued(self, recent: Array, horizon: int) -> Paths:
        signal = recent
        for weights, biases in zip(self.weights[:-1], self.biases[:-1], strict=True):
            signal = np.maximum(signal @ weights + biases, 0)
        means = signal @ self.weights[-1] + self.biases[-1]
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
    from sklearn.neural_network import MLPRegressor

    net = MLPRegressor(
        hidden_layer_sizes=_HIDDEN,
        batch_size=_BATCH,
        random_state=np.random.RandomState(seed),
        alpha=_PENALTY,
        n_iter_no_change=10**6,  # Never stop early.
        warm_start=True,
    )

    def train_further(series: Array, stages: Sequence[_Stage]) -> DirectNet:
        windows, targets = lag_windows(series.astype(np.float32), _LAGS, folds.horizon)
        for stage in stages:
            net.set_params(learning_rate_init=stage.learning_rate, max_iter=stage.epochs)
            with warnings.catch_warnings(action="ignore"):  # That the epochs ran out, as planned.
                net.fit(windows, targets.squeeze())
        last = slice(-_WINDOWS_FOR_SDS, None)
        errors = net.predict(windows[last]).reshape(-1, folds.horizon) - targets[last]
        return DirectNet(
            weights=[matrix.astype(float) for matrix in net.coefs_],
            biases=[vector.astype(float) for vector in net.intercepts_],
            sds=errors.std(axis=0),
        )

    without_block, whole = folds.masked(scale.series)
    nets = [train_further(without_block, _STAGES), train_further(whole, _STAGES[-1:])]
    name = f"direct network{seen_as(scale.transform, difference=False)}"
    return Member(name, scale, Network(scale, nets))
