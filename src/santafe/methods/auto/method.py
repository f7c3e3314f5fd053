"""The method with no settings."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from santafe.errors import require
from santafe.methods.auto.blend import Blend, fit_blend
from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Member, Scale, level_member, linear_member
from santafe.methods.auto.network import network_member
from santafe.methods.auto.novelty import Novelty
from santafe.methods.auto.search import Choices, KernelSearch
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.parameters import Transform
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Forecast, Past, Training, Traits, Workload
from santafe.series import Array, known_lengths, one_if_constant, sd_of, window_ends

_FEWEST_VALUES = 12
_FEWEST_FOR_KERNELS = 100
_FEWEST_FOR_LONG_AR = 2000
_FEWEST_FOR_NETWORK = 10_000
_MOST_FOR_UPSAMPLING = 2000
_MOST_VALUES = 100_000
_MOST_STEPS = 200  # That a backtest looks ahead.
_BACKTEST_SIZE = 15_000  # Origins times steps.
_LAGS = (2, 3, 5, 8, 12, 16, 24, 32, 48, 64)
_KERNELS = 5
_SAMPLES = 16  # Paths of each kernel.


@dataclass(frozen=True, kw_only=True)
class _Survey:
    """What is found out about the training part before any member is fitted."""

    series: Array
    count: int  # Of the values that are present.
    horizon: int
    folds: Folds
    scales: dict[Transform, Scale]
    trending: bool  # Its fifths differ so much that changes are the first thing to model.
    drifting: bool  # Its level moves enough for changes to be worth modelling too.


@dataclass(kw_only=True, eq=False)
class Auto(Forecaster):
    """A blend of linear, kernel and network models, chosen by backtests on the training part.

    It has no settings. It plans for the horizon, so give that to `fit`. Its error bars are its
    own, and depend on the history. `describe` names the members that carry weight.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import Auto
    >>> line = 2 * np.arange(60) + np.random.default_rng(0).normal(0, 0.05, 60)
    >>> Auto().fit(line, horizon=3).forecast(3).mean.round()
    array([120., 122., 124.])
    """

    preprocessing = Preprocessing(scale="none")  # Each member has its own.
    traits = Traits(strategy="blended", needs_horizon=True, own_error_bars=True, sensitive=True)
    without: ClassVar[str] = ""  # A part to leave out, for the study of what each contributes.

    members_: list[Member] = field(init=False, repr=False)
    blend_: Blend = field(init=False, repr=False)
    novelty_: Novelty | None = field(init=False, repr=False)

    def describe(self) -> str:
        shares = self.blend_.weights.mean(axis=0)
        order = [i for i in np.argsort(-shares) if shares[i] >= 0.05]
        return " + ".join(f"{shares[i]:.0%} {self.members_[i].name}" for i in order)

    def cost(self, work: Workload) -> float:
        return 4 + min(work.values, _MOST_VALUES) * 3e-4

    def learn(self, training: Training) -> None:
        survey = self._survey(training)
        members = _linear_members(survey)
        members.append(level_member(survey.scales["none"], survey.folds, survey.drifting))
        nonlinear, self.novelty_ = self._nonlinear_members(survey, rival=members[0])
        self._blend(members + nonlinear, survey.folds)

    def extend(self, past: Past, horizon: int) -> Forecast:
        histories = past.histories
        forecasts = np.array([member.forecast(histories, horizon) for member in self.members_])
        novelty = self.novelty_(histories) if self.novelty_ else np.zeros(len(histories))
        # Soon after a gap, the first member that has values enough stands in for the others.
        lags = np.array([member.models[-1].lags for member in self.members_])
        unusable = lags[:, None] > known_lengths(histories, lags.max())
        first_usable = unusable.argmin(axis=0)
        stand_in = forecasts[first_usable, :, np.arange(len(histories))].swapaxes(0, 1)
        forecasts = np.where(unusable[:, None, :, None], stand_in, forecasts)
        return Forecast(*self.blend_(forecasts, novelty, unusable))

    def _survey(self, training: Training) -> _Survey:
        series = training.values[-_MOST_VALUES:]
        count = int(np.isfinite(series).sum())
        require(
            count >= _FEWEST_VALUES, f"The series is too short: auto needs {_FEWEST_VALUES} values."
        )
        steps = max(1, min(training.horizon, count // 10, _MOST_STEPS))
        origins = int(np.clip(_BACKTEST_SIZE // steps, 50, 3000))
        trending = _drift(series, parts=5) > 0.4
        return _Survey(
            series=series,
            count=count,
            horizon=training.horizon,
            folds=Folds(series, steps, origins),
            scales={name: Scale(name, series) for name in self._transforms(series)},
            trending=trending,
            drifting=trending or _drift(series, parts=np.clip(count // 100, 5, 20)) > 0.2,
        )

    def _transforms(self, series: Array) -> list[Transform]:
        """The transforms to try. Roots and logs are for values that near zero and never pass it."""
        values = series[~np.isnan(series)]
        if self.without == "transforms" or not 0 <= values.min() < 0.5 * values.max():
            return ["none"]
        return ["none", "sqrt", "log"]

    def _nonlinear_members(
        self, survey: _Survey, rival: Member
    ) -> tuple[list[Member], Novelty | None]:
        """The kernels, perhaps a network, and the measure of where they can be trusted.

        There are none unless the best kernel beats the rival.
        """
        enough = _examples(survey.series, lags=8) >= _FEWEST_FOR_KERNELS
        if not enough or sd_of(survey.series) == 0 or self.without == "kernels":
            return [], None
        search = KernelSearch(survey.scales, survey.series, survey.folds.horizon)
        ranked = search.run(self._kernel_choices(survey))
        best = ranked[0]
        if not search.beats(best, rival):
            return [], None

        scale = survey.scales[best.transform]
        novelty = Novelty(scale, survey.folds, ignore_level=best.difference)
        samples = 1 if self.without == "sampled paths" else _SAMPLES
        members = [search.member(setting, survey.folds, samples) for setting in ranked[:_KERNELS]]
        if _suits_network(survey):
            members.append(network_member(scale, survey.folds))
        return members, novelty

    def _kernel_choices(self, survey: _Survey) -> Choices:
        may_upsample = len(survey.series) <= _MOST_FOR_UPSAMPLING and self.without != "upsampling"
        return Choices(
            transform=list(survey.scales),
            lags=[n for n in _LAGS if n <= 8 or _examples(survey.series, n) >= 15 * n],
            width=[0.25, 0.5, 1.0, 2.0, 4.0, 8.0],
            taper=[0.0, 1.5, 3.0],
            upsample=[1, 4] if may_upsample else [1],
            # Only changes, if the level drifts: a kernel knows nothing of levels it has not seen.
            difference=[True] if survey.drifting else [False, True],
        )

    def _blend(self, members: list[Member], folds: Folds) -> None:
        """Keep the members whose backtests stay finite, and weight them."""
        with np.errstate(all="ignore"):
            backtests = np.array([member.backtest(folds) for member in members])
        sound = np.isfinite(backtests).all(axis=(1, 2, 3))
        self.members_ = [member for member, ok in zip(members, sound, strict=True) if ok]
        self.blend_ = fit_blend(backtests[sound], folds.truth, self.without)


def _linear_members(survey: _Survey) -> list[Member]:
    """Autoregressions on each scale. The first is the one to beat, and to fall back on."""
    differences = [survey.trending]
    if survey.drifting:
        differences.append(not survey.trending)
    members = [
        linear_member(scale, survey.folds, difference, most=min(40, survey.count // 8))
        for scale in survey.scales.values()
        for difference in differences
    ]
    if survey.count >= _FEWEST_FOR_LONG_AR:
        most = min(200, survey.count // 20)
        members.append(linear_member(survey.scales["none"], survey.folds, survey.trending, most))
    return members


def _suits_network(survey: _Survey) -> bool:
    """Whether the series is long and level, and one backtest reaches the whole horizon."""
    return (
        survey.count >= _FEWEST_FOR_NETWORK
        and not survey.drifting
        and len(survey.folds) == 1
        and survey.folds.horizon == survey.horizon
    )


def _examples(series: Array, lags: int) -> int:
    """How many examples a kernel with these lags has, even on changes."""
    return len(window_ends(series, lags + 2))


def _drift(series: Array, parts: int) -> float:
    """The share of the variance that lies between this many stretches of the series."""
    values = series[~np.isnan(series)]
    levels = [part.mean() for part in np.array_split(values, parts)]
    return float(np.var(levels) / one_if_constant(values.var()))
