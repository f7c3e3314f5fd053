"""What pretrained models share: the terms on which they enter, and their batches."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from santafe.distributions.quantiles import Quantiles
from santafe.garbage import collection_paused
from santafe.methods.core.extras import NeedsExtra
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.pretrained.weights import is_folder, weights_folder
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.series import Array

PATCH = 32  # TimesFM reads so many values at a time.
_VALUES_IN_A_BATCH = 8192  # More are no faster on a CPU, and take more memory.
_HIGHEST_LEVEL = 1e4  # In standard deviations.
_SECONDS_A_VALUE = 3e-4


@dataclass(eq=False)
class Pretrained(Forecaster, NeedsExtra):
    """A fit holds no weights, only their address and the length of the training part.

    At each origin the model reads that many values, so it sees as much as its rivals learn from.
    """

    model: str | Path
    revision: str | None = None

    extra = "pretrained"
    pinned: ClassVar[dict[str, str]]  # The revision of the default model.
    trained_on: ClassVar[dict[str, list[str]]] = {}  # By model, data sets that it may have seen.
    preprocessing = Preprocessing(scale="none")  # Each library scales the values in its own way.

    @classmethod
    def load(cls, folder: Path) -> Any:
        raise NotImplementedError

    def context_limit(self, horizon: int) -> int:
        raise NotImplementedError

    def forecast_batch(self, contexts: Sequence[Array], horizon: int) -> tuple[list[float], Array]:
        """The model's own levels, and its quantiles of shape (contexts, horizon, levels)."""
        raise NotImplementedError

    @property
    def traits(self) -> Traits:
        return Traits(
            strategy="direct",
            needs_horizon=True,
            own_error_bars=True,
            sensitive=True,
            learns_in_order=True,
            reads_gaps=True,
            pretrained=True,
        )

    def learn(self, training: Training) -> None:
        self.require_libraries()
        name = str(self.model)
        folder = weights_folder(name, self.revision or self.pinned.get(name))
        self.commit_ = None if is_folder(name) else folder.name
        self.length_, self.horizon_ = len(training.values), training.horizon

    @property
    def folder_(self) -> Path:
        return weights_folder(str(self.model), self.commit_)

    @property
    def network_(self) -> Any:
        return _loaded(self.load, str(self.model), self.commit_)

    @property
    def weights_(self) -> str:
        return f"{self.model}@{self.commit_}" if self.commit_ else str(self.model)

    def cost(self, work: Workload) -> float:
        return _SECONDS_A_VALUE * work.origins * work.channels * min(work.values, 10_000)

    def describe(self) -> str:
        return f"a context of {min(self.length_, self.context_limit(self.horizon_)):,} values"

    def extend(self, past: Past, horizon: int) -> Quantiles:
        return self.continued(self.contexts(past.histories, past.input_histories, horizon), horizon)

    def contexts(
        self, histories: Sequence[Array], inputs: Sequence[Array] | None, horizon: int
    ) -> list[Array]:
        """What it reads at each origin, shape (time, channels). NaN marks a gap."""
        length = min(self.length_, self.context_limit(horizon))
        contexts = []
        for row, history in enumerate(histories):
            channels = [history[-length:]]
            if inputs is not None and self.traits.takes_inputs:
                channels.append(inputs[row][-length:])
            contexts.append(np.column_stack(channels)[np.isfinite(channels[0]).argmax() :])
        return contexts

    def continued(self, contexts: Sequence[Array], horizon: int) -> Quantiles:
        """The contexts may come from different series. No forecast depends on another's."""
        by_row: dict[int, Array] = {}
        for rows in _batches(contexts):
            offsets = [_offsets(contexts[row]) for row in rows]
            batch = [contexts[row] - offset for row, offset in zip(rows, offsets, strict=True)]
            levels, values = self.forecast_batch(batch, horizon)
            by_row |= zip(rows, values + np.array(offsets)[:, :1, None], strict=True)
        values = np.array([by_row[row] for row in range(len(contexts))], float)
        return Quantiles(np.array(levels), np.sort(values))  # A network's quantiles may cross.


@lru_cache(maxsize=1)  # One at a time: each takes a gigabyte.
def _loaded(load: Callable[[Path], Any], model: str, commit: str | None) -> Any:
    with collection_paused():  # Importing torch makes a great many objects, and no garbage.
        return load(weights_folder(model, commit))


def _offsets(context: Array) -> Array:
    """Each channel's level, if it is so high that single precision would lose the variation."""
    means = np.nanmean(context, axis=0)
    return np.where(np.abs(means) > _HIGHEST_LEVEL * np.nanstd(context, axis=0), means, 0.0)


def _batches(contexts: Sequence[Array]) -> Iterator[list[int]]:
    """Only contexts of equally many patches: TimesFM would scale a short one with its padding."""
    alike = defaultdict(list)
    for row, context in enumerate(contexts):
        alike[math.ceil(len(context) / PATCH)].append(row)
    for patches, rows in alike.items():
        size = max(_VALUES_IN_A_BATCH // (patches * PATCH * contexts[0].shape[1]), 1)
        yield from (rows[start : start + size] for start in range(0, len(rows), size))
