"""Kernel ridge regression one step ahead, on a few hundred centres, run as sampled paths."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve, cholesky, solve_triangular

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Scale
from santafe.methods.core.iteration import normal_shocks, simulate
from santafe.methods.core.parameters import Transform
from santafe.series import Array, lag_windows, runs, window_ends

_ROWS_AT_ONCE = 256  # Keeps the table of similarities in the processor's cache.


class Setting(NamedTuple):
    transform: Transform = "none"
    lags: int = 8
    width: float = 0.5  # In typical distances between windows.
    taper: float = 0.0  # The oldest lag counts exp(-taper) as much as the newest.
    upsample: int = 1
    difference: bool = False


@dataclass
class Kernel:
    setting: Setting
    metric: Array  # Multiplies the lags.
    centres: Array
    bounds: tuple[float, float]
    weights: Array | None = None
    noise: Array | None = None  # The sd of the one-step error near each centre.
    samples: int = 32

    @property
    def lags(self) -> int:
        return self.setting.lags + self.setting.difference

    def coordinates(self, windows: Array) -> Array:
        if self.setting.difference:
            windows = windows[:, :-1] - windows[:, -1:]
        return windows * self.metric

    def similarities(self, windows: Array) -> Array:
        points = self.coordinates(windows)
        table = points @ (2 * self.centres.T)
        table -= (points**2).sum(axis=1)[:, None]
        table -= (self.centres**2).sum(axis=1)
        return np.exp(table, out=table)

    def predict(self, windows: Array, learned: Array) -> Array:
        """The next value, given what the kernel has learned of it."""
        return learned.clip(*self.bounds) + self.setting.difference * windows[:, -1]

    def paths(self, recent: Array, horizon: int) -> tuple[Array, Array]:
        def step(windows: Array) -> tuple[Array, Array]:
            assert self.noise is not None
            means, sds = np.empty((2, len(windows)))
            for start in range(0, len(windows), _ROWS_AT_ONCE):
                rows = slice(start, start + _ROWS_AT_ONCE)
                table = self.similarities(windows[rows])
                means[rows] = self.predict(windows[rows], table @ self.weights)
                sds[rows] = self.noise[table.argmax(axis=1)]
            return means, sds

        shocks = (
            normal_shocks(0, self.samples, horizon) if self.samples > 1 else np.zeros((1, horizon))
        )
        return simulate(step, recent, shocks)


class KernelProblem:
    """One setting's features, from which every fold and every ridge is cheap to solve."""

    def __init__(
        self, setting: Setting, scale: Scale, folds: Folds, centres: int, most: int
    ) -> None:
        span, rng = setting.lags + setting.difference + 1, np.random.default_rng(0)
        phases = _interpolated(scale, setting.upsample)
        ends = [window_ends(phase, span) for phase in phases]
        examples = np.vstack([lag_windows(phase, span, 0)[0] for phase in phases])
        kept = rng.permutation(len(examples))[:most]
        self.ends, self.real = np.concatenate(ends)[kept], kept < len(ends[0])
        self.windows = examples[kept, :-1]
        self.targets = examples[kept, -1] - setting.difference * self.windows[:, -1]

        margin, taper = (
            0.2 * np.ptp(self.targets),
            np.exp(np.linspace(-setting.taper, 0, setting.lags)),
        )
        bounds = self.targets.min() - margin, self.targets.max() + margin
        kernel = Kernel(setting, taper, np.empty(0), bounds)
        points = kernel.coordinates(self.windows)
        length = setting.width * np.sqrt(2 * points.var(axis=0).sum()) or 1.0
        self.kernel = replace(
            kernel, metric=taper / length, centres=_spread_out(points, centres) / length
        )

        # Whitening by the centres' own kernel matrix turns the penalty into a plain ridge.
        own = replace(
            self.kernel, setting=setting._replace(difference=False), metric=np.ones(setting.lags)
        )
        gram = own.similarities(self.kernel.centres)
        self.root = cholesky(gram + 1e-14 * len(gram) * np.eye(len(gram)), lower=True)
        features = solve_triangular(
            self.root, self.kernel.similarities(self.windows).T, lower=True, check_finite=False
        ).T
        whole = features.T @ features, features.T @ self.targets
        self.held_out = [folds.touches(fold, self.ends, span) for fold in range(len(folds) + 1)]
        self.systems = [
            (
                whole[0] - features[out].T @ features[out],
                whole[1] - features[out].T @ self.targets[out],
            )
            for out in self.held_out
        ]

    def solved(self, fold: int, ridge: float) -> Kernel:
        gram, right = self.systems[fold]
        damped = gram + ridge * self.kernel.setting.upsample * np.eye(len(gram))
        whitened = cho_solve(cho_factor(damped, overwrite_a=True, check_finite=False), right)
        return replace(
            self.kernel, weights=solve_triangular(self.root.T, whitened, check_finite=False)
        )

    def models(self, ridge: float, samples: int) -> list[Kernel]:
        """Each fold's model, with a local noise level from errors on held-out real values."""
        models = [self.solved(fold, ridge) for fold in range(len(self.systems))]
        squares = np.full(len(self.targets), np.nan)
        for model, out in zip(models, self.held_out, strict=True):
            rows = np.flatnonzero(out & self.real)[:3000]
            learned = model.similarities(self.windows[rows]) @ model.weights
            squares[rows] = (learned.clip(*model.bounds) - self.targets[rows]) ** 2
        known = np.flatnonzero(~np.isnan(squares))
        nearest = np.argsort(-self.kernel.similarities(self.windows[known]).T, axis=1)
        count = max(10, len(known) // 50)
        for model, out in zip(models, self.held_out, strict=True):
            # A fold's noise must not know its own block, unless no other block has errors.
            allowed = ~out[known][nearest] | out[known].all()
            used = allowed & (allowed.cumsum(axis=1) <= count)
            model.noise = np.sqrt((squares[known][nearest] * used).sum(axis=1) / used.sum(axis=1))
            model.samples = samples
        return models


def _interpolated(scale: Scale, factor: int) -> Array:
    """Row p is the series p/factor steps later. Splines ring less around spikes than sines do."""
    from scipy.interpolate import make_interp_spline

    phases = np.full((factor, len(scale.series)), np.nan)
    for run in runs(~np.isnan(scale.series)):
        if factor > 1 and len(times := np.arange(run.start, run.stop)) > 10:
            spline = make_interp_spline(times, scale.series[run], 5)
            phases[:, times[2:-3]] = spline(times[2:-3] + np.arange(factor)[:, None] / factor)
    phases[0] = scale.series
    return phases


def _spread_out(points: Array, count: int) -> Array:
    """Centres by farthest-point sampling, so that rare excursions get their share."""
    if len(points) <= count:
        return points
    points32 = points.astype(np.float32)
    lengths, gaps, chosen = (points32**2).sum(axis=1), np.full(len(points), np.inf, np.float32), [0]
    for _ in range(count - 1):
        np.minimum(
            gaps, lengths + lengths[chosen[-1]] - 2 * (points32 @ points32[chosen[-1]]), out=gaps
        )
        chosen.append(int(gaps.argmax()))
    return points[chosen]
