from dataclasses import dataclass, field

import numpy as np

from santafe.analysis.surrogates import surrogate
from santafe.data.families import FAMILIES, Family
from santafe.model.parameters import Count
from santafe.modelling.real_data import RUN_LENGTHS_FOR_A_TEST, RealData
from santafe.modelling.runs import ORIGINS
from santafe.series import Array
from santafe.specs import Findings, Row, Table
from santafe.studies.base import Data, Models, Study


@dataclass(kw_only=True)
class LongRunCalibration(Study):
    """Does "like real data" tell a true model from a false one?

    Each simulated system gives a training part, and the fewest held-out values that allow the test.
    Four runs each come from its true equations, from those with another parameter, from a fitted
    autoregression with noise, and from a surrogate. Only the first should pass.
    """

    effort = 60

    boards: Count = 100
    steps: Count = 1000
    systems: list[str] = field(default_factory=lambda: list(FAMILIES))
    seed: int = 0

    def run(self, data: Data, models: Models) -> Findings:
        rows = [{"system": name} | self._rates(FAMILIES[name]) for name in self.systems]
        caption = (
            f"The share of {self.boards} boards on which each is marked as not like real data, and "
            "of the true equations' runs whose fate is not told as irregular."
        )
        return Findings([Table("error-rates", caption, rows)])

    def _rates(self, family: Family) -> Row:
        rng, steps = np.random.default_rng(self.seed), self.steps
        series = family.simulate(
            family.usual, rng, self.boards, (1 + RUN_LENGTHS_FOR_A_TEST) * steps
        )
        true, other = (
            family.simulate(value, rng, self.boards * ORIGINS, steps).reshape(-1, ORIGINS, steps)
            for value in (family.usual, family.other)
        )
        starts = np.linspace(0, (RUN_LENGTHS_FOR_A_TEST - 1) * steps, ORIGINS).astype(int)
        boards: list[Row] = []
        for board, values in enumerate(series):
            real = RealData(values[:steps], values[steps:], steps)
            entries = {
                "true equations": true[board],
                "another parameter": other[board],
                "autoregression": _linear_noise(real.training, rng),
                "surrogate": [surrogate(real.stretch(start), rng) for start in starts],
            }
            marked = {
                name: not real.is_like(np.array(list(map(real.distance, runs, starts))))
                for name, runs in entries.items()
            }
            fates = [real.fates.of(run).name for run in true[board]]
            boards.append(marked | {"wrong fate": np.mean([f != "irregular" for f in fates])})
        rates = {name: float(np.mean([board[name] for board in boards])) for name in boards[0]}
        return {"parameter": f"{family.usual:g}, then {family.other:g}"} | rates


def _linear_noise(training: Array, rng: np.random.Generator) -> Array:
    """Runs of a fitted autoregression that is driven by shuffled residuals."""
    from scipy.signal import lfilter
    from statsmodels.regression.linear_model import burg

    coefficients, _ = burg(training, order=20)
    polynomial = [1, *-coefficients]
    residuals = lfilter(polynomial, 1, training - training.mean())[len(coefficients) :]
    shocks = rng.choice(residuals, (ORIGINS, 2 * len(training)))
    return training.mean() + lfilter([1], polynomial, shocks)[:, len(training) :]
