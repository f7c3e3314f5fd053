from dataclasses import dataclass
from typing import Literal

import numpy as np

from santafe.data.systems import SYSTEMS
from santafe.evaluation.metrics import Scorer
from santafe.exhibits import Findings, Row, Table
from santafe.methods.auto.method import Auto
from santafe.methods.core.parameters import Count
from santafe.methods.linear.ar import AR
from santafe.series import futures_from, histories_before
from santafe.studies.base import BEYOND, Data, Models, Study

_PARTS = "kernels", "transforms", "upsampling", "sampled paths", "blending", "local error bars"
_HORIZON, _ORIGINS = 10, 100
_FIRST_SEED = 1000  # None of these series was seen while auto was developed.


@dataclass(kw_only=True)
class AutoParts(Study):
    """What each part of auto contributes.

    Auto is refitted without one part at a time on simulated systems, and forecasts ten steps
    ahead. The direct network joins only on long series, so it is not among the parts.
    """

    section = BEYOND
    effort = 60

    systems: tuple[Literal[tuple(SYSTEMS)], ...] = (  # type: ignore[valid-type]
        *(
            "noisy-lorenz",
            "lorenz-haken",
            "noisy-rossler",
            "ikeda",
            "delay",
            "arma",
            "regimes",
            "seasonal",
        ),
    )
    realisations: Count = 1
    train: Count = 400

    def run(self, data: Data, models: Models) -> Findings:
        errors: list[Row] = []
        likelihoods: list[Row] = []
        for system in self.systems:
            runs = [self._scores(system, _FIRST_SEED + r) for r in range(self.realisations)]
            (full, full_nall), *others = np.mean(runs, axis=0)
            names = [*(f"no {part}" for part in _PARTS), "ar"]
            errors.append(
                {"system": system, "auto's nSSE": full}
                | {n: o[0] / full for n, o in zip(names, others, strict=True)}
            )
            likelihoods.append(
                {"system": system, "auto's nalL": full_nall}
                | {n: o[1] - full_nall for n, o in zip(names, others, strict=True)}
            )
        return Findings(
            [
                Table("errors", "Squared error over auto's. Above 1, the part helps.", errors),
                Table("likelihoods", "nalL minus auto's. Above 0, the part helps.", likelihoods),
            ]
        )

    def _scores(self, system: str, seed: int) -> list[list[float]]:
        series = SYSTEMS[system](np.random.default_rng(seed), self.train + _HORIZON * _ORIGINS)
        origins, training = self.train + _HORIZON * np.arange(_ORIGINS), series[: self.train]
        scorer, scores = Scorer(futures_from(series, origins, _HORIZON), training), []
        for method in [
            *(type("Auto", (Auto,), {"without": part})() for part in ("", *_PARTS)),
            AR(),
        ]:
            forecast = method.fit(training, _HORIZON).predict(
                histories_before(series, origins), _HORIZON
            )
            losses = scorer.by_origin(forecast.mean, forecast.sd, _HORIZON)
            scores.append([losses["nSSE"].mean(), losses["nalL"].mean()])
        return scores
