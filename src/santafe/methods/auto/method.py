"""The method with no settings."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from santafe.errors import require
from santafe.methods.auto.blend import Blend, fit_blend
from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Member, Scale, level_member, linear_member
from santafe.methods.auto.network import network_member
from santafe.methods.auto.novelty import Novelty
from santafe.methods.auto.search import KernelSearch
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.parameters import Transform
from santafe.methods.core.preprocessing import Preprocessing
from santafe.methods.core.protocol import Forecast, Past, Training, Traits
from santafe.series import Array, known_lengths, sd_of, window_ends

_FEWEST_VALUES, _MOST_VALUES = 12, 100_000
_FEWEST_FOR_KERNELS, _FEWEST_FOR_NETWORK = 100, 10_000
_MOST_STEPS, _BACKTEST_SIZE = 200, 15_000  # Steps ahead; and origins times steps.
_LAGS = 2, 3, 5, 8, 12, 16, 24, 32, 48, 64
_KERNELS, _SAMPLES = 5, 16


@dataclass(kw_only=True, eq=False)
class Auto(Forecaster):
    """A blend of linear, kernel and network models, chosen by backtests on the training part."""

    preprocessing = Preprocessing(scale="none")  # Each member has its own.
    traits = Traits(
        strategy="blended", needs_horizon=True, own_error_bars=True, sensitive=True, seconds=9
    )
    without: ClassVar[str] = ""  # A part to leave out, for the study of what each contributes.

    members_: list[Member] = field(init=False, repr=False)
    blend_: Blend = field(init=False, repr=False)
    novelty_: Novelty | None = field(init=False, repr=False)

    def describe(self) -> str:
        shares = self.blend_.weights.mean(axis=0)
        order = [i for i in np.argsort(-shares) if shares[i] >= 0.05]
        return " + ".join(f"{shares[i]:.0%} {self.members_[i].name}" for i in order)

    def learn(self, training: Training) -> None:
        series, horizon = training.values[-_MOST_VALUES:], training.horizon
        count = int(np.isfinite(series).sum())
        require(
            count >= _FEWEST_VALUES, f"The series is too short: auto needs {_FEWEST_VALUES} values."
        )
        steps = max(1, min(horizon, count // 10, _MOST_STEPS))
        folds = Folds(series, steps, origins=int(np.clip(_BACKTEST_SIZE // steps, 50, 3000)))
        scales = {name: Scale(name, series) for name in self._transforms(series)}
        trending = _drift(series, 5) > 0.4
        drifting = trending or _drift(series, np.clip(count // 100, 5, 20)) > 0.2

        members = [  # The first is the one to beat.
            linear_member(scale, folds, difference, min(40, count // 8))
            for scale in scales.values()
            for difference in [trending, not trending][: 1 + drifting]
        ]
        if count >= 2000:
            members.append(linear_member(scales["none"], folds, trending, min(200, count // 20)))
        self.novelty_ = None
        members.append(level_member(scales["none"], folds, drifting))
        if (
            _examples(series, 8) >= _FEWEST_FOR_KERNELS
            and sd_of(series)
            and self.without != "kernels"
        ):
            search = KernelSearch(scales, series, steps)
            ranked = search.run(self._kernel_choices(series, scales, drifting))
            if search.beats(ranked[0], members[0]):
                self.novelty_ = Novelty(scales[ranked[0].transform], folds, ranked[0].difference)
                samples = 1 if self.without == "sampled paths" else _SAMPLES
                members += [search.member(setting, folds, samples) for setting in ranked[:_KERNELS]]
                if (
                    len(folds) == 1
                    and count >= _FEWEST_FOR_NETWORK
                    and steps == horizon
                    and not drifting
                ):
                    members.append(network_member(scales[ranked[0].transform], folds))

        with np.errstate(all="ignore"):
            backtests = np.array([member.backtest(folds) for member in members])
        sound = np.isfinite(backtests).all(axis=(1, 2, 3))
        self.members_ = [member for member, ok in zip(members, sound, strict=True) if ok]
        self.blend_ = fit_blend(backtests[sound], folds.truth, self.without)

    def _transforms(self, series: Array) -> list[Transform]:
        """Roots and logs are for values that come near zero and never pass it."""
        values = series[~np.isnan(series)]
        if self.without == "transforms" or not 0 <= values.min() < 0.5 * values.max():
            return ["none"]
        return ["none", "sqrt", "log"]

    def _kernel_choices(
        self, series: Array, scales: dict[Any, Scale], drifting: bool
    ) -> dict[str, Sequence[Any]]:
        return {
            "transform": list(scales),
            "lags": [n for n in _LAGS if n <= 8 or _examples(series, n) >= 15 * n],
            "width": [0.25, 0.5, 1.0, 2.0, 4.0, 8.0],
            "taper": [0.0, 1.5, 3.0],
            "upsample": [1, 4] if len(series) <= 2000 and self.without != "upsampling" else [1],
            # A kernel knows nothing of levels that it has not seen.
            "difference": [True] if drifting else [False, True],
        }

    def extend(self, past: Past, horizon: int) -> Forecast:
        histories = past.histories
        forecasts = np.array([member.forecast(histories, horizon) for member in self.members_])
        novelty = self.novelty_(histories) if self.novelty_ else np.zeros(len(histories))
        # Soon after a gap, the first member that has values enough stands in for the others.
        lags = np.array([member.models[-1].lags for member in self.members_])
        unusable = lags[:, None] > known_lengths(histories, lags.max())
        stand_in = forecasts[unusable.argmin(axis=0), :, np.arange(len(histories))].swapaxes(0, 1)
        forecasts = np.where(unusable[:, None, :, None], stand_in, forecasts)
        return Forecast(*self.blend_(forecasts, novelty, unusable))


def _examples(series: Array, lags: int) -> int:
    return len(window_ends(series, lags + 2))


def _drift(series: Array, parts: int) -> float:
    """The share of the variance that lies between this many stretches of the series."""
    values = series[~np.isnan(series)]
    return float(
        np.var([part.mean() for part in np.array_split(values, parts)]) / (values.var() or 1)
    )
