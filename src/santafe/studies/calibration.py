from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from santafe.evaluation import significance
from santafe.evaluation.ties import among_the_best
from santafe.evaluation.windows import Windows
from santafe.model.parameters import Count
from santafe.series import Array
from santafe.specs import Findings, Measured, Row, Table
from santafe.studies.base import Data, Models, Study

_METHODS = 6
_FULL_BOARD = 24
_POWER_ORIGINS = 400
_WORSE = 1.32  # Times the best methods' squared error.
_RUNS_PER_FULL_BOARD = 12  # A full board takes about so many times as long as a board of six.


class Case(NamedTuple):
    """A simulated task. Each value brings a random shock, and the errors are sums of shocks."""

    origins: int
    horizon: int = 1
    stride: int = 1
    carry: float = 0.0  # The share of one step's error that stays in the next: 1 in a random walk.
    memory: float = 0.0  # The shocks' lag-1 autocorrelation. The tests do not know it.
    tail: float = 0.0  # The sd of the log of each shock's size.
    shared: float = 0.0  # The correlation between two methods' shocks.

    @property
    def windows(self) -> Windows:
        return Windows(self.origins, self.horizon, self.stride)


CASES = {
    "independent, few": Case(24),
    "independent": Case(100),
    "independent, many": Case(1000),
    "overlapping windows": Case(100, horizon=5),
    "overlapping, few": Case(49, horizon=11),
    "slowly varying": Case(200, memory=0.8),
    "heavy tails": Case(100, tail=0.75),
    "independent, fewest": Case(12),
    "random walk, side by side": Case(20, horizon=25, stride=25, carry=1),
    "random walk, overlapping": Case(114, horizon=16, stride=7, carry=1),
    "random walk, fewest": Case(133, horizon=12, carry=1),
    "AR, fewest": Case(185, horizon=50, stride=3, carry=0.8, shared=0.8),
    "random walk, too few": Case(26, horizon=50, carry=1),
}


@dataclass(kw_only=True)
class Calibration(Study):
    """Do the leaderboard's tests and intervals keep their promises?

    Six simulated methods are equally good, with a true mean squared error of 1. A test should
    tell two apart in 5% of the runs, a board should mark any as worse than the best in 5%, and an
    interval should hold the truth in 95%. On boards of 24 with some worse methods, most of those
    should be marked.
    """

    runs: Count = 400

    def run(self, data: Data, models: Models) -> Findings:
        rows: list[Row] = [
            {"case": name, "origins": case.origins}
            | simulate_case(case, self.runs)
            | {"horizon": case.horizon, "stride": case.stride, "windows": case.windows.independent}
            for name, case in CASES.items()
        ]
        caption = (
            "False alarms of one test, of any mark on a board of six, the intervals' coverage, and "
            "false alarms for a given method. Too few windows get no test and no interval."
        )
        boards = max(1, self.runs // _RUNS_PER_FULL_BOARD)
        power = [
            {"best methods": best, "correlation": shared}
            | simulate_power(Case(_POWER_ORIGINS, shared=shared), best, boards)
            for shared in (0.0, 0.5)
            for best in (1, 2, 12, 23)
        ]
        power_caption = (
            f"Shares marked as worse than the best, on {boards} boards of {_FULL_BOARD} methods "
            f"and {_POWER_ORIGINS} independent origins. All but the best methods have "
            f"{_WORSE - 1:.0%} more squared error."
        )
        tested = [row for row in rows if row["size"] is not None]
        measured = {
            key: Measured.mean([row[key] for row in tested]) for key in ("size", "coverage")
        }
        tables = [Table("calibration", caption, rows), Table("power", power_caption, power)]
        return Findings(tables, measured=measured)


def simulate_case(case: Case, runs: int, methods: int = _METHODS, seed: int = 0) -> Row:
    """The shares of false alarms (a test's size) and of intervals that hold the truth."""
    if not case.windows.testable:
        return dict.fromkeys(["size", "size of a board", "coverage", "size for a method"])
    overlap = case.windows.overlap
    losses = simulate_losses(case, runs, methods, seed)
    p_values = significance.diebold_mariano(losses[:, 0] - losses[:, 1], overlap)
    marked = ~np.array([among_the_best(board, overlap) for board in losses])
    # The methods are alike, so two of each board say enough about the intervals.
    resampled = losses[:, :2] @ significance.bootstrap_weights(case.origins, overlap).T
    quantiles = significance.interval_quantiles(case.origins, overlap)
    low, high = np.quantile(resampled, quantiles, axis=2)
    return {
        "size": float(np.mean(p_values < significance.LEVEL)),
        "size of a board": float(marked.any(axis=1).mean()),
        "coverage": float(np.mean((low <= 1) & (high >= 1))),
        "size for a method": float(marked.mean()),
    }


def simulate_power(case: Case, best: int, runs: int, seed: int = 0) -> Row:
    """How often a board of 24 marks the worse methods (its power), and how often the best."""
    losses = simulate_losses(case, runs, _FULL_BOARD, seed)
    losses[:, best:] *= _WORSE
    marked = ~np.array([among_the_best(board, case.windows.overlap) for board in losses])
    return {
        "power": float(marked[:, best:].mean()),
        "a given best method": float(marked[:, :best].mean()),
        "any best method": float(marked[:, :best].any(axis=1).mean()),
    }


def simulate_losses(case: Case, runs: int, methods: int = _METHODS, seed: int = 0) -> Array:
    """Windows' mean squared errors with an expectation of 1, shape (runs, methods, origins)."""
    shocks = _shocks(case, runs, methods, np.random.default_rng(seed))
    errors = np.zeros((runs, methods, case.origins), np.float32)
    losses = np.zeros(errors.shape)
    variance = expected = 0.0
    for step in range(case.horizon):
        # Windows that overlap meet the same shocks, at different steps.
        errors = case.carry * errors + shocks[..., step :: case.stride][..., : case.origins]
        losses += errors**2
        variance = case.carry**2 * variance + 1
        expected += variance
    return losses / expected


def _shocks(case: Case, runs: int, methods: int, rng: np.random.Generator) -> Array:
    """One for each run, method and scored value, with a variance of 1."""
    values = (case.origins - 1) * case.stride + case.horizon
    shocks = rng.standard_normal((runs, methods, values), np.float32)
    if case.shared:
        common = rng.standard_normal((runs, 1, values), np.float32)
        shocks = (1 - case.shared) ** 0.5 * shocks + case.shared**0.5 * common
    if case.memory:
        fresh = (1 - case.memory**2) ** 0.5  # Keeps the variance at 1.
        for t in range(1, values):
            shocks[..., t] = case.memory * shocks[..., t - 1] + fresh * shocks[..., t]
    if case.tail:
        shocks *= np.exp(case.tail * rng.standard_normal(shocks.shape) - case.tail**2)
    return shocks
