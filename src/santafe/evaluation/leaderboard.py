"""Scoring all methods of one task, and ranking them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np

from santafe.evaluation import significance
from santafe.evaluation.metrics import METRICS, Scorer, combine, finish
from santafe.evaluation.task import Task
from santafe.evaluation.ties import among_the_best
from santafe.evaluation.windows import Windows
from santafe.series import Array
from santafe.specs import Row

RANKED_BY = "nSSE"


@dataclass
class Entry:
    """One method's forecasts of shape (seeds, origins, steps), or why there are none."""

    method: str
    status: str
    seeds: list[int]
    mean: Array | None = None
    sd: Array | None = None
    own: Mapping[str, Array] = field(default_factory=dict)  # From `Scorer.by_step`.


@dataclass
class Leaderboard:
    task: Task
    entries: list[Entry]
    scorer: Scorer | None  # None if the data set was skipped.

    @cached_property
    def losses(self) -> dict[str, dict[int, dict[str, Array]]]:
        """By method, horizon and metric, the values of shape (seeds, origins)."""
        return {
            e.method: {h: self.scorer.by_origin(e.mean, e.sd, h, e.own) for h in self.task.horizons}
            for e in self.entries
            if self.scorer and e.mean is not None
        }

    @cached_property
    def ranking(self) -> list[str]:
        return sorted(self.losses, key=lambda method: self._ranked_loss(method).mean())

    @property
    def windows(self) -> Windows:
        return Windows(self._origins, self.task.horizon, self.task.stride)

    @property
    def testable(self) -> bool:
        return self.windows.testable

    def scores(self) -> list[Row]:
        """A row for each method, seed, metric and horizon. Without a season, sMASE has none."""
        has_season = self.scorer and self.scorer.season
        metrics = [metric for metric in METRICS if metric != "sMASE" or has_season]
        rows = []
        for entry in self.entries:
            for horizon in self.task.horizons:
                losses = self.losses.get(entry.method, {}).get(horizon, {})
                for metric in metrics:
                    values = combine(metric, losses[metric]).tolist() if metric in losses else None
                    status = entry.status if values or entry.status != "ok" else "skipped"
                    key = {"metric": metric, "horizon": horizon}
                    rows += [
                        {"method": entry.method, "seed": seed, **key}
                        | {"value": values[index] if values else None, "status": status}
                        for index, seed in enumerate(entry.seeds)
                    ]
        return rows

    @cached_property
    def summaries(self) -> list[Row]:
        """For each method, metric and horizon: the mean over seeds, its interval, their range."""
        if self.testable:
            weights = significance.bootstrap_weights(self._origins, self.windows.overlap)
            quantiles = significance.interval_quantiles(self._origins, self.windows.overlap)
        rows = []
        for method in self.ranking:
            for horizon, losses in self.losses[method].items():
                for metric, loss in losses.items():
                    values, low, high = combine(metric, loss), None, None
                    if self.testable:
                        resampled = finish(metric, weights @ loss.T).mean(axis=1)
                        low, high = np.quantile(resampled, quantiles).tolist()
                    rows.append(
                        {"method": method, "metric": metric, "horizon": horizon}
                        | {"value": float(values.mean()), "ci_low": low, "ci_high": high}
                        | {"seed_low": float(values.min()), "seed_high": float(values.max())}
                    )
        return rows

    @cached_property
    def comparisons(self) -> list[Row]:
        """Diebold-Mariano tests of the ranking loss. The first of each pair ranks higher."""
        if not self.testable or len(self.ranking) < 2:
            return []
        pairs = significance.pairs_to_test(self.ranking)
        loss = {method: self._ranked_loss(method).mean(axis=0) for method in self.ranking}
        differences = np.array([loss[first] - loss[second] for first, second in pairs])
        p_values = significance.diebold_mariano(differences, self.windows.overlap)
        return significance.comparison_rows(pairs, p_values)

    def tied_with_best(self) -> list[str]:
        """The best method and those that cannot be told apart from it. Empty without a test."""
        if not self.testable or not self.ranking:
            return []
        losses = np.array([self._ranked_loss(method).mean(axis=0) for method in self.ranking])
        tied = among_the_best(losses, self.windows.overlap)
        return list(compress(self.ranking, tied))

    def single_window_wins(self) -> dict[str, float]:
        """How often one origin and one seed, as in the contest, would crown each method."""
        seeds = max((len(self._ranked_loss(method)) for method in self.ranking), default=0)
        losses = np.array(
            [np.resize(self._ranked_loss(m), (seeds, self._origins)).ravel() for m in self.ranking]
        )
        crowned = losses == losses.min(axis=0, initial=np.inf)
        shares = [float(np.mean(wins / crowned.sum(axis=0))) for wins in crowned]
        return dict(zip(self.ranking, shares, strict=True))

    def _ranked_loss(self, method: str) -> Array:
        return self.losses[method][self.task.horizon][RANKED_BY]

    @property
    def _origins(self) -> int:
        return len(self.scorer.truth) if self.scorer else 0
