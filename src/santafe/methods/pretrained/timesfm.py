"""Google's TimesFM, through its makers' library."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from santafe.errors import require
from santafe.methods.pretrained.base import Pretrained
from santafe.series import Array

_DEFAULT = "google/timesfm-2.5-200m-pytorch"


@dataclass(eq=False)
class TimesFM(Pretrained):
    """The pretrained transformer TimesFM 2.5 (Das and others, 2024), as its model card sets it up.

    It learns nothing from your series. At each origin it reads as many values as `fit` was given,
    up to its limit, and answers in deciles. It takes no inputs, since its library wants their
    future too. It needs the extra `pretrained`, and `fit` downloads the weights.

    Parameters
    ----------
    model : str or Path, default="google/timesfm-2.5-200m-pytorch"
        A name on the Hugging Face hub, or a folder: any checkpoint with the layers of version 2.5.
    revision : str or None, default=None
        A commit, tag or branch on the hub. None is a pinned commit for the default model, and
        the main branch for any other.

    Examples
    --------
    >>> from santafe.methods import TimesFM
    >>> TimesFM().traits.own_error_bars
    True
    """

    model: str | Path = _DEFAULT

    libraries = "timesfm", "torch"
    pinned: ClassVar = {_DEFAULT: "1d952420fba87f3c6dee4f240de0f1a0fbc790e3"}
    # Third parties list the daily sunspot numbers in its GiftEvalPretrain corpus.
    trained_on: ClassVar = {_DEFAULT: ["sunspots"]}

    @classmethod
    def load(cls, folder: Path) -> Any:
        import timesfm

        # Compiling takes longer than our forecasts do, and needs a C++ compiler.
        network = timesfm.TimesFM_2p5_200M_torch(torch_compile=False)
        network.load_checkpoint(str(folder))
        return network

    def context_limit(self, horizon: int) -> int:
        """The context and the forecast, in whole patches, share one limit."""
        shape = self.network_.model.config
        patch = shape.output_patch_len
        limit = shape.context_limit - math.ceil(horizon / patch) * patch
        require(limit > 0, f"TimesFM cannot reach {horizon:,} steps ahead. Lower the horizon.")
        return limit

    def forecast_batch(self, contexts: Sequence[Array], horizon: int) -> tuple[list[float], Array]:
        import timesfm

        network, shape = self.network_, self.network_.model.config
        network.compile(
            timesfm.ForecastConfig(
                max_context=max(map(len, contexts)),
                max_horizon=horizon,
                per_core_batch_size=len(contexts),
                normalize_inputs=True,
                use_continuous_quantile_head=horizon <= shape.output_quantile_len,
                force_flip_invariance=True,
                infer_is_positive=True,
                fix_quantile_crossing=True,
            )
        )
        _, mean_and_deciles = network.forecast(horizon, [context[:, 0] for context in contexts])
        return list(shape.quantiles), mean_and_deciles[..., 1:]
