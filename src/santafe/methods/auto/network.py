"""For long series: one network that forecasts all steps directly."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Member, Scale, seen_as
from santafe.series import Array, lag_windows

_LAGS, _HIDDEN, _BATCH = 32, (128, 128, 128), 256
_RATES = (3e-3, 20), (1e-3, 8), (2e-4, 4)  # Each with its epochs.


@dataclass
class DirectNet:
    layers: list[tuple[Array, Array]]
    sds: Array
    lags: int = _LAGS

    def paths(self, recent: Array, horizon: int) -> tuple[Array, Array]:
        signal = recent
        for weights, biases in self.layers[:-1]:
            signal = np.maximum(signal @ weights + biases, 0)
        means = signal @ self.layers[-1][0] + self.layers[-1][1]
        # Beyond the steps that it learned, it knows no more than the standardised series' mean.
        beyond = 0, max(horizon - len(self.sds), 0)
        means = np.pad(means, [(0, 0), beyond])[:, None, :horizon]
        sds = np.pad(self.sds, beyond, constant_values=1)[:horizon]
        return means, np.broadcast_to(sds, means.shape)


def network_member(scale: Scale, folds: Folds) -> Member:
    """The net learns without the held-out block. The final one goes on from there, with it."""
    from sklearn.neural_network import MLPRegressor

    held_out, whole = (
        [part.astype(np.float32) for part in lag_windows(series, _LAGS, folds.truth.shape[1])]
        for series in folds.masked(scale.series)
    )
    net: Any = MLPRegressor(
        hidden_layer_sizes=_HIDDEN, batch_size=_BATCH, random_state=np.random.RandomState(0)
    )

    def train(examples: list[Array], rates: Any) -> DirectNet:
        windows, targets = examples
        for rate, epochs in rates:
            net.set_params(
                learning_rate_init=rate, max_iter=epochs, n_iter_no_change=10**6, warm_start=True
            )
            with warnings.catch_warnings(action="ignore"):  # That the epochs ran out, as planned.
                net.fit(windows, targets.squeeze())
        errors = net.predict(windows[-5000:]).reshape(-1, targets.shape[1]) - targets[-5000:]
        layers = [
            (w.astype(float), b.astype(float))
            for w, b in zip(net.coefs_, net.intercepts_, strict=True)
        ]
        return DirectNet(layers, errors.std(axis=0))

    models = [train(held_out, _RATES), train(whole, _RATES[-1:])]
    return Member(f"direct network{seen_as(scale.transform, False)}", scale, models)
