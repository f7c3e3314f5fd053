"""A distribution that is known by paths drawn from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from santafe.distributions.interface import Distribution
from santafe.distributions.mixture import Mixture
from santafe.distributions.quantiles import entry_at
from santafe.errors import require
from santafe.labels import as_floats
from santafe.series import Array


@dataclass(eq=False)
class Samples(Distribution):
    """Equally likely paths of the steps ahead.

    The mean, the quantiles and CRPS are those of the paths themselves. The log score needs a
    density, so for it they are smoothed by Silverman's rule.

    Parameters
    ----------
    paths : ndarray of shape (origins, paths, steps)
        At least two for each origin.

    Examples
    --------
    >>> from santafe import Samples
    >>> three = Samples([[[1.0, 2.0], [2.0, 4.0], [6.0, 9.0]]])
    >>> three.mean, three.quantiles(0.5)
    (array([[3., 5.]]), array([[2., 4.]]))
    """

    paths: Array

    def __post_init__(self) -> None:
        self.paths = as_floats(self.paths)
        require(
            self.paths.ndim >= 3 and self.paths.shape[-2] > 1,
            "Samples need the shape (histories, paths, horizon), with two paths or more, "
            f"not {self.paths.shape}.",
        )

    @property
    def mean(self) -> Array:
        return self.paths.mean(axis=-2)

    @property
    def sd(self) -> Array:
        return self.paths.std(axis=-2)

    def cdf(self, values: Array) -> Array:
        return (self._sorted <= np.expand_dims(values, -1)).mean(axis=-1)

    def inverse_cdf(self, levels: Array) -> Array:
        """As `np.quantile` gives it."""
        last = self._sorted.shape[-1] - 1
        place = levels * last
        index = np.minimum(place, last - 1).astype(int)
        below, above = entry_at(self._sorted, index), entry_at(self._sorted, index + 1)
        return below + (place - index) * (above - below)

    def crps(self, truth: Array) -> Array:
        errors = self._sorted - np.expand_dims(truth, -1)
        count = errors.shape[-1]
        # How many of the values lie below each one, less how many lie above.
        balance = 2 * np.arange(count) + 1 - count
        return np.abs(errors).mean(axis=-1) - errors @ balance / count**2

    def log_score(self, truth: Array, step: float | None = None) -> Array:
        return Mixture.of_paths(self._sorted, 0.0).log_score(truth, step)

    @cached_property
    def _sorted(self) -> Array:
        """Shape (..., origins, steps, paths)."""
        return np.sort(self.paths.swapaxes(-1, -2))
