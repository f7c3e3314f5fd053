"""What a leaderboard resamples: the origins of one series, or the series of a collection."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from santafe.evaluation.metrics.base import Metric
from santafe.series import Array
from santafe.specs import Row


class Summary(NamedTuple):
    """A score at each horizon: over all seeds, with its 95% interval, and for each seed."""

    value: Array
    interval: Array | None  # Shape (2, horizons).
    by_seed: Array  # Shape (horizons, seeds).


class Ranking(NamedTuple):
    order: list[str]  # The best first.
    tied: list[str]  # The best and those that cannot be told apart from it. Empty without a test.
    comparisons: list[Row]  # Tests of pairs. The first of each ranks higher.
    shares_won: dict[str, float]
    ranks: Mapping[str, Array] = {}  # On each series of a collection.


class Unit(Protocol):
    @property
    def testable(self) -> bool:
        """Whether there are enough units for intervals and tests."""

    def notice(self) -> str:
        """Why there is no test, if there is none."""

    def joined(self, metric: Metric, by_series: Sequence[Array]) -> Array:
        """From each series' losses by origin to the shape (horizons, seeds, units)."""

    def summaries(
        self, metrics: Mapping[str, Metric], losses: Mapping[str, Array]
    ) -> dict[str, Summary]:
        """One method's score under each metric's name, and any further statistic under another."""

    def ranking(self, metric: Metric, losses: Mapping[str, Array]) -> Ranking:
        """From each method's losses of shape (seeds, units), which are NaN where it failed."""
