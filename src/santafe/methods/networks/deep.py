"""For long series: a deep network that forecasts all steps at once."""

import warnings
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.iteration import iterate_blocks
from santafe.methods.core.threads import one_blas_thread
from santafe.model.parameters import Count, Whole
from santafe.model.records import Past, Training, Traits, Workload
from santafe.protocol.cross_validation import Folds, LeavesOutBlocks
from santafe.series import Array, lag_windows


class _Stage(NamedTuple):
    learning_rate: float
    epochs: int


_STAGES = (_Stage(5e-3, 12), _Stage(1.5e-3, 5), _Stage(3e-4, 2))
_WITH_ALL_VALUES = (_Stage(1.5e-3, 3), _Stage(3e-4, 3))
_BATCH = 512
_PENALTY = 0.01


@dataclass(kw_only=True, eq=False)
class DeepNet(Forecaster, LeavesOutBlocks):
    """A deep network of rectified linear units, with one output for each step ahead.

    It is scikit-learn's perceptron, trained briefly with Adam at a falling rate, and it needs tens
    of thousands of values. It first learns without the last quarter of them, where its errors give
    its intervals, and then goes on with all.

    Parameters
    ----------
    lags : int, default=24
        The length of a window, in steps.
    hidden : tuple of int, default=(96, 96, 96, 96)
        The units in each hidden layer.
    seed : int, default=0
        Of the starting weights, and the order of the examples.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import DeepNet
    >>> model = DeepNet(lags=3, hidden=(32,)).fit([3, 1, 4, 1, 5, 9] * 3000, horizon=3)
    >>> model.forecast(3).mean.round()
    array([3., 1., 4.])
    """

    lags: Count = 24
    hidden: tuple[Count, ...] = (96, 96, 96, 96)
    seed: Whole = 0

    traits = Traits(strategy="direct", needs_horizon=True, sensitive=True)

    net_: Any = field(init=False, repr=False)

    @property
    def context(self) -> int:
        return self.lags

    def cost(self, work: Workload) -> float:
        layers = np.array([self.lags, *self.hidden, work.horizon])
        return work.values * float(layers[:-1] @ layers[1:]) * 4e-9

    @one_blas_thread()
    def learn(self, training: Training) -> None:
        from sklearn.neural_network import MLPRegressor

        self.net_ = MLPRegressor(
            hidden_layer_sizes=self.hidden, alpha=_PENALTY, random_state=self.seed, warm_start=True
        )
        last_block = Folds(training).blocks[0]
        self._train(training.values[: last_block.start], training.horizon, _STAGES)
        self.without_block_ = {}
        self.without_block_ = {last_block: deepcopy(self)}
        self._train(training.values, training.horizon, _WITH_ALL_VALUES)

    def extend(self, past: Past, horizon: int) -> Array:
        def next_block(windows: Array) -> Array:
            return self.net_.predict(windows).reshape(len(windows), -1)

        return iterate_blocks(next_block, past.recent, horizon, self.net_.n_outputs_)

    def _train(self, series: Array, steps: int, stages: Sequence[_Stage]) -> None:
        from sklearn.exceptions import ConvergenceWarning

        # Single precision is twice as fast.
        windows, following = lag_windows(series.astype(np.float32), self.lags, steps)
        self.net_.set_params(batch_size=min(_BATCH, len(windows)), n_iter_no_change=np.inf)
        for rate, epochs in stages:
            self.net_.set_params(learning_rate_init=rate, max_iter=epochs)
            with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
                self.net_.fit(windows, following if steps > 1 else following[:, 0])
