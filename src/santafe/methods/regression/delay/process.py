"""A Gaussian process on one delay embedding, with a few hundred centres, run as sampled paths."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from santafe.methods.core.channels import normal_shocks
from santafe.methods.regression.centres import (
    NormalEquations,
    Whitening,
    cholesky,
    downhill,
    similarities,
    spread_out,
)
from santafe.model.parameters import Transform
from santafe.model.preprocessing import Preprocessing
from santafe.protocol.cross_validation import Block
from santafe.series import Array, one_if_constant, runs, window_ends

_NOISES = 10.0 ** np.arange(-13, 3)  # Over the signal's variance.
_FIRST_NOISE = 9  # An index into those.
_TABLE_SIZE = 60_000  # Similarities that stay in the processor's cache.
_NEIGHBOURS = 12  # The fewest held-out errors that a local noise level is taken from.
_MOST_ERRORS = 3000
_SHORTEST = 1e-4  # A distance between windows, in sds. Under it, rounding would shape the kernel.
# The share of its error that a path carries on. The rest is taken for noise in the measurement.
_FED_BACK, _FED_BACK_IF_NOISY = 0.7, 0.45
NOISY = 0.01  # A noise level, over the signal's variance.
_MARGIN = 0.2  # How far a path may leave the range of the known values, as a share of that range.


class Scale(Preprocessing):
    """A transform and a standardisation, with the training part as they leave it."""

    def __init__(self, transform: Transform, series: Array) -> None:
        super().__init__(transform)
        self.series = self.fit(series)
        self.ends = np.array([np.nanmin(self.series), np.nanmax(self.series)])

    def _shift(self, lowest: float, sd: float) -> float:
        """What is added before a log: enough to keep off zero, where logs blow up the noise."""
        if self.transform != "log":
            return super()._shift(lowest, sd)
        return max(0.2 * one_if_constant(sd) - lowest, 0)

    def __call__(self, values: Array) -> Array:
        return self.scaled(self._transformed(values))


class Paths(NamedTuple):
    """Equally likely futures, each with a Gaussian for each step. Shape (origins, paths, steps)."""

    means: Array
    sds: Array


class Setting(NamedTuple):
    """All that sets a process apart, but for its noise."""

    lags: int = 8
    delay: int = 1  # The steps between lags.
    transform: Transform = "none"
    difference: bool = False  # Whether it sees all values relative to the newest.
    odd: bool = False  # Whether the negative of a window is followed by the negative.
    width: float = 1.0  # In typical distances between windows.
    taper: float = 1.5  # The oldest lag counts exp(-taper) as much as the newest.
    tails: int = 0  # Of the kernel: 0 is Cauchy's, and more goes toward Gauss's.
    upsample: int = 1

    @property
    def span(self) -> int:
        """How many steps a window covers. Changes are taken from one more value, the newest."""
        return self.lags * self.delay + 1 if self.difference else (self.lags - 1) * self.delay + 1


@dataclass(frozen=True)
class Size:
    """The most centres and examples that a process may use."""

    centres: int
    examples: int


@dataclass(frozen=True)
class Basis:
    """Bumps around centres in lag space."""

    setting: Setting
    zero: float  # Where the series' own zero lies on the scale, if the map is odd.
    metric: Array  # Multiplies the lags.
    centres: Array

    def base(self, windows: Array) -> Array | float:
        """What a window's lags, and the values that follow it, are measured from."""
        return windows[:, -1:] if self.setting.difference else self.zero

    def coordinates(self, windows: Array) -> Array:
        lags = windows[:, :: self.setting.delay][:, : self.setting.lags]
        return (lags - self.base(windows)) * self.metric

    def __call__(self, points: Array) -> Array:
        """Each bump's height at each point, shape (points, centres)."""
        table = similarities(points, self.centres, self.setting.tails)
        if self.setting.odd:
            table -= similarities(-points, self.centres, self.setting.tails)
        return table


@dataclass
class Process:
    """The posterior mean of the next few values: without each block in turn, and last with all."""

    scale: Scale
    basis: Basis
    weights: Array  # Shape (folds, centres, steps at once).
    # The sd of the errors near each centre, shaped like the weights. Empty for paths of means.
    noise: Array = field(default_factory=lambda: np.empty(0))
    fed_back: float = 0.0
    seed: int = 0

    @property
    def lags(self) -> int:
        return self.basis.setting.span

    def paths(
        self, histories: Sequence[Array], horizon: int, folds: Array, samples: int = 1
    ) -> Paths:
        """Continue each history, on the process's scale, with what the given fold has learned."""
        recent = self.scale.recent(histories, self.lags)
        shocks = np.zeros((1, horizon))
        if samples > 1:
            shocks = self.fed_back * normal_shocks(self.seed, samples, horizon)
        at_once = max(_TABLE_SIZE // (len(self.basis.centres) * len(shocks)), 1)
        parts = [
            self._run(recent[start : start + at_once], folds[start : start + at_once], shocks)
            for start in range(0, len(recent), at_once)
        ]
        return Paths(*np.concatenate(parts, axis=1))

    def _run(self, recent: Array, folds: Array, shocks: Array) -> Array:
        """Means and sds, stacked. All origins share the shocks, so none depends on its batch."""
        origins, (samples, horizon) = len(recent), shocks.shape
        span, ahead = self.lags, self.weights.shape[-1]
        path = np.empty((origins, samples, span + horizon + ahead))
        path[..., :span] = recent[:, None]
        means, sds = result = np.zeros((2, origins, samples, horizon + ahead))
        weights = self.weights[folds]
        low, high = self._known_range(recent)
        for step in range(0, horizon, ahead):
            distinct = samples if step else 1  # The paths part only after the first block.
            windows = path[:, :distinct, step : step + span].reshape(-1, span)
            table = self.basis(self.basis.coordinates(windows)).reshape(origins, distinct, -1)
            learned = (table @ weights).reshape(-1, ahead) + self.basis.base(windows)
            # Room for a trend to go on, at twice its past pace.
            margin = max(_MARGIN, 2 * step / len(self.scale.series)) * (high - low)
            block = np.s_[..., step : step + ahead]
            means[block] = learned.reshape(origins, distinct, -1).clip(low - margin, high + margin)
            if self.noise.size:
                nearness = np.abs(table) if self.basis.setting.odd else table
                sds[block] = self.noise[folds[:, None], nearness.argmax(axis=-1)]
            path[..., span:][block] = means[block] + sds[block] * shocks[:, step, None]
        return result[..., :horizon]

    def _known_range(self, recent: Array) -> tuple[Array, Array]:
        """Of the training part and each origin's window, shape (origins, 1, 1)."""
        ends = self.scale.ends
        if self.basis.setting.odd and not self.basis.setting.difference:
            ends = np.append(ends, 2 * self.basis.zero - ends)
        low = recent.min(axis=1, initial=ends.min())
        high = recent.max(axis=1, initial=ends.max())
        return low[:, None, None], high[:, None, None]


class Problem:
    """One setting's examples and features, from which each fold's process is cheap to solve."""

    def __init__(self, setting: Setting, scale: Scale, size: Size, horizon: int) -> None:
        self.scale = scale
        # It forecasts as many steps at once as lie between its lags.
        ahead = min(setting.delay, horizon)
        examples, self.times, self.real = _examples(scale.series, setting, ahead, size.examples)
        windows = examples[:, : setting.span]
        self.basis = _basis(setting, scale, windows, size.centres)
        self.targets = examples[:, setting.span :] - self.basis.base(windows)
        self.table = self.basis(self.basis.coordinates(windows))

        similar = self.basis(self.basis.centres)
        self.whitening = Whitening(similar, 1e-14 * len(similar))
        self.features = self.whitening.features(self.table)
        self.equations = NormalEquations.of(self.features, self.targets)
        self.ridge = downhill(self._deviance, _NOISES, _FIRST_NOISE)

    def process(self, blocks: Sequence[Block]) -> Process:
        """What each fold learns. It has the equations of all examples, less its held-out ones."""
        parts = [
            NormalEquations.of(self.features[out], self.targets[out])
            for out in self._held_out(blocks)
        ]
        whitened = [self.equations.without(part).solved(self.ridge) for part in parts]
        weights = self.whitening.weights(np.hstack(whitened))
        by_fold = weights.reshape(len(weights), len(whitened), -1).swapaxes(0, 1)
        return Process(self.scale, self.basis, by_fold.copy())

    def sampled_process(self, blocks: Sequence[Block], seed: int) -> Process:
        """With a noise level near each centre, from the errors on held-out real values."""
        process = self.process(blocks)
        held_out = self._held_out(blocks)
        rows = np.flatnonzero(held_out.any(axis=0) & self.real)[:_MOST_ERRORS]
        table, held_out = self.table[rows], held_out[:, rows]
        learned = (table @ process.weights)[held_out.argmax(axis=0), np.arange(len(rows))]
        widest = np.ptp(self.targets)
        squares = (learned - self.targets[rows]).clip(-widest, widest) ** 2

        count = min(max(_NEIGHBOURS, len(rows) // 50), len(rows))
        nearest = np.argpartition(-np.abs(table.T), count - 1, axis=1)[:, :count]
        # A fold must not know its own errors. Where it has no others, the typical one stands in.
        allowed = ~held_out[:, nearest] | np.reshape(held_out.all(axis=1), (-1, 1, 1))
        sums = np.einsum("fcn,cnd->fcd", allowed, squares[nearest]) + np.median(squares, axis=0)
        noise = np.sqrt(sums / (allowed.sum(axis=-1, keepdims=True) + 1))
        fed_back = _FED_BACK_IF_NOISY if self.ridge >= NOISY else _FED_BACK
        return replace(process, noise=noise, fed_back=fed_back, seed=seed)

    def _held_out(self, blocks: Sequence[Block]) -> Array:
        """Which examples each fold must not learn, shape (blocks + 1, examples)."""
        last = self.times + self.targets.shape[1] - 1
        return np.array([*(b.touches(self.times, last) for b in blocks), np.zeros(len(last), bool)])

    def _deviance(self, noise: float) -> float:
        """Minus twice the log likelihood of the furthest targets, at the best signal variance."""
        factor = cholesky(self.equations.gram, noise)
        targets = self.targets[:, -1]
        weights = lapack.dpotrs(factor, self.equations.right[:, -1], lower=True)[0]
        misfit = np.sum((targets - self.features @ weights) ** 2) + noise * weights @ weights
        complexity = np.log(factor.diagonal() ** 2 / noise).sum()
        return len(targets) * np.log(misfit + 1e-300) + complexity


def _examples(series: Array, setting: Setting, ahead: int, most: int) -> tuple[Array, Array, Array]:
    """Windows with their targets, the time of each one's first target, and which are real."""
    length = setting.span + ahead
    phases = _interpolated(series, setting.upsample)
    ends = window_ends(np.pad(phases, [(0, 0), (0, 1)], constant_values=np.nan).ravel(), length)
    phase, end = np.divmod(np.random.default_rng(0).permutation(ends)[:most], len(series) + 1)
    examples = phases[phase[:, None], end[:, None] + np.arange(1 - length, 1)]
    return examples, end - ahead + 1, phase == 0


def _basis(setting: Setting, scale: Scale, windows: Array, centres: int) -> Basis:
    zero = float(scale(np.zeros(1))[0]) if setting.odd else 0.0
    taper = np.exp(np.linspace(-setting.taper, 0, setting.lags))
    basis = Basis(setting, zero, metric=taper, centres=np.empty(0))
    points = basis.coordinates(windows)
    typical_distance = np.sqrt(2 * points.var(axis=0).sum())
    length = setting.width * max(typical_distance, _SHORTEST)
    return replace(basis, metric=taper / length, centres=spread_out(points, centres) / length)


def _interpolated(series: Array, factor: int) -> Array:
    """Row p is the series p/factor steps later. Splines ring less around spikes than sines do."""
    if factor == 1:
        return series[None]
    from scipy.interpolate import make_interp_spline

    phases = np.full((factor, len(series)), np.nan)
    for run in runs(~np.isnan(series)):
        times = np.arange(run.start, run.stop)
        if len(times) > 10:
            spline = make_interp_spline(times, series[run], 5)
            phases[:, times[2:-3]] = spline(times[2:-3] + np.arange(factor)[:, None] / factor)
    phases[0] = series
    return phases
