from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from santafe.evaluation import significance
from santafe.exhibits import Findings, Measured, Row, Table
from santafe.methods.core.parameters import Count
from santafe.series import Array
from santafe.studies.base import BEYOND, Data, Models, Study

_METHODS = 6


class Case(NamedTuple):
    origins: int
    overlap: int = 1
    memory: float = 0.0  # Lag-1 autocorrelation of the errors, of which the tests are not told.
    tail: float = 0.0  # The sd of the log of each origin's error size.


CASES = {
    "independent, few": Case(24),
    "independent": Case(100),
    "independent, many": Case(1000),
    "overlapping windows": Case(100, overlap=5),
    "overlapping, few": Case(49, overlap=11),
    "slowly varying": Case(200, memory=0.8),
    "heavy tails": Case(100, tail=0.75),
}


@dataclass(kw_only=True)
class Calibration(Study):
    """Do the leaderboard's tests and intervals keep their promises?

    Six simulated methods are equally good, with a true mean squared error of 1. A test should
    tell two apart in 5% of the runs, and an interval should hold the truth in 95%.
    """

    section = BEYOND

    runs: Count = 2000

    def run(self, data: Data, models: Models) -> Findings:
        rows: list[Row] = [
            {"case": name, "origins": c.origins} | simulate_case(c, self.runs)
            for name, c in CASES.items()
        ]
        caption = (
            "False alarms of one test, of any mark on a board of six, and the intervals' coverage."
        )
        measured = {key: Measured.mean([row[key] for row in rows]) for key in ("size", "coverage")}
        return Findings([Table("calibration", caption, rows)], measured=measured)


def simulate_case(case: Case, runs: int) -> Row:
    """The shares of false alarms and of intervals that hold the truth, as cells of a table."""
    losses = _losses(case, runs)
    p_values = significance.diebold_mariano(losses[:, 0] - losses[:, 1], case.overlap)

    best_first = losses.mean(axis=2).argsort(axis=1)
    ranked = np.take_along_axis(losses, best_first[:, :, None], axis=1)
    better, worse = np.triu_indices(_METHODS, 1)
    boards = significance.diebold_mariano(ranked[:, better] - ranked[:, worse], case.overlap)

    weights = significance.bootstrap_weights(case.origins, case.overlap)
    resampled = ranked @ weights.T.astype(np.float32)
    quantiles = significance.interval_quantiles(case.origins, case.overlap)
    low, high = np.quantile(resampled, quantiles, axis=2)
    marked = [
        significance.worse_than_best(significance.holm(boards[run]), low[run], high[run]).any()
        for run in range(runs)
    ]
    return {
        "size": float(np.mean(p_values < significance.LEVEL)),
        "size of a board": float(np.mean(marked)),
        "coverage": float(np.mean((low <= 1) & (high >= 1))),
    }


def _losses(case: Case, runs: int) -> Array:
    """Squared errors with an expectation of 1, shape (runs, methods, origins)."""
    rng = np.random.default_rng(0)
    errors = rng.standard_normal((runs, _METHODS, case.origins + case.overlap - 1), np.float32)
    fresh = np.sqrt(1 - case.memory**2)  # Keeps the variance at 1.
    for t in range(1, errors.shape[2]):
        errors[..., t] = case.memory * errors[..., t - 1] + fresh * errors[..., t]
    if case.tail:
        errors *= np.exp(case.tail * rng.standard_normal(errors.shape) - case.tail**2)
    return sliding_window_view(errors**2, case.overlap, axis=2).mean(axis=3)
