"""A Gaussian process on one delay embedding, with a few hundred centres, run as sampled paths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Paths, Scale
from santafe.methods.core.channels import normal_shocks
from santafe.model.parameters import Transform
from santafe.model.records import Diverged
from santafe.series import Array, runs, window_ends

_NOISES = 10.0 ** np.arange(-13, 3)  # Over the signal's variance.
_FIRST_NOISE = 9  # An index into those.
_TABLE_SIZE = 60_000  # Similarities that stay in the processor's cache.
_NEIGHBOURS = 12  # The fewest held-out errors that a local noise level is taken from.
_MOST_ERRORS = 3000
_SHORTEST = 1e-4  # A distance between windows, in sds. Under it, rounding would shape the kernel.
# The share of its error that a path carries on. The rest is taken for noise in the measurement.
_FED_BACK = 0.7
_MARGIN = 0.2  # How far a path may leave the range of the known values, as a share of that range.


class Setting(NamedTuple):
    """All that sets a process apart, but for its noise."""

    lags: int = 8
    delay: int = 1  # The steps between lags.
    transform: Transform = "none"
    difference: bool = False  # Whether it sees all values relative to the newest.
    odd: bool = False  # Whether the negative of a window is followed by the negative.
    width: float = 1.0  # In typical distances between windows.
    taper: float = 1.5  # The oldest lag counts exp(-taper) as much as the newest.
    tails: int = 0  # The kernel is (1 + r^2 / p)^-p with p = 2^tails: from Cauchy toward Gauss.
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
        table = _similarities(points, self.centres, self.setting.tails)
        if self.setting.odd:
            table -= _similarities(-points, self.centres, self.setting.tails)
        return table


@dataclass
class Process:
    """The posterior mean of the next few values, for each fold."""

    scale: Scale
    basis: Basis
    weights: Array  # Shape (folds, centres, steps at once).
    noise: Array | None = None  # The sd of the errors near each centre, shaped like the weights.
    samples: int = 1
    seed: int = 0

    @property
    def lags(self) -> int:
        return self.basis.setting.span

    def paths(self, histories: Sequence[Array], horizon: int, folds: Array) -> Paths:
        recent = self.scale.recent(histories, self.lags)
        shocks = np.zeros((1, horizon))
        if self.samples > 1:
            is_backtest = (folds >= 0).any()  # Its many origins average out a few paths' luck.
            samples = self.samples // 2 if is_backtest else self.samples
            shocks = _FED_BACK * normal_shocks(self.seed, samples, horizon)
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
            if self.noise is not None:
                nearness = np.abs(table) if self.basis.setting.odd else table
                sds[block] = self.noise[folds[:, None], nearness.argmax(axis=-1)]
            path[..., span:][block] = means[block] + sds[block] * shocks[:, step, None]
        return result[..., :horizon]

    def _known_range(self, recent: Array) -> tuple[Array, Array]:
        """Of the training part and each origin's window, shape (origins, 1, 1)."""
        ends = np.array([np.nanmin(self.scale.series), np.nanmax(self.scale.series)])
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

        # Whitened by the centres' own kernel matrix, the process is a plain ridge regression.
        similar = self.basis(self.basis.centres)
        self.root = _cholesky(similar, 1e-14 * len(similar))
        self.features = blas.dtrsm(1, self.root, self.table.T, lower=True).T
        self.gram = self.features.T @ self.features
        self.right = self.features.T @ self.targets
        self.ridge = self._likeliest_noise()

    def process(self, folds: Folds) -> Process:
        """What each fold learns. It has the equations of all examples, less its held-out ones."""
        whitened = []
        for out in self._held_out(folds):
            features = self.features[out]
            factor = _cholesky(self.gram - features.T @ features, self.ridge)
            right = self.right - features.T @ self.targets[out]
            whitened.append(lapack.dpotrs(factor, right, lower=True)[0])
        weights = blas.dtrsm(1, self.root, np.hstack(whitened), lower=True, trans_a=True)
        by_fold = weights.reshape(len(weights), len(whitened), -1).swapaxes(0, 1)
        return Process(self.scale, self.basis, by_fold.copy())

    def sampled_process(self, folds: Folds, samples: int, seed: int) -> Process:
        """With a noise level near each centre, from the errors on held-out real values."""
        process = self.process(folds)
        held_out = self._held_out(folds)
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
        return replace(process, noise=noise, samples=samples, seed=seed)

    def _held_out(self, folds: Folds) -> Array:
        return folds.held_out(self.times) | folds.held_out(self.times + self.targets.shape[1] - 1)

    def _likeliest_noise(self) -> float:
        """Walk from a middling noise level for as long as the marginal likelihood rises."""
        best, lowest = _FIRST_NOISE, self._deviance(_NOISES[_FIRST_NOISE])
        for direction in (-1, 1):
            while 0 <= best + direction < len(_NOISES):
                deviance = self._deviance(_NOISES[best + direction])
                if deviance >= lowest:
                    break
                best, lowest = best + direction, deviance
            if best != _FIRST_NOISE:
                break
        return float(_NOISES[best])

    def _deviance(self, noise: float) -> float:
        """Minus twice the log likelihood of the furthest targets, at the best signal variance."""
        factor = _cholesky(self.gram, noise)
        targets = self.targets[:, -1]
        weights = lapack.dpotrs(factor, self.right[:, -1], lower=True)[0]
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
    return replace(basis, metric=taper / length, centres=_spread_out(points, centres) / length)


def _similarities(points: Array, centres: Array, tails: int) -> Array:
    """The rational quadratic kernel. One product gives 1 + r^2 / p, and no exp is needed."""
    power = 2**tails
    left = np.ones((len(points), points.shape[1] + 2))
    left[:, :-2], left[:, -1] = points, np.vecdot(points, points)
    right = np.ones((left.shape[1], len(centres)))
    right[:-2], right[-2] = -2 * centres.T, np.vecdot(centres, centres) + power
    table = left @ right
    np.divide(power, table, out=table)
    for _ in range(tails):
        table *= table
    return table


def _cholesky(matrix: Array, added: float) -> Array:
    """The lower factor of a matrix with something added to its diagonal: more, if it needs more."""
    loaded = matrix.copy()
    loaded.flat[:: len(matrix) + 1] += added
    factor, failure = lapack.dpotrf(loaded.T, lower=True, overwrite_a=True)
    if not failure:
        return factor
    if not np.isfinite(matrix).all():
        raise Diverged("The values are too large for a Gaussian process.")
    return _cholesky(matrix, 10 * added)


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


def _spread_out(points: Array, count: int) -> Array:
    """Centres by farthest-point sampling, so that rare excursions get their share."""
    if len(points) <= count:
        return points
    columns = np.ascontiguousarray(points.T, np.float32)
    halves = (columns**2).sum(axis=0) / 2
    gaps = np.full(len(points), np.inf, np.float32)  # Half the squared distance to any centre.
    chosen = [0]
    for _ in range(count - 1):
        newest = chosen[-1]
        np.minimum(gaps, halves + halves[newest] - columns[:, newest] @ columns, out=gaps)
        chosen.append(int(gaps.argmax()))
    return points[chosen]
