from dataclasses import dataclass

import numpy as np

from santafe.methods.core.forecaster import fit_means
from santafe.methods.local.neighbours import KNN
from santafe.model.parameters import Count
from santafe.model.records import Training
from santafe.specs import Findings, Row, Table
from santafe.studies.base import (
    BEYOND,
    LASER_STEPS,
    LASER_TRAIN,
    Data,
    Models,
    Study,
    laser_window_errors,
)


@dataclass(kw_only=True)
class SingleWindow(Study):
    """A warning about single windows: a copy of the past can win the contest.

    The method parrot finds the stretch of the training set that is most like the last few values,
    and copies what followed it. Its only setting is how many values it compares. Wan's winning
    entry scored 0.0273 on the contest window, and a flat line scores about 1.
    """

    section = BEYOND
    datasets = ("laser",)

    lags: tuple[Count, ...] = (2, 4, 8, 12, 16, 20, 24, 28, 32, 48, 64)

    def run(self, data: Data, models: Models) -> Findings:
        x = data["laser"].series
        rows: list[Row] = []
        for lags in self.lags:
            parrot = KNN(lags=lags, neighbours=1, strategy="direct")
            fit_means([parrot], Training(values=x[:LASER_TRAIN], horizon=LASER_STEPS))
            errors = laser_window_errors(parrot, x)
            rows.append(
                {
                    "values compared": lags,
                    "contest window": float(errors[0]),
                    "mean of 90 windows": float(np.mean(errors)),
                }
            )
        return Findings([Table("parrot", "nSSE over 100 steps.", rows)])
