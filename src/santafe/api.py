"""For notebooks: load a series, take a method by name, score a forecast."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from santafe.config.settings import Settings
from santafe.data.dataset import Dataset
from santafe.data.own import read_dataset
from santafe.errors import nearest, require
from santafe.evaluation.metrics import Scorer, combine
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.tuned import Tuned
from santafe.methods.core.variants import variant
from santafe.series import as_series


def load(name: str | Path, **options: Any) -> Dataset:
    """A built-in data set by name, or a file. `options` are the keys of a config's data set.

    >>> load("laser").series[:3]
    array([ 86., 141.,  95.])
    """
    settings = Settings()
    if name in settings.dataset_names:
        require(not options, "Options apply to files only, not to built-in data sets.")
        return settings.dataset(str(name))
    hint = nearest(name, settings.dataset_names)
    require(Path(name).exists(), f"There is no file and no data set {str(name)!r}. {hint}")
    return read_dataset(Path(name).stem, str(name), **options)


def method(name: str, **params: Any) -> Forecaster:
    """An unfitted built-in method, as the benchmark configures it but with no cap on its data.

    A parameter that is given here is no longer tuned.
    """
    built = Settings().method(name).recipe.build()
    if not isinstance(built, Tuned):
        return built.set_params(**params)
    grid = {key: values for key, values in built.grid.items() if key not in params}
    return replace(built, method=variant(built.method, **params), grid=grid)


def score(
    truth: ArrayLike,
    mean: ArrayLike,
    sd: ArrayLike | None = None,
    *,
    training: ArrayLike | None = None,
    step: float | None = None,
) -> dict[str, float]:
    """The metrics of a forecast of shape (steps,) or (origins, steps).

    nalL, CRPS and coverage need `sd`; MASE and VPT need the `training` values. `step` is the
    data's quantisation step.

    >>> score([1, 2, 3], [1, 2, 4])["nSSE"]
    0.5
    """
    values, means = (np.atleast_2d(np.asarray(part, dtype=float)) for part in (truth, mean))
    require(
        values.shape == means.shape, f"The truth has shape {values.shape}, the mean {means.shape}."
    )
    require(values.size and np.isfinite([values, means]).all(), "Give finite values, without gaps.")
    sds = None if sd is None else np.asarray(sd, dtype=float)
    if sds is not None:
        require(sds.size in (1, means.shape[-1], means.size), "Give one sd for each mean.")
        require((sds > 0).all() and np.isfinite(sds).all(), "Each sd must be finite and above 0.")
        sds = np.broadcast_to(sds, means.shape)
    scorer = Scorer(values, values.ravel() if training is None else as_series(training), step)
    return {
        metric: float(combine(metric, by_origin))
        for metric, by_origin in scorer.by_origin(means, sds, values.shape[1]).items()
        if training is not None or metric not in ("MASE", "VPT")
    }
