from collections import Counter
from dataclasses import dataclass, field
from itertools import compress, product
from typing import Literal

import numpy as np

from santafe.analysis.characterisation import characterise
from santafe.data.chaotic import DEVELOPMENT, HELD_OUT
from santafe.data.dynamics import orbit
from santafe.data.not_chaotic import KINDS
from santafe.model.parameters import Count, NonNegative
from santafe.series import Array
from santafe.specs import Findings, Row, Table
from santafe.studies.base import Data, Models, Study

# A length, a noise, and how many series of each chaotic system and of each other kind.
Case = tuple[Count, NonNegative, Count, Count]
_CASES = [
    (3000, 0.02, 5, 20),
    *((3000, noise, 2, 4) for noise in (0, 0.05, 0.1)),
    *((length, 0.02, 2, 4) for length in (500, 1000, 10_000)),
]
_SYSTEMS = {"development": DEVELOPMENT, "held-out": HELD_OUT}
_VERDICTS = "chaotic", "periodic", "nonlinear", "linear", "cannot tell"


@dataclass(kw_only=True)
class AnalyseCalibration(Study):
    """How often is `santafe analyse` wrong?

    It is given noisy series of chaotic systems, whose exponents and dimensions are computed from
    their equations. It is also given series that are not chaotic, but are often taken for it.
    """

    effort = 1200

    half: Literal["held-out", "development"] = "held-out"
    systems: list[str] | None = None  # Of that half. By default, all.
    cases: list[Case] = field(default_factory=lambda: list(_CASES))

    def run(self, data: Data, models: Models) -> Findings:
        chaotic, others = self._chaotic(), self._others()
        rates = [
            {"values": length, "noise": noise}
            | _rates(*(_of_case(rows, length, noise) for rows in (chaotic, others)))
            for length, noise, _, _ in self.cases
        ]
        length, noise, _, _ = self.cases[0]
        rows = _of_case(chaotic + others, length, noise)
        counts = Counter((row["system"], row["verdict"]) for row in rows)
        verdicts = [
            {"system": name} | {verdict: counts[name, verdict] for verdict in _VERDICTS}
            for name in dict.fromkeys(row["system"] for row in rows)
        ]
        tables = [
            Table("error-rates", "Errors are medians. A missing exponent counts as 0.", rates),
            Table("verdicts", f"At {length:,} values and {noise:.0%} noise.", verdicts),
            Table(
                "chaotic",
                "Each chaotic series. An orbit that ends on a cycle is left out.",
                chaotic,
            ),
        ]
        return Findings(tables)

    def _chaotic(self) -> list[Row]:
        rows, systems = [], _SYSTEMS[self.half]
        for name in self.systems or systems:
            system, rng = systems[name], self._generator(name)
            chaos = system.chaos()
            truth = {"true exponent": chaos.exponent}
            truth["true dimension"] = system.correlation_dimension(chaos.states)
            for length, noise, count, _ in self.cases:
                states = system.states(rng, count)
                found = [_examined(name, x, noise, rng) for x in orbit(system.step, states, length)]
                is_chaotic = system.exponents(states) > chaos.least
                rows += [row | truth for row in compress(found, is_chaotic)]
        return rows

    def _others(self) -> list[Row]:
        rows = []
        for name, (length, noise, _, count) in product(KINDS, self.cases):
            rng = self._generator(f"{name} {length} {noise}")
            for _ in range(count):
                rows.append(_examined(name, KINDS[name].draw(rng, length), noise, rng))
        return rows

    def _generator(self, name: str) -> np.random.Generator:
        return np.random.default_rng(list(f"{self.half} {name}".encode()))


def _examined(name: str, clean: Array, noise: float, rng: np.random.Generator) -> Row:
    found = characterise(clean + noise * clean.std() * rng.standard_normal(len(clean)))
    row: Row = {"system": name, "values": len(clean), "noise": noise, "verdict": found.verdict}
    for key, estimate in [("exponent", found.lyapunov), ("dimension", found.dimension)]:
        row |= dict(zip([key, f"{key} from", f"{key} to"], estimate or [None] * 3, strict=True))
    return row


def _of_case(rows: list[Row], length: int, noise: float) -> list[Row]:
    return [row for row in rows if (row["values"], row["noise"]) == (length, noise)]


def _rates(chaotic: list[Row], others: list[Row]) -> Row:
    def share(rows: list[Row], *verdicts: str) -> float:
        return float(np.mean([row["verdict"] in verdicts for row in rows]))

    def holding(key: str) -> float | None:
        given = [row for row in chaotic if row[key] is not None]
        holds = [r[f"{key} from"] <= r[f"true {key}"] <= r[f"{key} to"] for r in given]
        return float(np.mean(holds)) if given else None

    errors = [abs((row["exponent"] or 0) / row["true exponent"] - 1) for row in chaotic]
    misses = [abs(r["dimension"] - r["true dimension"]) for r in chaotic if r["dimension"]]
    linear = [row for row in others if KINDS[row["system"]].is_linear]
    return {
        "chaotic series": len(chaotic),
        "called chaotic": share(chaotic, "chaotic"),
        "exponent's error": float(np.median(errors)),
        "intervals that hold it": holding("exponent"),
        "given a dimension": len(misses) / len(chaotic),
        "dimension's error": float(np.median(misses)) if misses else None,
        "ranges that hold it": holding("dimension"),
        "other series": len(others),
        "others called chaotic": share(others, "chaotic"),
        "linear called nonlinear": share(linear, "nonlinear", "chaotic"),
    }
