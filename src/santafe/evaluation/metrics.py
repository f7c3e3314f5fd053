"""The metrics. Each is first taken per origin, so that origins can be resampled."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from santafe.data.dataset import Dataset
from santafe.distributions.gaussian import Forecast
from santafe.distributions.interface import Z95, Distribution
from santafe.errors import require
from santafe.evaluation.task import Task
from santafe.series import Array, futures_from, sd_of

VALID_ERROR = 0.5  # In standard deviations of the training part.


class Metric(NamedTuple):
    meaning: str
    better: Literal["lower", "higher", "nearer 0.95"] = "lower"


METRICS = {
    "nSSE": Metric(
        "Mean squared error over the variance of the truth. Forecasting the truth's mean scores 1."
    ),
    "ARV": Metric("Average relative variance: the sunspot literature's name for nSSE."),
    "nalL": Metric(
        "Negative average log likelihood, in nats: the Gaussian mass over one quantisation step "
        "around the truth, or the density where the data have no step. It judges error bars too."
    ),
    "RMSE": Metric("Root mean squared error, in the data's units."),
    "CRPS": Metric(
        "Continuous ranked probability score, in the data's units: of the method's own "
        "distribution if it has one, and else of the Gaussian."
    ),
    "MASE": Metric(
        "Mean absolute error over the training part's mean absolute one-step change. Like sMASE "
        "and sMAPE, it scores a method's median, which is its mean unless it has its own "
        "distribution."
    ),
    "coverage": Metric("The share of true values inside the 95% interval.", "nearer 0.95"),
    "VPT": Metric(
        f"Valid prediction time: steps before the error first passes {VALID_ERROR} standard "
        "deviations of the training part.",
        "higher",
    ),
    "logS": Metric("The log score: nalL, but of the method's own distribution if it has one."),
    "sMASE": Metric(
        "Seasonal MASE: mean absolute error over the training part's mean absolute change across "
        "one season of the calendar. Only a series with dates has it."
    ),
    "sMAPE": Metric(
        "Symmetric mean absolute percentage error: 200 times the mean of |truth - forecast| / "
        "(|truth| + |forecast|), so between 0 and 200."
    ),
}


def nsse(truth: Array, mean: Array) -> float:
    """Wan's eq. 17, also called ARV and NMSE. The coefficient of determination is 1 minus it."""
    return float(np.mean((truth - mean) ** 2) / np.var(truth))


def symmetric_percentage_error(truth: Array, point: Array) -> Array:
    """Each value's term of sMAPE. Forecasting 0 for 0 is no error."""
    sizes = np.abs(truth) + np.abs(point)
    return 200 * np.abs(truth - point) / np.where(sizes > 0, sizes, 1)


@dataclass
class Scorer:
    """The truth of shape (origins, steps), and what else the metrics need to know."""

    truth: Array
    training: Array
    step: float | None = None
    variance: Literal["all", "window"] | float = "all"
    season: int | None = None

    @classmethod
    def of_task(cls, task: Task, dataset: Dataset) -> "Scorer":
        series = dataset.series
        truth = futures_from(series, task.origins(series), task.horizon)
        scorer = cls(truth, series[: task.train], dataset.step, season=dataset.season)
        if isinstance(task.variance, str):
            scorer.variance = "window" if task.variance == "window" else "all"
        else:
            scorer.variance = float(np.nanvar(series[task.variance[0] - 1 : task.variance[1]]))
        return scorer

    @cached_property
    def _sd(self) -> float:
        return sd_of(self.training)

    @cached_property
    def _naive_error(self) -> float:
        return float(np.nanmean(np.abs(np.diff(self.training)))) if self._sd else 0.0

    @cached_property
    def _seasonal_error(self) -> float:
        if not self.season:
            return 0.0
        changes = np.abs(self.training[self.season :] - self.training[: -self.season])
        known = changes[~np.isnan(changes)]
        return float(known.mean()) if known.size else 0.0

    def by_step(self, distribution: Distribution) -> dict[str, Array]:
        """The metrics of a method's own distribution, shape (..., origins, steps)."""
        return {
            "CRPS": distribution.crps(self.truth),
            "logS": distribution.log_score(self.truth, self.step),
            **self.absolute_errors(distribution.quantiles(0.5)),
        }

    def absolute_errors(self, point: Array) -> dict[str, Array]:
        """The metrics that a median is best for, at each step: shape (..., origins, steps)."""
        truth = self.truth[:, : point.shape[-1]]
        errors = {"sMAPE": symmetric_percentage_error(truth, point)}
        if self._naive_error:
            errors["MASE"] = np.abs(truth - point) / self._naive_error
        if self._seasonal_error:
            errors["sMASE"] = np.abs(truth - point) / self._seasonal_error
        return errors

    def by_origin(
        self, mean: Array, sd: Array | None, horizon: int, own: Mapping[str, Array] = {}
    ) -> dict[str, Array]:
        """Each metric over steps 1 to `horizon`, shape (..., origins). See `combine`.

        `own` holds what `by_step` gives, and takes the place of the Gaussian's. A constant
        training part gives MASE and VPT no unit, so they are then left out.
        """
        truth, mean = self.truth[:, :horizon], mean[..., :horizon]
        misses = np.abs(truth - mean)
        squared = np.mean(misses**2, axis=-1)
        losses = {"nSSE": squared / self.divisor(horizon), "RMSE": squared}
        if self._sd:
            losses["VPT"] = np.cumprod(misses <= VALID_ERROR * self._sd, axis=-1).sum(axis=-1)
        losses["ARV"] = losses["nSSE"]
        if sd is not None:
            sd = sd[..., :horizon]
            losses["nalL"] = Forecast(mean, sd).log_score(truth, self.step).mean(axis=-1)
            losses["CRPS"] = Forecast(mean, sd).crps(truth).mean(axis=-1)
            losses["coverage"] = (misses <= Z95 * sd).mean(axis=-1)
            losses["logS"] = losses["nalL"]
        by_step = {**self.absolute_errors(mean), **own}
        losses |= {name: values[..., :horizon].mean(axis=-1) for name, values in by_step.items()}
        return {name: losses[name] for name in METRICS if name in losses}

    def divisor(self, horizon: int) -> Array:
        """The variance that nSSE divides by: one for all origins, or one for each."""
        if isinstance(self.variance, str):
            truth = self.truth[:, :horizon]
            axis = 1 if self.variance == "window" else None
            own = np.where(np.ptp(truth, axis=axis) > 0, truth.var(axis=axis), 0)
        else:
            own = np.asarray(self.variance)
        # One value, or a flat stretch, has no variance. The training part's stands in.
        require(
            self._sd or own.all(),
            "nSSE divides by a variance, but neither the scored values nor the training values "
            "vary. Give values that do.",
        )
        return np.where(own > 0, own, self._sd**2)


def combine(metric: str, by_origin: Array) -> Array:
    """From per-origin values to the score."""
    return finish(metric, by_origin.mean(axis=-1))


def finish(metric: str, mean: Array) -> Array:
    return np.sqrt(mean) if metric == "RMSE" else mean
