"""How far two series lie apart as distributions, whatever their order in time."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from santafe.analysis.spectral import spectrum
from santafe.series import Array, autocovariance, one_if_constant, sd_of, window_ends

# These were chosen on the simulated systems of the study long-run-calibration.
DIMENSION = 5
WIDTH = 0.3  # Of the Gaussian kernel, in standard deviations of the training part.
_FEATURES = 512

_VECTORS_AT_ONCE = 2000
_SPANS_IN_A_RUN = 10  # At least, so that a slow series still leaves it many vectors.
_BINNED_COORDINATES, _BINS = 3, 10
_EMPTY_BIN = 1e-5  # The count that keeps the KL divergence finite, as in the papers that use it.
_FAR = 1e3  # In standard deviations. Single precision would lose all digits much further out.
WINDOWS_IN_A_RUN = 8  # Side by side, for the spectrum. Their number sets how smooth it is.


@dataclass(frozen=True)
class Cloud:
    """A set of delay vectors, summed up so that a part can be taken away from it."""

    features: Array  # The sum of the vectors' random Fourier features.
    counts: Array  # In each bin; then outside the grid; then nowhere, for a run that has exploded.

    @property
    def share_outside(self) -> float:
        return float(self.counts[-2] / one_if_constant(self.counts.sum()))

    def __sub__(self, part: "Cloud") -> "Cloud":
        return Cloud(self.features - part.features, self.counts - part.counts)


@dataclass(frozen=True)
class Embedding:
    """The delay vectors of one task. All of it is fixed by the training part."""

    delay: int
    centre: float
    sd: float
    low: float  # The ends of the grid of bins, in standard deviations from the centre.
    high: float

    @classmethod
    def of(cls, training: Array, steps: int, unbroken: int) -> Self:
        """The delay is the first lag at which the autocorrelation has fallen to 1/e.

        It is shortened if a run, or the usual stretch between gaps, would hold too few vectors.
        """
        centre, sd = float(np.nanmean(training)), one_if_constant(sd_of(training))
        scaled = (training - centre) / sd
        longest = max(min(steps // _SPANS_IN_A_RUN, unbroken // 2) // DIMENSION, 1)
        fallen = np.flatnonzero(autocovariance(scaled, longest)[1:] < 1 / np.e)
        low, high = float(np.nanmin(scaled)), float(np.nanmax(scaled))
        margin = one_if_constant(0.1 * (high - low))
        delay = int(fallen[0]) + 1 if fallen.size else longest
        return cls(delay, centre, sd, low - margin, high + margin)

    def vectors(self, series: Array) -> Array:
        """Standardised, the newest value first. None crosses a gap."""
        ends = window_ends(series, (DIMENSION - 1) * self.delay + 1)
        scaled = ((series - self.centre) / self.sd).clip(-_FAR, _FAR)
        return scaled[ends[:, None] - self.delay * np.arange(DIMENSION)]

    def cloud(self, series: Array) -> Cloud:
        vectors, features = self.vectors(series), np.zeros(2 * _FEATURES)
        for start in range(0, len(vectors), _VECTORS_AT_ONCE):
            angles = vectors[start : start + _VECTORS_AT_ONCE].astype(np.float32) @ self._waves
            features += np.concatenate([np.cos(angles).sum(axis=0), np.sin(angles).sum(axis=0)])
        grid = [(self.low, self.high)] * _BINNED_COORDINATES
        inside, _ = np.histogramdd(vectors[:, :_BINNED_COORDINATES], _BINS, grid)
        return Cloud(features, np.append(inside, [len(vectors) - inside.sum(), 0]))

    @cached_property
    def _waves(self) -> Any:
        """Their sines and cosines stand for the kernel (Rahimi and Recht, 2007), in linear time."""
        draws = np.random.default_rng(0).standard_normal((DIMENSION, _FEATURES))
        return (draws / WIDTH).astype(np.float32)


def attractor_distance(first: Cloud, second: Cloud) -> float:
    """The distance of Diks and others (1996), over its value for clouds that lie far apart.

    Each vector is blurred by a Gaussian, and the two densities are compared by the root of their
    squared difference. It is 0 for the same density, and about 1 for two that do not overlap.
    """
    if not (first.counts.sum() and second.counts.sum()):
        return 1.0
    a, b = (cloud.features / cloud.counts.sum() for cloud in (first, second))
    return min(float(np.sqrt((a - b) @ (a - b) / (a @ a + b @ b))), 1.0)


def kl_divergence(real: Cloud, run: Cloud) -> float:
    """In nats, between histograms. It punishes a run for the places that it never visits."""
    p, q = ((c.counts + _EMPTY_BIN) / (c.counts + _EMPTY_BIN).sum() for c in (real, run))
    return float(p @ np.log(p / q))


def power_shares(series: Array, window: int) -> Array:
    """Welch's spectrum, as each frequency's share of the variance. A constant series has none."""
    if not sd_of(series):
        return np.zeros(window // 2 + 1)
    frequencies, power = spectrum(series, window)
    # Stretches too short for the window give fewer frequencies.
    power = np.interp(np.fft.rfftfreq(window), frequencies, power)
    return power / one_if_constant(power.sum())


def hellinger_distance(first: Array, second: Array) -> float:
    """Between two spectra's shares: 0 if they are equal, and 1 if no frequency is in both."""
    return float(np.sqrt(max(1 - np.sqrt(first) @ np.sqrt(second), 0)))
