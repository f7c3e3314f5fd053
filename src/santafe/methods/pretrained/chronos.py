"""Amazon's Chronos models, through their makers' library."""

import inspect
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from santafe.methods.pretrained.base import Pretrained
from santafe.model.records import Training, Traits
from santafe.series import Array

_DEFAULT = "amazon/chronos-2"
_ONE_CHANNEL = "ChronosPipeline", "ChronosBoltPipeline"  # The models before Chronos-2.
_DECILES = [level / 10 for level in range(1, 10)]  # For the first ones, which draw paths.


@dataclass(eq=False)
class Chronos(Pretrained):
    """A pretrained transformer of the Chronos family (Ansari and others, 2024 and 2025).

    It learns nothing from your series. At each origin it reads as many values as `fit` was given,
    up to its limit, and answers in quantiles. From Chronos-2 on, the models take inputs too. It
    needs the extra `pretrained`, and `fit` downloads the weights.

    Parameters
    ----------
    model : str or Path, default="amazon/chronos-2"
        A name on the Hugging Face hub, or a folder.
    revision : str or None, default=None
        A commit, tag or branch on the hub. None is a pinned commit for the default model, and
        the main branch for any other.

    Examples
    --------
    >>> from santafe.methods import Chronos
    >>> Chronos("amazon/chronos-bolt-tiny").traits.pretrained
    True
    """

    model: str | Path = _DEFAULT

    libraries = "chronos", "torch"
    pinned: ClassVar = {_DEFAULT: "915ec4364a8c2ad819c5cbfaf17fb092943969b0"}
    has_channels_ = True  # Until its files say otherwise.

    @property
    def traits(self) -> Traits:
        return replace(super().traits, takes_inputs=self.has_channels_)

    def learn(self, training: Training) -> None:
        super().learn(training)
        config = json.loads((self.folder_ / "config.json").read_bytes())
        kind = config.get("chronos_pipeline_class", _ONE_CHANNEL[0])
        self.has_channels_ = kind not in _ONE_CHANNEL

    @classmethod
    def load(cls, folder: Path) -> Any:
        from chronos import BaseChronosPipeline

        return BaseChronosPipeline.from_pretrained(str(folder))

    def context_limit(self, horizon: int) -> int:
        return self.network_.model_context_length

    def forecast_batch(self, contexts: Sequence[Array], horizon: int) -> tuple[list[float], Array]:
        import torch

        pipeline = self.network_
        levels = list(getattr(pipeline, "quantiles", _DECILES))
        options = {}
        # It is on by default in Chronos-3, and a later history holds an earlier one's truth.
        if "cross_learning" in inspect.signature(pipeline.predict).parameters:
            options["cross_learning"] = False
        batch = [_as_input(torch.tensor(context.T, dtype=torch.float32)) for context in contexts]
        with torch.random.fork_rng():
            torch.manual_seed(0)
            quantiles, _ = pipeline.predict_quantiles(batch, horizon, levels, **options)
        return levels, np.array([each.numpy().reshape(horizon, -1) for each in quantiles])


def _as_input(channels: Any) -> Any:
    target, *inputs = channels
    if not inputs:
        return target
    return {"target": target, "past_covariates": {f"{i}": row for i, row in enumerate(inputs)}}
