"""The method with no settings."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from santafe.distributions.floored import Floored
from santafe.distributions.interface import Distribution
from santafe.methods.auto.blend import Blend
from santafe.methods.auto.lineup import FEWEST_FOR_NETWORK, Lineup
from santafe.methods.auto.survey import MOST_VALUES, Survey
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.threads import one_blas_thread
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.protocol.imputation import since_last_break
from santafe.series import Array

_WORTH_NAMING = 0.05  # A share of the blend.


@dataclass(kw_only=True, eq=False)
class Auto(Forecaster):
    """A blend of linear, seasonal and nonlinear models, weighted by backtests on the training part.

    It has no settings. It plans for the horizon, so give that to `fit`. Its distribution is its
    own and depends on the history, so its median, `quantiles(horizon, 0.5)`, can differ from its
    mean. It ignores a lone spike, and forecasts nothing below zero for a series that has never
    been there. `describe` names the members that carry weight.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import Auto
    >>> line = 2 * np.arange(60) + np.random.default_rng(0).normal(0, 0.05, 60)
    >>> Auto().fit(line, horizon=3).forecast(3).mean.round()
    array([120., 122., 124.])
    """

    preprocessing = Preprocessing(scale="none")  # Each member has its own.
    traits = Traits(
        strategy="blended",
        needs_horizon=True,
        own_error_bars=True,
        sensitive=True,
        ignores_spikes=True,
    )
    networks_from_ = FEWEST_FOR_NETWORK
    without: ClassVar[str] = ""  # A part to leave out, for the study of what each contributes.

    blend_: Blend = field(init=False, repr=False)
    shares_: Array = field(init=False, repr=False)  # Of each family, in the series' continuation.

    def describe(self) -> str:
        shares = self.shares_
        return " + ".join(
            f"{shares[i]:.0%} {self.blend_.families[i].name}"
            for i in np.argsort(-shares)
            if shares[i] >= _WORTH_NAMING
        )

    def cost(self, work: Workload) -> float:
        return min(1.5, 2e-3 * work.values) + 2e-4 * min(work.values, MOST_VALUES)

    @one_blas_thread()
    def learn(self, training: Training) -> None:
        survey = Survey.of(training, seasonal=self.without != "seasons")
        self.blend_ = Blend.fit(Lineup(survey, self.without))
        known = len(since_last_break(training.values, self.min_history))
        self.shares_ = self.blend_.shares(max(known, 1), training.horizon)

    @one_blas_thread()
    def extend(self, past: Past, horizon: int) -> Distribution:
        mixture, floor = self.blend_(past.histories, horizon), self.blend_.floor
        return Floored(mixture, np.array(floor)) if np.isfinite(floor) else mixture
