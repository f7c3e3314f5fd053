"""Scoring all methods of one task, and ranking them. One series is the case of one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from santafe.data.collection import Collection
from santafe.data.reader.wording import some
from santafe.errors import require
from santafe.evaluation.entrants import Entrant
from santafe.evaluation.failures import fill_with_worst, naive_forecasts
from santafe.evaluation.forecasts import Forecasts, SeriesForecast
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.metrics.base import Metric, losses_of
from santafe.evaluation.over_origins import OverOrigins
from santafe.evaluation.over_series import OverSeries
from santafe.evaluation.series_tasks import series_tasks
from santafe.evaluation.task import Task
from santafe.evaluation.truth import Truth
from santafe.evaluation.unit import Ranking, Summary, Unit
from santafe.series import Array
from santafe.specs import Row

SCALE_FREE = "MASE", "sMASE", "sMAPE", "nSSE"  # They come first in a collection's tables.

LossTable = dict[str, dict[str, Array]]  # By method and metric: shape (horizons, seeds, units).


def default_ranking(single: bool) -> str:
    return "nSSE" if single else "MASE"


class Leaderboard:
    """A method is scored if it finished any series, and ranked if it has the ranking metric."""

    def __init__(
        self,
        task: Task,
        collection: Collection,
        forecasts: Mapping[str, Forecasts],
        metrics: Mapping[str, Metric] = METRICS,
        ranked_by: str | None = None,
        entrants: Mapping[str, Entrant] = {},
    ) -> None:
        self._entrants = entrants
        self.task, self.collection, self.forecasts = task, collection, forecasts
        self.ranked_by = ranked_by or default_ranking(collection.single)
        self.series = series_tasks(task, collection)
        self.truths = {label: Truth.of(each) for label, each in self.series.scored.items()}
        self.origins = sum(len(truth.values) for truth in self.truths.values())
        self.unit: Unit
        if collection.single:
            self.unit = OverOrigins(self.origins, task.horizon, task.stride)
        else:
            self.unit = OverSeries(len(self.truths))
            metrics = {name: metrics[name] for name in [*SCALE_FREE, *metrics]}
            for truth in self.truths.values():  # A short horizon of one origin has no variance.
                truth.variance = truth.variances([task.horizon])
        datasets = [each.dataset for each in self.series.scored.values()] or [collection.about]
        self.metrics = {
            name: metric
            for name, metric in metrics.items()
            if name == self.ranked_by or all(map(metric.applies_to, datasets))
        }
        self._undefined: dict[tuple[str, str], str] = {}  # By method and metric, the reason.

    @cached_property
    def losses(self) -> LossTable:
        return self.losses_at(self.task.horizons, self.metrics)

    def losses_at(self, horizons: Sequence[int], metrics: Mapping[str, Metric]) -> LossTable:
        table = {
            method: self._losses_of(method, made.finished, horizons, metrics)
            for method, made in self.forecasts.items()
            if made.finished
        }
        if not all(all(self.finished(method)) for method in table):
            naive = naive_forecasts(self.series.scored)
            rivals = [self._losses_of("", forecasts, horizons, metrics) for forecasts in naive]
            for name, metric in metrics.items():
                fill_with_worst(name, metric, [*table.values(), *rivals])
        return table

    @cached_property
    def ranking(self) -> Ranking:
        name = self.ranked_by
        finished = {
            method: np.where(self.finished(method), losses[name][-1], np.nan)
            for method, losses in self.losses.items()
            if name in losses
        }
        require(
            finished or not self.losses,
            f"No method can be ranked by {name}. {' '.join(self.missing_scores())} "
            "Choose another ranked_by.",
        )
        if not finished:
            return Ranking([], [], [], {})
        return self.unit.ranking(self.metrics[name], finished)

    @cached_property
    def summaries(self) -> dict[str, dict[str, Summary]]:
        """By method and metric. A collection has `median MASE` and the like too."""
        return {m: self.unit.summaries(self.metrics, each) for m, each in self.losses.items()}

    @property
    def methods(self) -> list[str]:
        """All of them: the ranked ones, the others that were scored, and the rest."""
        return list(dict.fromkeys([*self.ranking.order, *self.losses, *self.forecasts]))

    def entrant(self, method: str) -> Entrant:
        return self._entrants.get(method, Entrant())

    def finished(self, method: str) -> list[bool]:
        """For each series, whether the method has a forecast of it."""
        return [label in self.forecasts[method].finished for label in self.truths]

    def score_rows(self) -> list[Row]:
        """A row for each method, horizon, metric and seed."""
        rows = []
        for method, made in self.forecasts.items():
            status, summaries = made.facts()["status"], self.summaries.get(method, {})
            for place, horizon in enumerate(self.task.horizons):
                for name in self.metrics:
                    summary = summaries.get(name)
                    rows += [
                        {"method": method, "seed": seed, "metric": name, "horizon": horizon}
                        | {"value": summary and float(summary.by_seed[place, index])}
                        | {"status": "skipped" if status == "ok" and not summary else status}
                        for index, seed in enumerate(made.seeds)
                    ]
        return rows

    def summary_rows(self, method: str) -> list[Row]:
        """For each horizon and metric: the score, its interval, and its range over the seeds."""
        return [
            {"method": method, "metric": name, "horizon": horizon, **_cells(summary, place)}
            for place, horizon in enumerate(self.task.horizons)
            for name, summary in self.summaries.get(method, {}).items()
        ]

    def notices(self) -> list[str]:
        """What a reader should know beside the scores."""
        return list(
            filter(None, [self.series.notice(), self.unit.notice(), *self.missing_scores()])
        )

    def missing_scores(self) -> list[str]:
        """Who lacks the ranking metric or one that the config added, and why."""
        methods = defaultdict(list)
        for method in self.losses:
            for name in self.metrics:
                is_wanted = name == self.ranked_by or name not in METRICS
                if is_wanted and (reason := self._undefined.get((method, name))):
                    methods[name, reason].append(method)
        return [f"No {name} for {some(who)}: {why}." for (name, why), who in methods.items()]

    def _losses_of(
        self,
        method: str,
        finished: Mapping[str, SeriesForecast],
        horizons: Sequence[int],
        metrics: Mapping[str, Metric],
    ) -> dict[str, Array]:
        """By the metrics that all its finished series have. They are NaN on the others."""
        by_series = {}
        for label, forecast in finished.items():
            by_series[label], undefined = losses_of(self.truths[label], forecast, metrics, horizons)
            for name, reason in undefined.items():
                place = "" if self.collection.single else f"in series {label!r}, "
                self._undefined.setdefault((method, name), place + reason)
        failed = np.full((len(horizons), len(forecast.mean), 1), np.nan)
        return {
            name: self.unit.joined(
                metric, [by_series.get(label, {}).get(name, failed) for label in self.truths]
            )
            for name, metric in metrics.items()
            if all(name in losses for losses in by_series.values())
        }


def _cells(summary: Summary, place: int) -> Row:
    low, high = (None, None) if summary.interval is None else summary.interval[:, place].tolist()
    by_seed = summary.by_seed[place].tolist()
    interval = {"value": float(summary.value[place]), "ci_low": low, "ci_high": high}
    return interval | {"seed_low": min(by_seed), "seed_high": max(by_seed)}
