"""N-HiTS (Challu and others, 2023) from darts, trained as darts's user guide advises."""

import math
import tempfile
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from santafe.distributions.quantiles import Quantiles
from santafe.errors import require
from santafe.methods.core.extras import NeedsExtra
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.libraries.base import LEVELS
from santafe.methods.libraries.darts import as_darts
from santafe.model.parameters import Count, Share, Whole
from santafe.model.records import Past, Training, Traits, Workload
from santafe.protocol.backtest import split_point
from santafe.series import Array, longest_run, segments

_BATCH = 32  # As darts has it.
_BATCHES_IN_AN_EPOCH = 40  # However long the series, so that `patience` means the same on all.
_USUAL_WINDOW = 32  # For a short horizon.
_VALUES_FOR_EACH_LAG = 25  # With fewer, it overfitted the sunspots' training part.


@dataclass(kw_only=True, eq=False)
class NHiTS(Forecaster, NeedsExtra):
    """darts's `NHiTSModel` with its default layers, on scaled values in single precision.

    It learns quantiles of all steps at once, from a window of two horizons. Training stops when the
    loss on the end of the training part has not fallen for `patience` epochs, and the best weights
    are kept. It is a class of its own because the window must follow the task.
    """

    validation: Share = 0.15
    patience: Count = 5
    epochs: Count = 50
    seed: Whole = 0

    extra = "rivals"
    libraries = "darts", "pytorch_lightning", "torch"

    model_: Any = field(init=False, repr=False)
    network_: Any = field(init=False, repr=False)
    window_: int = field(init=False, repr=False)
    epochs_: int = field(init=False, repr=False)

    @property
    def traits(self) -> Traits:
        return Traits(strategy="direct", needs_horizon=True, own_error_bars=True, sensitive=True)

    @property
    def context(self) -> int:
        return self.window_

    def cost(self, work: Workload) -> float:
        return 0.4 * self.epochs

    def describe(self) -> str:
        return f"a window of {self.window_}, {self.epochs_} epochs"

    def learn(self, training: Training) -> None:
        self.require_libraries()
        values, horizon = training.values.astype(np.float32), training.horizon
        split = min(split_point(values, self.validation), len(values) - horizon)
        room = longest_run(values[: max(split, 0)]) - horizon
        affordable = np.count_nonzero(~np.isnan(values)) // _VALUES_FOR_EACH_LAG
        self.window_ = min(max(2 * horizon, min(int(affordable), _USUAL_WINDOW)), room // 3)
        span = self.window_ + horizon
        learned, held_out = (
            [stretch for stretch in segments(part) if len(stretch) >= span]
            for part in (values[:split], values[split - self.window_ :])
        )
        require(
            self.window_ > 1 and held_out,
            "The series is too short for N-HiTS. Give more values, or lower the horizon.",
        )
        examples = sum(len(stretch) - span + 1 for stretch in learned)
        repeats = math.ceil(_BATCH * _BATCHES_IN_AN_EPOCH / examples)
        with tempfile.TemporaryDirectory() as checkpoints:
            self.model_ = self._built(horizon, checkpoints)
            self.model_.fit(
                repeats * list(map(as_darts, learned)),
                val_series=list(map(as_darts, held_out)),
                load_best=True,
            )
        self.epochs_ = self.model_.trainer.current_epoch
        self.network_ = self.model_.model  # darts leaves it out of a pickle or a copy.

    def _built(self, horizon: int, checkpoints: str) -> Any:
        from darts.models import NHiTSModel
        from darts.utils.likelihood_models.torch import QuantileRegression
        from pytorch_lightning.callbacks import EarlyStopping

        return NHiTSModel(
            input_chunk_length=self.window_,
            output_chunk_length=horizon,
            likelihood=QuantileRegression(LEVELS),
            batch_size=_BATCH,
            n_epochs=self.epochs,
            random_state=self.seed,
            save_checkpoints=True,
            work_dir=checkpoints,
            pl_trainer_kwargs={
                "accelerator": "cpu",
                "callbacks": [EarlyStopping("val_loss", patience=self.patience)],
                "limit_train_batches": _BATCHES_IN_AN_EPOCH,
                "limit_val_batches": _BATCHES_IN_AN_EPOCH,
                "enable_progress_bar": False,
                "enable_model_summary": False,
            },
        )

    def extend(self, past: Past, horizon: int) -> Quantiles:
        reach = self.model_.output_chunk_length
        require(horizon <= reach, f"It has learned {reach} steps. Fit it for {horizon}.")
        self.model_.model = self.network_
        windows = list(map(as_darts, past.recent.astype(np.float32)))
        predicted = self.model_.predict(horizon, windows, predict_likelihood_parameters=True)
        values: Array = np.array([each.values() for each in predicted], float)
        return Quantiles(np.array(LEVELS), np.sort(values))  # A network's quantiles may cross.
