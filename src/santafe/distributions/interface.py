"""What every kind of forecast can tell."""

import numpy as np
from numpy.typing import ArrayLike

from santafe.errors import require
from santafe.series import Array

Z95 = 1.959963984540054  # A Gaussian's central 95% lies within so many standard deviations.


class Distribution:
    """The distribution of each step ahead. Arrays have the shape (..., origins, steps)."""

    __slots__ = ()

    @property
    def mean(self) -> Array:
        """The expected value."""
        raise NotImplementedError

    @property
    def sd(self) -> Array:
        """The standard deviation."""
        raise NotImplementedError

    def cdf(self, values: Array) -> Array:
        """The chance of each value or a lower one."""
        raise NotImplementedError

    def inverse_cdf(self, levels: Array) -> Array:
        """The value under which each share lies. `levels` broadcasts with the mean."""
        raise NotImplementedError

    def crps(self, truth: Array) -> Array:
        """The mean distance of a draw from the truth, less half of that between two draws."""
        raise NotImplementedError

    def log_score(self, truth: Array, step: float | None = None) -> Array:
        """Minus the log of the density at the truth, or of the mass in a `step` around it."""
        raise NotImplementedError

    def quantiles(self, levels: ArrayLike) -> Array:
        """Give the values under which these shares of each step's distribution lie.

        Parameters
        ----------
        levels : float or list of float
            Probabilities between 0 and 1.

        Returns
        -------
        ndarray of shape (origins, steps, levels) or, for one number, (origins, steps)
        """
        shares = checked_levels(levels)
        each = np.stack([self.inverse_cdf(level) for level in shares.ravel()], axis=-1)
        return each.reshape(*each.shape[:-1], *shares.shape)

    def interval(self) -> tuple[Array, Array]:
        """The ends of the 95% interval whose coverage is scored."""
        return self.inverse_cdf(np.array(0.025)), self.inverse_cdf(np.array(0.975))


def checked_levels(levels: ArrayLike) -> Array:
    shares = np.asarray(levels)
    require(
        shares.dtype.kind == "f" and shares.size and ((shares > 0) & (shares < 1)).all(),
        f"Levels are probabilities between 0 and 1, such as [0.025, 0.975], not {levels!r}.",
    )
    return shares.astype(float)
