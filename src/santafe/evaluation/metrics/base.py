"""What a metric is. Each gives a loss for each origin, so that origins can be resampled."""

import inspect
import traceback
from collections.abc import Mapping, Sequence
from contextlib import chdir
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from santafe.data.dataset import Dataset
from santafe.errors import InputError
from santafe.evaluation.forecasts import SeriesForecast, Undefined
from santafe.evaluation.stored import Better
from santafe.evaluation.truth import Truth
from santafe.paths import PACKAGE
from santafe.series import Array

NOMINAL = 0.95  # The coverage that an interval should have.


class _Faulty(Exception):
    """A user's metric has a bug. The text says what it did."""


class Metric:
    """A way to score forecasts. Subclass it, write `loss`, and name it in a config's `metrics`.

    The score is the mean of the losses. The first paragraph of the subclass's docstring explains
    it in the report. Set `better = "higher"` in the class if a higher score is the better one.

    Examples
    --------
    >>> import numpy as np
    >>> import santafe
    >>> class Width(santafe.Metric):
    ...     '''The mean width of the 80% interval.'''
    ...
    ...     def loss(self, truth, forecast, training):
    ...         return (forecast.quantiles(0.9) - forecast.quantiles(0.1)).mean(axis=1)
    >>> gaussian = santafe.Forecast(mean=np.zeros((2, 3)), sd=np.ones((2, 3)))
    >>> Width().loss(np.zeros((2, 3)), gaussian, np.arange(9.0)).round(2)
    array([2.56, 2.56])
    """

    better: Better = "lower"
    is_error = False  # Whether 0 is perfect, so that methods can be compared by ratios.

    @cached_property
    def meaning(self) -> str:
        """What it measures, in a sentence or two."""
        return first_paragraph(type(self).__doc__)

    def loss(self, truth: Array, forecast: SeriesForecast, training: Array) -> ArrayLike:
        """Give the loss of each origin. It is called for each series, seed and horizon.

        Parameters
        ----------
        truth : ndarray of shape (origins, steps)
        forecast : object
            It has `mean`, `median` and `sd` of that shape, `quantiles(levels)`, and the whole
            `distribution`. A forecast of means alone gets no score if more is asked of it.
        training : ndarray of shape (time,)
            The values that were learned from, with NaN at gaps.

        Returns
        -------
        ndarray of shape (origins,)
        """
        raise NotImplementedError("a metric needs the method loss(truth, forecast, training)")

    def by_origin(self, truth: Truth, forecast: SeriesForecast, horizons: Sequence[int]) -> Array:
        """The losses over steps 1 to each horizon, shape (horizons, seeds, origins)."""
        seeds = range(len(forecast.mean))
        return np.array(
            [[self._checked(truth, forecast.part(seed, h)) for seed in seeds] for h in horizons]
        )

    def from_mean(self, mean_loss: Array) -> Array:
        """The score, given the mean of the losses."""
        return mean_loss

    def applies_to(self, dataset: Dataset) -> bool:
        """Whether the tables of this series list it at all."""
        return True

    def _checked(self, truth: Truth, forecast: SeriesForecast) -> Array:
        origins, steps = forecast.mean.shape
        try:
            with chdir(Path.cwd()), np.errstate(all="ignore"):  # This is a user's code.
                given = self.loss(truth.values[:, :steps].copy(), forecast, truth.training.copy())
                losses = np.asarray(given)
        except Undefined:
            raise
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            places = [
                f" ({Path(f.filename).name}, line {f.lineno})" for f in frames if _is_users(f)
            ]
            place = places[-1] if places else ""
            raise _Faulty(f"raised {type(error).__name__}: {error}{place}.") from None
        if losses.shape != (origins,) or losses.dtype.kind not in "biuf":
            raise _Faulty(
                f"must return a number for each origin, shape ({origins},), but gave a "
                f"{type(given).__name__} of shape {losses.shape}. Take means with axis=1."
            )
        if not np.isfinite(losses).all():
            raise Undefined("its loss is NaN or infinite at some origin")
        return losses.astype(float)


class StepMetric(Metric):
    """A mean over the steps. Each step's loss is computed once, for all seeds and horizons."""

    def by_step(self, truth: Truth, forecast: SeriesForecast) -> Array:
        """Shape (seeds, origins, steps)."""
        raise NotImplementedError

    def by_origin(self, truth: Truth, forecast: SeriesForecast, horizons: Sequence[int]) -> Array:
        return self.sums(truth, forecast, horizons) / np.reshape(horizons, (-1, 1, 1))

    def sums(self, truth: Truth, forecast: SeriesForecast, horizons: Sequence[int]) -> Array:
        running = self.by_step(truth, forecast).cumsum(axis=-1, dtype=float)
        return running.transpose(2, 0, 1)[np.subtract(horizons, 1)]


class Losses(NamedTuple):
    """Both are keyed by the metrics' names."""

    found: dict[str, Array]  # Shape (horizons, seeds, origins).
    undefined: dict[str, str]  # Why the forecast has no such score.


def losses_of(
    truth: Truth, forecast: SeriesForecast, metrics: Mapping[str, Metric], horizons: Sequence[int]
) -> Losses:
    """Score the forecasts of one series. Every score of the benchmark comes from here."""
    forecast = replace(forecast)  # What the copy caches is freed afterwards.
    losses = Losses({}, {})
    for name, metric in metrics.items():
        try:
            losses.found[name] = metric.by_origin(truth, forecast, horizons)
        except Undefined as reason:
            losses.undefined[name] = str(reason)
        except _Faulty as fault:
            raise InputError(f"The metric {name} {fault}") from None
    return losses


def penalty(better: Better, scores: ArrayLike) -> Array:
    """The scores, turned so that lower is better."""
    if better == "nearer 0.95":
        return np.abs(np.subtract(scores, NOMINAL))
    return np.negative(scores) if better == "higher" else np.asarray(scores)


def first_paragraph(docstring: str | None) -> str:
    return " ".join(inspect.cleandoc(docstring or "").partition("\n\n")[0].split())


def _is_users(frame: traceback.FrameSummary) -> bool:
    file = Path(frame.filename)
    return "site-packages" not in file.parts and not file.is_relative_to(PACKAGE)
