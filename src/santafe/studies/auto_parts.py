import re
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from santafe.data.systems import SYSTEMS
from santafe.distributions.gaussian import Forecast
from santafe.distributions.interface import Distribution
from santafe.evaluation.forecasts import SeriesForecast
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.metrics.base import losses_of
from santafe.evaluation.truth import Truth
from santafe.methods.auto.lineup import Lineup
from santafe.methods.auto.method import Auto
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.ensemble.member import Backtest
from santafe.methods.linear.ar import AR
from santafe.methods.regression.delay.method import DelayProcesses
from santafe.model.parameters import Count
from santafe.model.records import Past, Training
from santafe.model.variants import variant
from santafe.protocol.backtest import rms_by_step
from santafe.series import Array, futures_from, histories_before
from santafe.specs import Findings, Row, Table
from santafe.studies.base import BEYOND, Data, Models, Study

_HORIZON = 10
_ORIGINS = 100
_FIRST_SEED = 1000  # None of these series was seen while auto was developed.


@dataclass(frozen=True)
class Scores:
    """One value for each method, in the order of `_methods`."""

    nsse: Array
    nall: Array


@dataclass(kw_only=True)
class AutoParts(Study):
    """What each part of auto contributes.

    Auto is refitted without one part at a time on simulated systems, and forecasts ten steps
    ahead. The deep network joins only on long series, so it is not among the parts.
    """

    section = BEYOND
    effort = 60

    systems: tuple[Literal[tuple(SYSTEMS)], ...] = (  # type: ignore[valid-type]
        "noisy-lorenz",
        "lorenz-haken",
        "noisy-rossler",
        "ikeda",
        "delay",
        "arma",
        "regimes",
        "seasonal",
    )
    realisations: Count = 1
    train: Count = 400

    def run(self, data: Data, models: Models) -> Findings:
        errors: list[Row] = []
        likelihoods: list[Row] = []
        for system in self.systems:
            runs = [self._scores(system, _FIRST_SEED + r) for r in range(self.realisations)]
            names = list(_methods())
            nsse = dict(zip(names, np.mean([run.nsse for run in runs], axis=0), strict=True))
            nall = dict(zip(names, np.mean([run.nall for run in runs], axis=0), strict=True))
            rivals = [name for name in names if name != "auto"]
            errors.append(
                {"system": system, "auto's nSSE": nsse["auto"]}
                | {name: nsse[name] / nsse["auto"] for name in rivals}
            )
            likelihoods.append(
                {"system": system, "auto's nalL": nall["auto"]}
                | {name: nall[name] - nall["auto"] for name in rivals}
            )
        return Findings(
            [
                Table("errors", "Squared error over auto's. Above 1, the part helps.", errors),
                Table("likelihoods", "nalL minus auto's. Above 0, the part helps.", likelihoods),
            ]
        )

    def _scores(self, system: str, seed: int) -> Scores:
        series = SYSTEMS[system](np.random.default_rng(seed), self.train + _HORIZON * _ORIGINS)
        training = series[: self.train]
        origins = self.train + _HORIZON * np.arange(_ORIGINS)
        histories = histories_before(series, origins)
        truth = Truth(futures_from(series, origins, _HORIZON), training)
        losses = []
        for method in _methods().values():
            forecast = method.fit(training, _HORIZON).predict(histories, _HORIZON)
            made = SeriesForecast({"mean": forecast.mean[None], "sd": forecast.sd[None]})
            losses.append(losses_of(truth, made, METRICS, [_HORIZON]).found)
        return Scores(
            nsse=np.array([loss["nSSE"].mean() for loss in losses]),
            nall=np.array([loss["nalL"].mean() for loss in losses]),
        )


def _methods() -> dict[str, Forecaster]:
    """Auto whole, auto without each part, and a linear model; all unfitted."""
    return {
        "auto": Auto(),
        "no kernels": _Without("Gaussian"),
        "no transforms": _Without("exponential|logs", {"transforms": ("none",)}),
        "no upsampling": _Without(processes={"upsample": False}),
        "no sampled paths": _Without(processes={"paths": 1}),
        "no blending": _BestMember(),
        "no local error bars": _ConstantSpread(),
        "no delays": _Without(processes={"delays": (1,)}),
        "no seasons": _NoSeasons(),
        "ar": AR(),
        "no scaled windows": _Without("scaled windows"),
        "no neighbours": _Without("neighbours"),
    }


@dataclass(eq=False)
class _Without(Auto):
    """Without the members whose names match, and with other settings for the processes."""

    pattern: str = ""
    processes: dict[str, Any] = field(default_factory=dict)

    def choose_members(self, training: Training) -> Lineup:
        return {
            name: variant(method, **self.processes)
            if isinstance(method, DelayProcesses)
            else method
            for name, method in super().choose_members(training).items()
            if not (self.pattern and re.search(self.pattern, name))
        }


class _NoSeasons(Auto):
    def choose_members(self, training: Training) -> Lineup:
        self.periods_ = ()
        return super().choose_members(training)


class _BestMember(Auto):
    """The member with the least error in the folds, alone."""

    def learn_weights(self, training: Training, origins: Array, backtest: Backtest) -> None:
        best = int(np.nansum(backtest.misses**2, axis=(1, 2)).argmin())
        self.members_ = [self.members_[best]]
        super().learn_weights(training, origins, Backtest(*(part[[best]] for part in backtest)))


class _ConstantSpread(Auto):
    """With one sd for each step, whatever the history: that of its errors in the folds."""

    def learn_weights(self, training: Training, origins: Array, backtest: Backtest) -> None:
        super().learn_weights(training, origins, backtest)
        self.sds_ = rms_by_step((self.weights_[:, None] * backtest.misses).sum(axis=0))

    def extend(self, past: Past, horizon: int) -> Distribution:
        mean = super().extend(past, horizon).mean
        return Forecast(
            mean,
            np.broadcast_to(self.sds_[np.arange(horizon).clip(max=len(self.sds_) - 1)], mean.shape),
        )
