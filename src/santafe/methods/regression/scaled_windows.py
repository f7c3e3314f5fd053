"""Direct regression on windows that are scaled by their own level and spread."""

from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.iteration import iterate_blocks
from santafe.methods.core.threads import one_blas_thread
from santafe.methods.regression.centres import NormalEquations, Whitening, downhill, similarities
from santafe.model.parameters import Count, Positive, Whole
from santafe.model.records import Past, Training, Traits, Workload
from santafe.protocol.cross_validation import Folds, LeavesOutBlocks
from santafe.series import Array, lag_windows, one_if_constant, window_ends

_MOST_EXAMPLES = 8000
_EXAMPLES_A_CENTRE = 3
_RIDGES = 10.0 ** np.arange(-6, 4)
_FIRST_RIDGE = 6  # An index into those.
_LEAST_VARIANCE = 0.1  # Of a typical window's. A flat window would else blow up what follows it.
_WIDTH = 0.6  # Of the kernel, in typical distances between windows.
_SHORTEST = 1e-4  # Of such a distance. Under it, rounding would shape the kernel.
_LINEAR_SIZE = 3  # Of the linear terms beside the kernel's, which the ridge then shrinks less.
_INPUT_LAGS = 4
_TAPER = 2  # The power by which older values count less.
_WEIGHTING = 0.5  # From 0, an equal say for all windows, to 1, the say of their variance.


class _Scaled(NamedTuple):
    """Windows as `level + spread * shapes`."""

    shapes: Array
    level: Array
    spread: Array


@dataclass(kw_only=True, eq=False)
class ScaledWindows(Forecaster, LeavesOutBlocks):
    """Ridge regression from the shape of a window to that of all the steps ahead.

    Each window, and what follows it, is measured from the window's own mean and in its own
    standard deviation. So the method follows a level or an amplitude that changes. It
    has a linear term for each lag and for the level, and a kernel term for each centre. The ridge
    is chosen by cross-validation. Beyond the horizon of `fit` it goes on block by block.

    Parameters
    ----------
    lags : int, default=64
        The length of a window, in steps.
    memory : float, default=16
        A value that lies so many steps back counts a quarter as much as the newest.
    centres : int, default=200
        The training windows that others are compared with. With 0 the model is linear.

    Examples
    --------
    A wave that is ten times as high as any in training:

    >>> import numpy as np
    >>> from santafe.methods import ScaledWindows
    >>> wave = np.sin(np.arange(200) * np.pi / 2)
    >>> model = ScaledWindows(lags=8, centres=0).fit(wave, horizon=4)
    >>> model.predict([10 * wave], horizon=4).mean.round() + 0
    array([[  0.,  10.,   0., -10.]])
    """

    lags: Count = 64
    memory: Positive = 16.0
    centres: Whole = 200

    weights_: Array = field(init=False, repr=False)  # Shape (terms, steps).
    centres_: Array = field(init=False, repr=False)

    @property
    def traits(self) -> Traits:
        return Traits(strategy="direct", needs_horizon=True, takes_inputs=True, sensitive=True)

    @property
    def context(self) -> int:
        return self.lags

    def cost(self, work: Workload) -> float:
        terms = self.lags + self.centres
        examples = min(work.values, _MOST_EXAMPLES) + work.origins
        return 0.005 + terms**3 * 4e-10 + examples * terms * (terms + work.horizon) * 1.5e-10

    @one_blas_thread()
    def learn(self, training: Training) -> None:
        steps = training.horizon
        ends, windows, following = _examples(training.values, self.lags, steps)
        self.typical_variance_ = one_if_constant(float(self._moments(windows)[1].mean()))
        scaled = self._scaled(windows)
        inputs = None
        if training.inputs is not None:
            inputs = training.inputs[ends[:, None] + np.arange(1 - self.lags, 1)[-_INPUT_LAGS:]]
        self.typical_distance_ = max(np.sqrt(2 * scaled.shapes.var(axis=0).sum()), _SHORTEST)
        points = self._points(scaled)
        self.centres_ = points[: min(self.centres, len(points) // _EXAMPLES_A_CENTRE)]
        linear, table = self._linear_terms(scaled, inputs), similarities(points, self.centres_)

        whitening = Whitening(similarities(self.centres_, self.centres_), 1e-8)
        features = np.hstack([linear, whitening.features(table)]) if table.size else linear
        say = (scaled.spread**2 / np.mean(scaled.spread**2)) ** (_WEIGHTING / 2)
        features, targets = say * features, say * (following - scaled.level) / scaled.spread
        whole = NormalEquations.of(features, targets)
        blocks = Folds(training).blocks
        held_out = [block.touches(ends + 1, ends + steps) for block in blocks]
        parts = [NormalEquations.of(features[out], targets[out]) for out in held_out]
        ridge = _best_ridge(whole, parts)

        def weights_from(equations: NormalEquations) -> Array:
            of_terms, of_centres = np.split(equations.solved(ridge), [linear.shape[1]])
            return np.vstack([of_terms, whitening.weights(of_centres)]) if table.size else of_terms

        copies = {block: copy(self) for block in blocks}
        for each, part in zip(copies.values(), parts, strict=True):
            each.weights_, each.without_block_ = weights_from(whole.without(part)), {}
        self.weights_, self.without_block_ = weights_from(whole), copies

    def extend(self, past: Past, horizon: int) -> Array:
        inputs = None if past.inputs is None else past.inputs[:, -_INPUT_LAGS:]

        def next_block(windows: Array) -> Array:
            nonlocal inputs
            scaled = self._scaled(windows)
            table = similarities(self._points(scaled), self.centres_)
            terms = np.hstack([self._linear_terms(scaled, inputs), table])
            if inputs is not None:  # Later blocks know no more of them than their mean.
                inputs = np.zeros_like(inputs)
            return scaled.level + scaled.spread * (terms @ self.weights_)

        return iterate_blocks(next_block, past.recent, horizon, self.weights_.shape[1])

    @property
    def _taper(self) -> Array:
        return (1 + np.arange(self.lags)[::-1] / self.memory) ** -_TAPER

    def _moments(self, windows: Array) -> tuple[Array, Array]:
        shares = self._taper[:, None] / self._taper.sum()
        level = windows @ shares
        return level, (windows - level) ** 2 @ shares

    def _scaled(self, windows: Array) -> _Scaled:
        level, variance = self._moments(windows)
        spread = np.sqrt(variance + _LEAST_VARIANCE * self.typical_variance_)
        return _Scaled((windows - level) / spread * self._taper, level, spread)

    def _points(self, scaled: _Scaled) -> Array:
        """Where the kernel places each window."""
        return scaled.shapes / (_WIDTH * self.typical_distance_)

    def _linear_terms(self, scaled: _Scaled, inputs: Array | None) -> Array:
        """The lags; and the level and any inputs, which move the forecast whatever the spread."""
        others = [scaled.level]
        if inputs is not None:
            others.append(inputs.reshape(len(inputs), -1))
        unscaled = np.hstack(others) * np.sqrt(self.typical_variance_) / scaled.spread
        return np.hstack([_LINEAR_SIZE * scaled.shapes / self.typical_distance_, unscaled])


def _examples(series: Array, lags: int, steps: int) -> tuple[Array, Array, Array]:
    """In a random order: the time at which each window ends, the windows and what follows them."""
    windows, following = lag_windows(series, lags, steps)
    rows = np.random.default_rng(0).permutation(len(windows))[:_MOST_EXAMPLES]
    return window_ends(series, lags + steps)[rows] - steps, windows[rows], following[rows]


def _best_ridge(whole: NormalEquations, parts: list[NormalEquations]) -> float:
    """The one with which the other examples best forecast each held-out part."""

    def error(ridge: float) -> float:
        """The sum of squared errors, less that of the squared targets."""
        total = 0.0
        for part in parts:
            weights = whole.without(part).solved(ridge)
            total += np.vdot(weights, part.gram @ weights - 2 * part.right)
        return total

    return downhill(error, _RIDGES, _FIRST_RIDGE)
