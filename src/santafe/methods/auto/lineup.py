"""Which families enter the blend for a series, and which one it leans on."""

from dataclasses import dataclass

import numpy as np

from santafe.methods.auto.family import Entrant, Family
from santafe.methods.auto.kernel import Setting
from santafe.methods.auto.linear import level_member, linear_member
from santafe.methods.auto.members import MEAN, Member, Scale
from santafe.methods.auto.network import network_member
from santafe.methods.auto.novelty import Novelty
from santafe.methods.auto.search import Choices, Search
from santafe.methods.auto.smoothing import seasonal_linear_member, smoothing_member
from santafe.methods.auto.survey import Survey
from santafe.model.parameters import Transform
from santafe.series import sd_of, window_ends

# In values, or in windows of them.
_FEWEST_FOR_AR = 16
_FEWEST_FOR_PROCESSES = 80
_FEWEST_FOR_SEASONAL_AR = 100
_SHORT = 200
_MOST_FOR_UPSAMPLING = 500
_FEWEST_FOR_LONG_AR = 2000
FEWEST_FOR_NETWORK = 30_000

_SEARCHED_BLOCKS = 20  # How far the search looks ahead, in natural delays.
_CLEAR_LEAD = 0.2  # In the log of the error.
_NETWORKS = 2  # Trained briefly, they beat one that is trained for as long as both.
_SAMPLES = 8  # Paths of each process.


@dataclass
class Lineup:
    """The first entrant is the one to fall back on, and the anchor needs no evidence to count."""

    survey: Survey
    without: str  # A part to leave out.

    def __post_init__(self) -> None:
        self.entrants: list[Entrant] = []
        self.anchor = 0
        self.novelty: Novelty | None = None
        self.scales = {name: Scale(name, self.survey.series) for name in self._transforms()}
        linear = self._add_linear()
        self.level = len(self.entrants)
        self._add(level_member(self.scales["none"], self.survey.folds, self.survey.drifting))
        self._add_seasons_and_trends()
        enough = len(window_ends(self.survey.series, 10)) >= _FEWEST_FOR_PROCESSES
        if enough and sd_of(self.survey.series) and self.without != "kernels":
            self._add_nonlinear(linear)

    def _add(self, *members: Member) -> None:
        family = Family.of(*members)
        self.entrants.append(Entrant(family, family.backtest(self.survey.folds)))

    def _transforms(self) -> list[Transform]:
        """Roots and logs are for values that near zero and never pass it."""
        series = self.survey.series
        if self.without == "transforms" or not 0 <= np.nanmin(series) < 0.5 * np.nanmax(series):
            return ["none"]
        return ["none", "sqrt", "log"]

    def _add_linear(self) -> dict[Setting, Member]:
        """Add autoregressions on each scale, and return them by how they see the values."""
        survey = self.survey
        if len(window_ends(survey.series, 3)) < _FEWEST_FOR_AR:
            return {}
        members = {
            Setting(transform=name, difference=difference): linear_member(
                scale, survey.folds, difference, survey.most_lags
            )
            for name, scale in self.scales.items()
            for difference in (
                [survey.trending, not survey.trending] if survey.drifting else [False]
            )
        }
        for member in members.values():
            self._add(member)
        if survey.count >= _FEWEST_FOR_LONG_AR:
            most = min(200, survey.count // 20)
            self._add(linear_member(self.scales["none"], survey.folds, survey.trending, most))
        return members

    def _add_seasons_and_trends(self) -> None:
        survey = self.survey
        if not (survey.periods or survey.drifting or survey.count < _SHORT):
            return
        scales = [self.scales["none"]]
        if np.nanmin(survey.series) > 0 and self.without != "transforms":
            scales.append(Scale("log", survey.series))
        if survey.periods and len(window_ends(survey.unbroken, 3)) >= _FEWEST_FOR_SEASONAL_AR:
            for scale in scales:
                self._add(seasonal_linear_member(scale, survey))
        self._add(*(smoothing_member(scale, survey.periods) for scale in scales))
        if survey.count < _SHORT:  # Backtests can then tell little, and smoothing is the safest.
            self.anchor = len(self.entrants) - 1
        elif survey.periods:
            self.anchor = self._best_so_far()

    def _best_so_far(self) -> int:
        rows = self.survey.fair_origins
        if not rows.any():
            return len(self.entrants) - 1
        means = np.array([entrant.backtest[MEAN, rows] for entrant in self.entrants])
        return int(np.nansum((means - self.survey.folds.truth[rows]) ** 2, axis=(1, 2)).argmin())

    def _add_nonlinear(self, linear: dict[Setting, Member]) -> None:
        """Add the processes and perhaps a network, if the best process beats the first entrant."""
        survey, folds = self.survey, self.survey.folds
        delay = 1 if self.without == "delays" else survey.natural_delay()
        search = Search(self.scales, survey.series, min(folds.horizon, _SEARCHED_BLOCKS * delay))
        errors = {setting: search.error_of(member) for setting, member in linear.items()}
        start = min(errors, key=errors.__getitem__)
        start = start._replace(delay=delay, difference=start.difference or survey.trending)
        search.run(start, self._choices(delay))
        if not search.lowest_error < next(iter(errors.values())):
            return

        rival = search.error_of(self.entrants[self.anchor].family.members[0])
        if search.lowest_error < min(rival, *errors.values()) - _CLEAR_LEAD:
            self.anchor = len(self.entrants)
        samples = 1 if self.without == "sampled paths" else _SAMPLES
        self.entrants.append(search.entrant(folds, samples))
        scale = self.scales[search.leader.transform]
        self.novelty = Novelty(scale, folds, ignore_level=search.leader.difference)
        reaches_horizon = len(folds) == 1 and folds.horizon == survey.horizon
        if survey.count >= FEWEST_FOR_NETWORK and reaches_horizon and not survey.drifting:
            self._add(*(network_member(scale, folds, seed) for seed in range(_NETWORKS)))

    def _choices(self, delay: int) -> Choices:
        survey = self.survey
        crosses_zero = np.nanmin(survey.series) < 0 < np.nanmax(survey.series)
        may_upsample = survey.count <= _MOST_FOR_UPSAMPLING and self.without != "upsampling"
        delays = {1} if self.without == "delays" else {1, max(delay // 2, 1), delay, 2 * delay}
        return {
            "transform": list(self.scales),
            "odd": [False, True] if crosses_zero else [False],
            "width": [0.25, 0.5, 1.0, 2.0, 4.0, 8.0],
            "tails": [0, 3],
            "lags": [2, 3, 5, 8, 12, 16, 24, 32, 48],
            "taper": [0.0, 1.5, 3.0],
            "difference": [False, True],
            "delay": sorted(delays),
            "upsample": [1, 3] if may_upsample else [1],
        }
