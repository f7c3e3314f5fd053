"""Scoring all methods on every series of a collection, and ranking them over the series."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import compress

import numpy as np
from scipy.special import bdtr

from santafe.evaluation import significance
from santafe.evaluation.collection.contests import Contest
from santafe.evaluation.collection.forecasts import Forecasts, SeriesForecast
from santafe.evaluation.collection.ties import tied_in_rank
from santafe.evaluation.metrics import Z95, Scorer
from santafe.series import Array
from santafe.specs import Row

FEWEST_SERIES = 12  # For intervals and ties.
_SCALE_FREE = "MASE", "sMASE", "sMAPE", "nSSE"
_RESAMPLES = 1000
_ROUNDING = 1e-9  # A relative difference between scores that means nothing.


class Standings:
    """A failure on a series takes the last place there, and the worst score there is.

    That is the worst of the other methods, the last value and the training part's mean. A method
    that finished no series has no place at all.
    """

    def __init__(
        self,
        contests: Mapping[str, Contest],
        forecasts: Mapping[str, Forecasts],
        horizons: Sequence[int],
        ranked_by: str,
    ) -> None:
        self.contests = contests
        self.forecasts = {method: own for method, own in forecasts.items() if own.finished}
        self.horizons = horizons
        self.ranked_by = ranked_by
        self.scorers = {
            label: Scorer.of_task(contest.task, contest.dataset)
            for label, contest in contests.items()
        }
        self._naive = [self._errors_by_series(own) for own in _naive_forecasts(contests)]
        self.metrics = [name for name in _SCALE_FREE if all(name in own for own in self._naive[0])]

    @property
    def testable(self) -> bool:
        return len(self.contests) >= FEWEST_SERIES

    @cached_property
    def scores(self) -> dict[str, dict[str, Array]]:
        """By method and metric, the score over steps 1 to h: shape (seeds, series, h)."""
        if not self.forecasts:
            return {}
        naive = [self._running_means(errors, seeds=1) for errors in self._naive]
        found = {
            method: self._running_means(self._errors_by_series(own), own.seeds)
            for method, own in self.forecasts.items()
        }
        for metric in self.metrics:
            every = [own[metric].mean(axis=0) for own in [*naive, *found.values()]]
            worst = np.nanmax(every, axis=0)
            for own in found.values():
                own[metric] = np.where(np.isnan(own[metric]), worst, own[metric])
        return found

    @cached_property
    def by_series(self) -> dict[str, Array]:
        """Each method's ranking score on each series, as a mean over seeds. Infinite if failed."""
        return {
            method: np.where(
                [label in own.finished for label in self.contests],
                self.scores[method][self.ranked_by][..., -1].mean(axis=0),
                np.inf,
            )
            for method, own in self.forecasts.items()
        }

    @cached_property
    def ranks(self) -> dict[str, Array]:
        """Each method's place on each series. Equal scores share their places."""
        scores = np.array(list(self.by_series.values()))
        ranks = {}
        for method, own in self.by_series.items():
            ahead, behind = _beats(scores, own).sum(axis=0), _beats(own, scores).sum(axis=0)
            ranks[method] = np.where(
                np.isinf(own), len(scores), (len(scores) + 1 + ahead - behind) / 2
            )
        return ranks

    @cached_property
    def ranking(self) -> list[str]:
        return sorted(self.ranks, key=lambda method: self.ranks[method].mean())

    def shares_won(self) -> dict[str, float]:
        """Methods with an equal score share a series."""
        if not self.ranking:
            return {}
        scores = np.array(list(self.by_series.values()))
        won = np.isfinite(scores) & ~_beats(scores.min(axis=0), scores)
        shares = (won / won.sum(axis=0).clip(1)).mean(axis=1)
        return dict(zip(self.by_series, shares.tolist(), strict=True))

    def share_beating(self, method: str, rival: str) -> float:
        return float(_beats(self.by_series[method], self.by_series[rival]).mean())

    def tied_with_best(self) -> list[str]:
        """Those whose mean rank cannot be told apart from the best. Empty without a test."""
        if not self.testable or not self.ranking:
            return []
        ranks = np.array([self.ranks[method] for method in self.ranking])
        return list(compress(self.ranking, tied_in_rank(ranks, self._resamples)))

    def coverage(self, method: str) -> float | None:
        """The share of true values inside the 95% interval, on the series that it finished."""
        shares = [
            np.mean(np.abs(self.scorers[label].truth - forecast.mean) <= Z95 * forecast.sd)
            for label, forecast in self.forecasts[method].finished.items()
            if forecast.sd is not None
        ]
        return float(np.mean(shares)) if shares else None

    @cached_property
    def summaries(self) -> list[Row]:
        """For each method, metric and horizon: the mean over the series, and the median."""
        return [
            {"method": method, "metric": name, "horizon": horizon}
            | self._summary(self.scores[method][metric][..., horizon - 1], statistic)
            for method in self.ranking
            for horizon in self.horizons
            for metric in self.metrics
            for name, statistic in ((metric, np.mean), (f"median {metric}", np.median))
        ]

    @cached_property
    def comparisons(self) -> list[Row]:
        """Two-sided sign tests over the series. The first of each pair ranks higher."""
        if not self.testable or len(self.ranking) < 2:
            return []
        pairs = significance.pairs_to_test(self.ranking)
        p_values = np.array([_sign_test(*map(self.by_series.__getitem__, pair)) for pair in pairs])
        return significance.comparison_rows(pairs, p_values)

    def _summary(self, scores: Array, statistic: Callable[..., Array]) -> Row:
        """Of scores with shape (seeds, series)."""
        each, by_seed = scores.mean(axis=0), statistic(scores, axis=1)
        low = high = None
        if self.testable:
            resampled = statistic(each[self._resamples], axis=1)
            low, high = np.quantile(resampled, significance.widened_quantiles(len(each))).tolist()
        return {
            "value": float(statistic(each)),
            "ci_low": low,
            "ci_high": high,
            "seed_low": float(by_seed.min()),
            "seed_high": float(by_seed.max()),
        }

    @cached_property
    def _resamples(self) -> Array:
        count = len(self.contests)
        resamples = max(200, min(_RESAMPLES, 10**6 // count))
        return np.random.default_rng(0).integers(count, size=(resamples, count))

    def _errors_by_series(self, forecasts: Forecasts) -> list[dict[str, Array]]:
        """For each series and metric, shape (seeds, steps). Empty where the method failed."""
        return [
            _step_errors(scorer, forecasts.finished[label]) if label in forecasts.finished else {}
            for label, scorer in self.scorers.items()
        ]

    def _running_means(self, errors: list[dict[str, Array]], seeds: int) -> dict[str, Array]:
        steps = np.arange(1, max(self.horizons) + 1)
        missing = np.full((seeds, len(steps)), np.nan)
        return {
            metric: np.stack([own.get(metric, missing) for own in errors], axis=1).cumsum(-1)
            / steps
            for metric in self.metrics
        }


def _step_errors(scorer: Scorer, forecast: SeriesForecast) -> dict[str, Array]:
    errors = scorer.absolute_errors(forecast.mean if forecast.median is None else forecast.median)
    variance = scorer.divisor(scorer.truth.shape[1]).reshape(-1, 1)
    errors["nSSE"] = (scorer.truth - forecast.mean) ** 2 / variance
    return {metric: own.mean(axis=1) for metric, own in errors.items()}


def _naive_forecasts(contests: Mapping[str, Contest]) -> list[Forecasts]:
    last, mean = Forecasts(), Forecasts()
    for label, (dataset, task, origins) in contests.items():
        flat = np.ones((1, len(origins), task.horizon))
        last.finished[label] = SeriesForecast(flat * dataset.series[origins - 1, None])
        mean.finished[label] = SeriesForecast(flat * np.nanmean(dataset.series[: task.train]))
    return [last, mean]


def _beats(scores: Array, others: Array) -> Array:
    return scores < (1 - _ROUNDING) * others


def _sign_test(scores: Array, others: Array) -> float:
    won, lost = _beats(scores, others).sum(), _beats(others, scores).sum()
    return min(1.0, 2 * float(bdtr(min(won, lost), won + lost, 0.5)))
