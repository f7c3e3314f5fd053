"""Comparing methods over the origins of one series. Neighbouring origins are not independent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from santafe.evaluation import significance
from santafe.evaluation.metrics.base import NOMINAL, Metric, penalty
from santafe.evaluation.ties import above_zero, among_the_best
from santafe.evaluation.unit import Ranking, Summary
from santafe.evaluation.windows import Windows
from santafe.series import Array
from santafe.specs import Row


@dataclass(frozen=True)
class OverOrigins(Windows):
    def joined(self, metric: Metric, by_series: Sequence[Array]) -> Array:
        return by_series[0]

    def summaries(
        self, metrics: Mapping[str, Metric], losses: Mapping[str, Array]
    ) -> dict[str, Summary]:
        by_seed = [metrics[name].from_mean(each.mean(axis=-1)) for name, each in losses.items()]
        intervals = self._intervals(metrics, losses) if self.testable else [None] * len(losses)
        return {
            name: Summary(scores.mean(axis=-1), interval, scores)
            for name, scores, interval in zip(losses, by_seed, intervals, strict=True)
        }

    def _intervals(self, metrics: Mapping[str, Metric], losses: Mapping[str, Array]) -> list[Array]:
        """From a block bootstrap. All metrics are resampled in one product, which is faster."""
        stacked = np.array(list(losses.values()))
        weights = significance.bootstrap_weights(self.origins, self.overlap)
        means = (stacked.reshape(-1, self.origins) @ weights.T).reshape(*stacked.shape[:-1], -1)
        scores = [metrics[name].from_mean(each) for name, each in zip(losses, means, strict=True)]
        levels = significance.interval_quantiles(self.origins, self.overlap)
        return list(np.quantile(np.sort(np.mean(scores, axis=2)), levels, axis=-1).swapaxes(0, 1))

    def ranking(self, metric: Metric, losses: Mapping[str, Array]) -> Ranking:
        """The methods stand in the order of their scores, as means over seeds."""
        scores = {m: metric.from_mean(each.mean(axis=-1)).mean() for m, each in losses.items()}
        order = sorted(losses, key=lambda method: float(penalty(metric.better, scores[method])))
        won = _shares_won([penalty(metric.better, losses[method]) for method in order])
        tied, comparisons = [], []
        if self.testable:
            by_origin = {method: losses[method].mean(axis=0) for method in order}
            comparisons = self._comparisons(metric, by_origin)
            tied = self._tied(metric, by_origin, comparisons)
        return Ranking(order, tied, comparisons, dict(zip(order, won, strict=True)))

    def _comparisons(self, metric: Metric, losses: Mapping[str, Array]) -> list[Row]:
        """Diebold-Mariano tests."""
        if not (pairs := significance.pairs_to_test(list(losses))):
            return []
        first, second = (np.array([losses[m] for m in side]) for side in zip(*pairs, strict=True))
        p_values = significance.diebold_mariano(first - second, self.overlap)
        if metric.better == "nearer 0.95":
            # Two coverages are equally near if they are equal, or mirror each other around 0.95.
            mirrored = significance.diebold_mariano(first + second - 2 * NOMINAL, self.overlap)
            p_values = np.maximum(p_values, mirrored)
        return significance.comparison_rows(pairs, p_values)

    def _tied(self, metric: Metric, losses: Mapping[str, Array], pairs: list[Row]) -> list[str]:
        if metric.better == "nearer 0.95":  # That distance is no mean of losses.
            beaten = {pair["against"] for pair in pairs if pair["p_holm"] < significance.LEVEL}
            return [method for method in losses if method not in beaten]
        penalties = penalty(metric.better, list(losses.values()))
        if not metric.is_error:
            penalties = above_zero(penalties)
        return list(compress(losses, among_the_best(penalties, self.overlap)))


def _shares_won(penalties: Sequence[Array]) -> list[float]:
    """How often one origin and one seed, as in the competition, would put each method first."""
    shape = max(each.shape for each in penalties)
    trials = np.array([np.resize(each, shape).ravel() for each in penalties])
    won = trials == trials.min(axis=0)
    return (won / won.sum(axis=0)).mean(axis=1).tolist()
