"""Comparing methods over the series of a collection, which are taken to be independent."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
from scipy.special import bdtr, ndtr, stdtrit

from santafe.evaluation import significance
from santafe.evaluation.metrics.base import Metric, penalty
from santafe.evaluation.unit import Ranking, Summary
from santafe.series import Array

FEWEST_SERIES = 12  # For intervals and ties.
_RESAMPLES = 1000
_ROUNDING = 1e-9  # A relative difference between scores that means nothing.
_MOST_RIVALS = 60  # In a sweep, only so many of the leaders set the bar for a tie.
_POOLED = 3  # The usual variance of a gap in rank counts as so many more series.
_LEAST_VARIANCE = 0.25  # Of a gap in rank, so that one which never varies is not infinitely sure.


@dataclass(frozen=True)
class OverSeries:
    count: int

    @property
    def testable(self) -> bool:
        return self.count >= FEWEST_SERIES

    def notice(self) -> str:
        if self.testable or not self.count:
            return ""
        return (
            f"No test and no interval: they take {FEWEST_SERIES} series, so the order may be luck."
        )

    def joined(self, metric: Metric, by_series: Sequence[Array]) -> Array:
        return np.stack([metric.from_mean(each.mean(axis=-1)) for each in by_series], axis=-1)

    def summaries(
        self, metrics: Mapping[str, Metric], losses: Mapping[str, Array]
    ) -> dict[str, Summary]:
        """The mean over the series, and the median."""
        summaries = {}
        for name, each in losses.items():
            summaries[name] = self._summary(each, lambda scores: scores.mean(axis=-1))
            summaries[f"median {name}"] = self._summary(each, _median)
        return summaries

    def _summary(self, losses: Array, statistic: Callable[[Array], Array]) -> Summary:
        scores, interval = losses.mean(axis=1), None
        if self.testable:
            resampled = statistic(scores.take(self._resamples, axis=-1))
            interval = np.quantile(resampled, significance.widened_quantiles(self.count), axis=-1)
        return Summary(statistic(scores), interval, statistic(losses))

    def ranking(self, metric: Metric, losses: Mapping[str, Array]) -> Ranking:
        """The methods stand in the order of their mean rank. A failure takes the last place."""
        scores = penalty(metric.better, [each.mean(axis=0) for each in losses.values()])
        scores = np.where(np.isnan(scores), np.inf, scores)
        ranks = {method: _ranks(row, scores) for method, row in zip(losses, scores, strict=True)}
        order = sorted(ranks, key=lambda method: ranks[method].mean())
        won = np.isfinite(scores) & ~_beats(scores.min(axis=0), scores)
        shares = (won / won.sum(axis=0).clip(1)).mean(axis=1).tolist()
        tied, comparisons = [], []
        if self.testable:
            in_order = np.array([ranks[method] for method in order])
            tied = list(compress(order, tied_in_rank(in_order, self._resamples)))
            pairs = significance.pairs_to_test(order)
            p_values = np.array([_sign_test(ranks[a], ranks[b]) for a, b in pairs])
            comparisons = significance.comparison_rows(pairs, p_values)
        return Ranking(order, tied, comparisons, dict(zip(losses, shares, strict=True)), ranks)

    @cached_property
    def _resamples(self) -> Array:
        resamples = max(200, min(_RESAMPLES, 10**6 // self.count))
        return np.random.default_rng(0).integers(self.count, size=(resamples, self.count))


def _median(scores: Array) -> Array:
    """Along the last axis. On many short rows, sorting is several times faster than np.median."""
    count = scores.shape[-1]
    return np.sort(scores)[..., [(count - 1) // 2, count // 2]].mean(axis=-1)


def _beats(scores: Array, others: Array) -> Array:
    return scores < others * (1 - _ROUNDING * np.sign(others))


def _ranks(scores: Array, everyone: Array) -> Array:
    """One method's place on each series. Equal scores share their places."""
    ahead, behind = _beats(everyone, scores).sum(axis=0), _beats(scores, everyone).sum(axis=0)
    return np.where(np.isinf(scores), len(everyone), (len(everyone) + 1 + ahead - behind) / 2)


def _sign_test(ranks: Array, others: Array) -> float:
    """The two-sided p-value that each of two methods is as likely to win a series."""
    won, lost = (ranks < others).sum(), (others < ranks).sum()
    return min(1.0, 2 * float(bdtr(min(won, lost), won + lost, 0.5)))


def tied_in_rank(ranks: Array, resamples: Array) -> Array:
    """For each method, whether no other beats it by more than the resamples' largest gap.

    It is the model confidence set of Hansen, Lunde and Nason (2011), with their range statistic.
    The test for origins does not suit ranks: many resamples of them have no variance.

    `ranks` has shape (methods, series), the best mean first. Each row of `resamples` holds the
    numbers of the series that it drew.
    """
    count = ranks.shape[1]
    leaders, means = ranks[:_MOST_RIVALS], ranks.mean(axis=1)
    variances = np.array([(row - leaders).var(axis=1, ddof=1) for row in ranks])
    # Among many pairs and few series, some variance is far too small by chance.
    usual = max(variances[: len(leaders)].mean(), _LEAST_VARIANCE)
    errors = np.sqrt((count * variances + _POOLED * usual) / (count + _POOLED) / count)
    gaps = (means[:, None] - means[: len(leaders)]) / errors
    luck = np.array([row[resamples].mean(axis=1) - row.mean() for row in leaders])
    lucky_gaps = (luck[:, None] - luck) / errors[: len(leaders), :, None]

    tied = np.ones(len(ranks), bool)
    while True:
        rivals = np.flatnonzero(tied[: len(leaders)])
        largest = lucky_gaps[np.ix_(rivals, rivals)].max(axis=(0, 1))
        normal_bar = np.quantile(largest, 1 - significance.LEVEL) * np.sqrt(count / (count - 1))
        bar = abs(stdtrit(count - 1, ndtr(-normal_bar)))  # The errors are estimates too.
        beaten = tied & (gaps[:, rivals].max(axis=1) > bar)
        if not beaten.any():
            return tied
        tied &= ~beaten
