"""The method with no settings."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from santafe.methods.auto.blend import Blend
from santafe.methods.auto.lineup import Lineup
from santafe.methods.auto.survey import MOST_VALUES, Survey
from santafe.methods.core.bridging import since_last_break
from santafe.methods.core.distribution import Mixture
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Past, Training, Traits, Workload
from santafe.methods.core.threads import one_blas_thread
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
    without: ClassVar[str] = ""  # A part to leave out, for the study of what each contributes.

    blend_: Blend = field(init=False, repr=False)
    horizon_: int = field(init=False, repr=False)

    def describe(self) -> str:
        known = len(since_last_break(self.series_, self.min_history))
        shares = self.blend_.shares(max(known, 1), self.horizon_)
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
        self.horizon_ = training.horizon

    @one_blas_thread()
    def extend(self, past: Past, horizon: int) -> Mixture:
        return self.blend_(past.histories, horizon)

    def quantiles(self, horizon: int, levels: ArrayLike) -> Array:
        return super().quantiles(horizon, levels).clip(self.blend_.floor)

    def sample(self, horizon: int, paths: int = 100, seed: int | None = 0) -> Array:
        return super().sample(horizon, paths, seed).clip(self.blend_.floor)
