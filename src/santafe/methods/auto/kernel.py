"""Kernel ridge regression one step ahead, on a few hundred centres, run as sampled paths."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve, cholesky, solve_triangular

from santafe.methods.auto.folds import Folds
from santafe.methods.auto.members import Scale
from santafe.methods.core.distribution import normal_shocks
from santafe.methods.core.iteration import simulate
from santafe.methods.core.parameters import Transform
from santafe.series import Array, lag_windows, one_if_constant, runs, window_ends

_ROWS_AT_ONCE = 256  # Keeps the table of similarities in the processor's cache.
_MOST_ERRORS = 3000  # That each fold gives to the noise levels.


class Setting(NamedTuple):
    """What the search chooses for a kernel, but for its ridge."""

    transform: Transform = "none"
    lags: int = 8
    width: float = 0.5  # In typical distances between windows.
    taper: float = 0.0  # The oldest lag counts exp(-taper) as much as the newest.
    upsample: int = 1
    difference: bool = False

    @property
    def window(self) -> int:
        """How many values a forecast reads. Changes are taken from one more, the newest."""
        return self.lags + 1 if self.difference else self.lags


@dataclass(frozen=True)
class Size:
    """The most centres and examples that a kernel may use."""

    centres: int
    examples: int


@dataclass
class Kernel:
    """A weighted sum of Gaussian bumps around centres in lag space."""

    setting: Setting
    metric: Array  # Multiplies the lags.
    centres: Array
    bounds: tuple[float, float]
    weights: Array | None = None
    noise: Array | None = None  # The sd of the one-step error near each centre.
    samples: int = 32

    @property
    def lags(self) -> int:
        return self.setting.window

    def coordinates(self, windows: Array) -> Array:
        if self.setting.difference:
            windows = windows[:, :-1] - windows[:, -1:]
        return windows * self.metric

    def similarities(self, windows: Array) -> Array:
        return _similarities(self.coordinates(windows), self.centres)

    def predict(self, windows: Array, learned: Array) -> Array:
        """The next value, given what the kernel has learned of it."""
        bounded = learned.clip(*self.bounds)
        return bounded + windows[:, -1] if self.setting.difference else bounded

    def next_value(self, windows: Array) -> Array:
        return self.predict(windows, self.similarities(windows) @ self.weights)

    def paths(self, recent: Array, horizon: int) -> tuple[Array, Array]:
        if self.samples > 1:
            shocks = normal_shocks(0, self.samples, horizon)
        else:
            shocks = np.zeros((1, horizon))
        return simulate(self._next_mean_and_sd, recent, shocks)

    def _next_mean_and_sd(self, windows: Array) -> tuple[Array, Array]:
        assert self.noise is not None
        means = np.empty(len(windows))
        sds = np.empty(len(windows))
        for start in range(0, len(windows), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            table = self.similarities(windows[rows])
            means[rows] = self.predict(windows[rows], table @ self.weights)
            sds[rows] = self.noise[table.argmax(axis=1)]
        return means, sds


@dataclass(frozen=True)
class _NormalEquations:
    """The two sides of a least-squares problem: X'X and X'y."""

    gram: Array
    right: Array


class KernelProblem:
    """One setting's features, from which every fold and every ridge is cheap to solve."""

    def __init__(self, setting: Setting, scale: Scale, folds: Folds, size: Size) -> None:
        span = setting.window + 1
        phases = _interpolated(scale, setting.upsample)
        ends_by_phase = [window_ends(phase, span) for phase in phases]
        examples = np.vstack([lag_windows(phase, span, 0)[0] for phase in phases])
        kept = np.random.default_rng(0).permutation(len(examples))[: size.examples]
        ends = np.concatenate(ends_by_phase)[kept]

        self.real = kept < len(ends_by_phase[0])  # The other phases are interpolated.
        self.held_out = [folds.touches(fold, ends, span) for fold in range(len(folds) + 1)]
        self.windows = examples[kept, :-1]
        self.targets = examples[kept, -1]
        if setting.difference:
            self.targets = self.targets - self.windows[:, -1]
        self.kernel = _unsolved_kernel(setting, self.windows, self.targets, size.centres)

        # Whiten by the centres' own kernel matrix, which turns the penalty into a plain ridge.
        own = _similarities(self.kernel.centres, self.kernel.centres)
        self.root = cholesky(own + 1e-14 * len(own) * np.eye(len(own)), lower=True)
        features = solve_triangular(
            self.root, self.kernel.similarities(self.windows).T, lower=True, check_finite=False
        ).T

        # A fold's equations are those of all the examples, less those that it holds out.
        gram = features.T @ features
        right = features.T @ self.targets
        self.equations = [
            _NormalEquations(
                gram=gram - features[out].T @ features[out],
                right=right - features[out].T @ self.targets[out],
            )
            for out in self.held_out
        ]

    def solved(self, fold: int, ridge: float) -> Kernel:
        """The kernel that one fold learns with this ridge."""
        equations = self.equations[fold]
        penalty = ridge * self.kernel.setting.upsample * np.eye(len(equations.gram))
        factor = cho_factor(equations.gram + penalty, overwrite_a=True, check_finite=False)
        whitened = cho_solve(factor, equations.right)
        weights = solve_triangular(self.root.T, whitened, check_finite=False)
        return replace(self.kernel, weights=weights)

    def models(self, ridge: float, samples: int) -> list[Kernel]:
        """Each fold's model, with a local noise level from errors on held-out real values."""
        models = [self.solved(fold, ridge) for fold in range(len(self.equations))]
        squares = self._held_out_squares(models)
        known = np.flatnonzero(~np.isnan(squares))
        # For each centre, the examples that have an error, nearest first.
        nearest = np.argsort(-self.kernel.similarities(self.windows[known]).T, axis=1)
        count = max(10, len(known) // 50)
        for model, out in zip(models, self.held_out, strict=True):
            # A fold's noise must not know its own block, unless no other block has errors.
            allowed = ~out[known][nearest] | out[known].all()
            used = allowed & (allowed.cumsum(axis=1) <= count)
            model.noise = np.sqrt((squares[known][nearest] * used).sum(axis=1) / used.sum(axis=1))
            model.samples = samples
        return models

    def _held_out_squares(self, models: list[Kernel]) -> Array:
        """Each example's squared error under a model that held it out; NaN if none was taken."""
        squares = np.full(len(self.targets), np.nan)
        for model, out in zip(models, self.held_out, strict=True):
            rows = np.flatnonzero(out & self.real)[:_MOST_ERRORS]
            learned = model.similarities(self.windows[rows]) @ model.weights
            squares[rows] = (learned.clip(*model.bounds) - self.targets[rows]) ** 2
        return squares


def _unsolved_kernel(setting: Setting, windows: Array, targets: Array, centres: int) -> Kernel:
    """A kernel with its metric, centres and bounds, but no weights yet."""
    margin = 0.2 * np.ptp(targets)
    bounds = (targets.min() - margin, targets.max() + margin)
    taper = np.exp(np.linspace(-setting.taper, 0, setting.lags))
    kernel = Kernel(setting, metric=taper, centres=np.empty(0), bounds=bounds)
    points = kernel.coordinates(windows)
    typical_distance = np.sqrt(2 * points.var(axis=0).sum())
    length = one_if_constant(setting.width * typical_distance)
    return replace(kernel, metric=taper / length, centres=_spread_out(points, centres) / length)


def _similarities(points: Array, centres: Array) -> Array:
    from santafe.kernels import exponentials

    return exponentials.similarities(points, centres)


def _interpolated(scale: Scale, factor: int) -> Array:
    """Row p is the series p/factor steps later. Splines ring less around spikes than sines do."""
    from scipy.interpolate import make_interp_spline

    phases = np.full((factor, len(scale.series)), np.nan)
    for run in runs(~np.isnan(scale.series)):
        times = np.arange(run.start, run.stop)
        if factor > 1 and len(times) > 10:
            spline = make_interp_spline(times, scale.series[run], 5)
            phases[:, times[2:-3]] = spline(times[2:-3] + np.arange(factor)[:, None] / factor)
    phases[0] = scale.series
    return phases


def _spread_out(points: Array, count: int) -> Array:
    """Centres by farthest-point sampling, so that rare excursions get their share."""
    if len(points) <= count:
        return points
    points32 = points.astype(np.float32)
    lengths = (points32**2).sum(axis=1)
    gaps = np.full(len(points), np.inf, np.float32)  # Squared, to the nearest centre so far.
    chosen = [0]
    for _ in range(count - 1):
        newest = chosen[-1]
        to_newest = lengths + lengths[newest] - 2 * (points32 @ points32[newest])
        np.minimum(gaps, to_newest, out=gaps)
        chosen.append(int(gaps.argmax()))
    return points[chosen]
