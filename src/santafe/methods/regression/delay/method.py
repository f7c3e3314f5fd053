"""A committee of Gaussian processes, on the delay embeddings that forecast best."""

from copy import copy
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
from annotated_types import MinLen

from santafe.distributions.mixture import Mixture
from santafe.distributions.pooling import condensed, pooled
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.threads import one_blas_thread
from santafe.methods.regression.delay.process import Process, Setting
from santafe.methods.regression.delay.search import Choices, Search
from santafe.model.parameters import Count, Transform
from santafe.model.preprocessing import Preprocessing
from santafe.model.records import Past, Training, Traits, Workload
from santafe.model.stationarity import has_trend
from santafe.protocol.cross_validation import Folds, LeavesOutBlocks
from santafe.series import Array, known_lengths, nears_zero

_SEARCHED_DELAYS = 20  # How far the search looks ahead, in natural delays.
_MOST_FOR_UPSAMPLING = 500  # Values.
_DELAYS_IN_SERIES = 80  # At least.
_NEW = 0.1  # The share of the variance by which a value must have moved on to say something new.


@dataclass(kw_only=True, eq=False)
class DelayProcesses(Forecaster, LeavesOutBlocks):
    """Gaussian processes on delay embeddings, run as sampled paths: a model for chaotic series.

    A delay embedding describes the state by a few values that lie equally far apart. A search in
    the folds varies their number and distance, the kernel and the scale, and keeps several of the
    best settings. Each process forecasts as many steps at once as lie between its lags, and its
    paths carry noise as large as the held-out errors near each state. So the distribution is narrow
    where the future is clear, and can have several peaks.

    Parameters
    ----------
    transforms : tuple of {"none", "log", "sqrt"} or None, default=None
        The scales to choose among. None offers roots and logs to values that near zero.
    delays : tuple of int or None, default=None
        The steps between lags to choose among. None takes them from how fast the series moves.
    upsample : bool, default=True
        Whether a short series may be interpolated, for more examples.
    paths : int, default=8
        The sampled paths of each process. With 1, it feeds on its means.

    References
    ----------
    Takens (1981), Detecting strange attractors in turbulence.

    Rasmussen and Williams (2006), Gaussian processes for machine learning, section 8.3.

    Examples
    --------
    The quadratic map takes 0.1 to 4 * 0.1 * (1 - 0.1).

    >>> from santafe.methods import DelayProcesses
    >>> x = [0.3]
    >>> for _ in range(200):
    ...     x.append(4 * x[-1] * (1 - x[-1]))
    >>> forecast = DelayProcesses().fit(x[:-3], horizon=3).forecast(3)
    >>> print(abs(forecast.mean - x[-3:]).max() < 0.01)
    True
    """

    transforms: Annotated[tuple[Transform, ...], MinLen(1)] | None = None
    delays: Annotated[tuple[Count, ...], MinLen(1)] | None = None
    upsample: bool = True
    paths: Count = 8

    preprocessing = Preprocessing(scale="none")  # Each process has its own.
    traits = Traits(needs_horizon=True, own_error_bars=True, sensitive=True)

    processes_: list[Process] = field(init=False, repr=False)  # The best one first.
    shares_: Array = field(init=False, repr=False)
    fold_: int = field(default=-1, init=False, repr=False)  # The last has learned all values.

    @property
    def min_history(self) -> int:
        return min(process.lags for process in self.processes_)

    def cost(self, work: Workload) -> float:
        return min(1.0, 2e-3 * work.values) + 1e-4 * min(work.values, 8000)

    def describe(self) -> str:
        best = self.processes_[0].basis.setting
        apart = f" {best.delay} apart" if best.delay > 1 else ""
        scale = {"none": "", "log": "logs", "sqrt": "square roots"}[best.transform]
        seen_as = " of ".join(filter(None, ["changes" if best.difference else "", scale]))
        return f"{best.lags} lags{apart}{seen_as and ' on '}{seen_as}"

    @one_blas_thread()
    def learn(self, training: Training) -> None:
        series, folds = training.values, Folds(training)
        natural = _natural_delay(series)
        delays = sorted(self.delays or {1, max(natural // 2, 1), natural, 2 * natural})
        delay = min(delays, key=lambda steps: abs(steps - natural))
        transforms = self.transforms or (
            ("none", "sqrt", "log") if nears_zero(series) else ("none",)
        )
        steps = min(training.horizon, _SEARCHED_DELAYS * delay, max(len(series) // 10, 1))
        search = Search(training, transforms, steps)
        start = Setting(transform=transforms[0], delay=delay, difference=has_trend(series))
        search.run(start, {"transform": transforms, **self._choices(series, delays)})
        self.processes_, self.shares_ = search.committee(folds.blocks)

        self.without_block_, copies = {}, {block: copy(self) for block in folds.blocks}
        for fold, each in enumerate(copies.values()):
            each.fold_ = fold
            each.paths = (self.paths + 1) // 2  # A backtest's many origins average out their luck.
        self.without_block_ = copies

    @one_blas_thread()
    def extend(self, past: Past, horizon: int) -> Mixture:
        lags = np.array([process.lags for process in self.processes_])
        # A process whose window the history cannot fill has a say only if none can.
        fits = lags[:, None] <= known_lengths(past.histories, lags.max())
        shares = self.shares_[:, None] * np.where(fits, 1, 1e-100)
        mixtures = [self._mixture(process, past, horizon) for process in self.processes_]
        return condensed(pooled(mixtures, (shares / shares.sum(axis=0))[..., None]))

    def _mixture(self, process: Process, past: Past, horizon: int) -> Mixture:
        """A Gaussian for each path, in the series' units."""
        folds = np.full(len(past.histories), self.fold_)
        means, sds = process.paths(past.histories, horizon, folds, self.paths)
        low, high = (process.scale.restore(means + side * sds).swapaxes(1, 2) for side in (-1, 1))
        return Mixture(np.full(low.shape, 1 / low.shape[-1]), (low + high) / 2, (high - low) / 2)

    def _choices(self, series: Array, delays: list[int]) -> Choices:
        crosses_zero = np.nanmin(series) < 0 < np.nanmax(series)
        is_short = np.isfinite(series).sum() <= _MOST_FOR_UPSAMPLING
        return {
            "odd": [False, True] if crosses_zero else [False],
            "width": [0.25, 0.5, 1.0, 2.0, 4.0, 8.0],
            "tails": [0, 3],
            "lags": [2, 3, 5, 8, 12, 16, 24, 32, 48],
            "taper": [0.0, 1.5, 3.0],
            "difference": [False, True],
            "delay": delays,
            "upsample": [1, 3] if self.upsample and is_short else [1],
        }


def _natural_delay(series: Array) -> int:
    """The steps that the series takes to move on noticeably, beyond what its noise does."""
    variance, most = np.nanvar(series), np.isfinite(series).sum() // _DELAYS_IN_SERIES
    first, delay = _variogram(series, 1), 1
    while delay < most and _variogram(series, delay + 1) - first < _NEW * variance:
        delay += 1
    return delay


def _variogram(series: Array, lag: int) -> float:
    squares = (series[lag:] - series[:-lag]) ** 2
    return np.nansum(squares) / (2 * np.isfinite(squares).sum() + 1e-300)
