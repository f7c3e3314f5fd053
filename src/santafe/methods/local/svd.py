"""Sauer's local model, in the five steps of Weigend (1994), section 4.1."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from santafe.methods.core.channels import side_by_side
from santafe.methods.core.shared_parameters import with_shared_parameters
from santafe.methods.core.windows import WindowForecaster
from santafe.model.parameters import Count, Fraction
from santafe.model.records import Training, Traits, Workload
from santafe.series import Array, lag_windows, upsampled_phases, window_ends

_QUERIES_AT_ONCE = 16  # Keeps the table of distances in the processor's cache.


@with_shared_parameters
@dataclass(kw_only=True, eq=False)
class LocalSVD(WindowForecaster):
    """Sauer's local linear model on a low-pass embedding of upsampled data.

    Parameters
    ----------
    lags : int, default=32
        The length of a window, in steps.
    discard : float, default=0.5
        The share of the window's frequencies, from the top, that the embedding drops.
    upsample : int, default=32
        How many interpolated windows stand for each real one.
    neighbours : int, default=4
        How many passes of the trajectory each forecast rests on.
    directions : int, default=1
        The dimension of the local surface.

    References
    ----------
    Sauer (1994), Time series prediction using delay coordinate embedding.

    Weigend (1994), Time series analysis and prediction, section 4.1, whose summary this follows.

    Examples
    --------
    >>> import numpy as np
    >>> from santafe.methods import LocalSVD
    >>> spikes = np.exp(2 * np.sin(0.7 * np.arange(220)))
    >>> mean, sd = LocalSVD(lags=8, upsample=8).fit(spikes[:200]).forecast(20)
    >>> print(np.abs(mean - spikes[200:]).max() < 0.1)
    True
    """

    lags: Count = 32
    discard: Fraction = 0.5
    upsample: Count = 32
    neighbours: Count = 4
    directions: Count = 1

    @property
    def traits(self) -> Traits:
        return Traits(takes_inputs=True, sensitive=True, window=self.lags)

    def cost(self, work: Workload) -> float:
        kept = self.lags * work.channels * (1 - self.discard)
        points = work.values * self.upsample
        search = 1.5e-5 + points * (3e-9 + kept * 1e-10)
        surface = 1e-5 + self.neighbours * kept * min(self.neighbours, kept) * 6e-9
        learning = 0.002 + points * (self.lags * work.channels + self._outputs(work)) * 1e-8
        step = 1e-4 + work.origins * (search + surface)
        return learning + self._calls(work) * step

    def learn(self, training: Training) -> None:
        self._plan_windows(training, self.lags)
        channels = side_by_side(training.values, training.inputs).T
        # Step 1, for each channel by itself.
        self.basis_ = np.kron(low_pass_basis(self.lags, self.discard), np.eye(len(channels)))
        # Step 2. Its shape is (time, phases, channels).
        phases = np.array([upsampled_phases(channel, self.upsample) for channel in channels]).T
        # In order of time, so that a pass of the trajectory is a stretch of rows.
        windows, following = (
            part.swapaxes(1, 2) for part in lag_windows(phases, self.lags, self.steps_)
        )
        windows = windows.reshape(len(windows), self.upsample, -1)
        self.library_ = (windows @ self.basis_).reshape(-1, self.basis_.shape[1])
        targets = self.regression_targets(windows, following[..., -1]).reshape(-1, self.steps_)
        self.targets_ = self._as_targets(targets)
        after_gap = np.diff(window_ends(phases, self.lags + self.steps_)) > 1
        self.breaks_ = (np.flatnonzero(after_gap) + 1) * self.upsample

    def regression_targets(self, windows: Array, following: Array) -> Array:
        """What is regressed: the next values as they were measured."""
        return following

    def window_function(self) -> Callable[[Array], Array]:
        regress = self.regression()
        return lambda windows: regress(windows @ self.basis_)

    def regression(self) -> Callable[[Array], Array]:
        """Steps 3 to 5, as a function from embedded windows to their next values."""
        # One product with this table gives the squared distances, less the query's own length.
        table = np.vstack([-2 * self.library_.T, (self.library_**2).sum(axis=1)])

        def regress(queries: Array) -> Array:
            padded = np.column_stack([queries, np.ones(len(queries))])
            nearest = np.vstack(
                [
                    self.nearest(padded[start : start + _QUERIES_AT_ONCE] @ table)
                    for start in range(0, len(padded), _QUERIES_AT_ONCE)
                ]
            )
            points = self.library_[nearest]
            targets = self.targets_[nearest]
            return surface_regression(points, targets, queries, self.directions)

        return regress

    def nearest(self, distances: Array) -> Array:
        """The neighbours of each query, given its distances from the library's rows."""
        from santafe.kernels.passes import nearest_passes

        return nearest_passes(distances, self.neighbours, self.breaks_)


def low_pass_basis(lags: int, discard: float) -> Array:
    """The slowest cosine waves over a window, orthonormal, shape (lags, kept)."""
    kept = max(1, round(lags * (1 - discard)))
    waves = np.cos(np.pi * np.outer(np.arange(lags) + 0.5, np.arange(kept)) / lags)
    return waves / np.linalg.norm(waves, axis=0)


def surface_regression(points: Array, targets: Array, queries: Array, directions: int) -> Array:
    """Steps 4 and 5: project onto the neighbours' leading singular vectors, and regress there.

    Shapes: (queries, k, size), (queries, k, steps) and (queries, size) give (queries, steps).
    """
    centre = points.mean(axis=1, keepdims=True)
    level = targets.mean(axis=1, keepdims=True)
    u, s, vt = np.linalg.svd(points - centre, full_matrices=False)
    u, s, vt = u[:, :, :directions], s[:, :directions], vt[:, :directions]
    position = (vt * (queries[:, None] - centre)).sum(axis=2)
    slopes = u.swapaxes(1, 2) @ (targets - level) * (s / (s**2 + 1e-12))[..., None]
    return (level + position[:, None] @ slopes)[:, 0]
