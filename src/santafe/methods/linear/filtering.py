"""The exact filter of a linear model, run along whole histories.

The model is ar(B) x = ma(B) e, where B steps back in time and e are the one-step errors. Given the
state in which a history starts, the errors follow by recursion, and they are linear in that start.
So least squares finds the start. If the start's distribution enters as a prior, the forecasts and
the likelihood are those of the Kalman filter. Unlike that filter's usual form, this one subtracts
no covariances, which are huge near a unit root.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from santafe.model.preprocessing import Preprocessing
from santafe.series import Array, since_last_gap

# Fed in where zero is meant. Without it, fading responses turn subnormal, and those are slow.
_ALMOST_ZERO = 1e-100
_FORGOTTEN = 1e-25  # What the start may still add to the state, for each unit of its own size.
_FIRST_PIECE = 128
_OPENING = 16  # Values that mostly suffice to tell the stretches of a series apart.


@dataclass(frozen=True)
class Filter:
    """A model, and what the values so far say about its state.

    The unknown start is a vector. The two matrices multiply that vector with a 1 appended.

    Attributes
    ----------
    ar, ma : ndarray of shape (order + 1,)
        The polynomials' coefficients, from the constant 1 on.
    state : ndarray of shape (order, unknowns + 1)
        Gives the state of the recursion, as `scipy.signal.lfilter` keeps it.
    misfit : ndarray of shape (unknowns + 1, unknowns + 1)
        Upper triangular. Gives a vector with the sum of squares of the prior and all errors so far.
    """

    ar: Array
    ma: Array
    state: Array
    misfit: Array

    @classmethod
    def before_any_value(cls, ar: Array, ma: Array, state: Array, prior: Array) -> Self:
        """The filter whose state is `state @ start`, where `prior @ start` is white noise."""
        unknowns = len(prior)
        misfit = np.zeros((unknowns + 1, unknowns + 1))
        misfit[:-1, :-1] = prior
        return cls(ar, ma, np.column_stack([state, np.zeros(len(state))]), misfit)

    def read(self, values: Array) -> tuple["Filter", Array]:
        """The filter after further values, and their errors, of shape (values, unknowns + 1)."""
        errors = np.zeros((len(values), len(self.misfit)))
        current, done = self, 0
        while done < len(values):
            if np.abs(current.state[:, :-1]).max() < _FORGOTTEN:
                current, errors[done:, -1] = current._read_without_start(values[done:])
                break
            piece = slice(done, 4 * done + _FIRST_PIECE)
            current, errors[piece] = current._read_with_start(values[piece])
            done = piece.stop
        return current, errors

    def _read_with_start(self, values: Array) -> tuple["Filter", Array]:
        from scipy.linalg.lapack import dgeqrf
        from scipy.signal import lfilter

        inputs = np.full((len(values), len(self.misfit)), _ALMOST_ZERO)
        inputs[:, -1] += values
        errors, state = lfilter(self.ar, self.ma, inputs, axis=0, zi=self.state)
        # The first rows are triangular already, so the factor has zeros below its diagonal.
        misfit = dgeqrf(np.concatenate([self.misfit, errors]))[0][: len(self.misfit)]
        return Filter(self.ar, self.ma, state, misfit), errors

    def _read_without_start(self, values: Array) -> tuple["Filter", Array]:
        """Once the start no longer shows in the errors, only their last column is left."""
        from scipy.signal import lfilter

        state, misfit = np.zeros_like(self.state), self.misfit.copy()
        errors, state[:, -1] = lfilter(
            self.ar, self.ma, values + _ALMOST_ZERO, zi=self.state[:, -1]
        )
        misfit[-1, -1] = np.hypot(misfit[-1, -1], np.linalg.norm(errors))
        return Filter(self.ar, self.ma, state, misfit), errors

    def best_start(self) -> Array:
        """The start with the least misfit, with a 1 appended."""
        start = np.linalg.solve(self.misfit[:-1, :-1], -self.misfit[:-1, -1])
        return np.append(start, 1.0)

    def forecast(self, horizon: int) -> Array:
        """The values that follow if all further errors are zero."""
        from scipy.signal import lfilter

        # The inverse recursion, from errors to values, has the same state but for its sign.
        state = -self.state @ self.best_start()
        return lfilter(self.ma, self.ar, np.zeros(horizon), zi=state)[0]


def forecasts(
    model: Filter, histories: Sequence[Array], preprocessing: Preprocessing, horizon: int
) -> Array:
    """Preprocessed forecasts of shape (histories, horizon), each from all values since a gap.

    A history that continues another takes over that one's filter, and reads only its new values.
    """
    stretches = [since_last_gap(history) for history in histories]
    # Sorted by their openings and lengths, stretches come right after those that they continue.
    keys = [(stretch[:_OPENING].tolist(), len(stretch)) for stretch in stretches]
    rows = sorted(range(len(keys)), key=keys.__getitem__)
    means = np.empty((len(stretches), horizon))
    current, done = model, np.empty(0)
    for row in rows:
        stretch = stretches[row]
        if not (done.size and np.array_equal(stretch[: len(done)], done)):
            current = model
            done = stretch[: preprocessing.span(0)]  # With differences, the first gives none.
        if new := len(stretch) - len(done):
            current, _ = current.read(preprocessing.recent([stretch], new)[0])
        done = stretch
        means[row] = current.forecast(horizon)
    return means


def multiplying_by(polynomial: Array) -> Array:
    """The matrix that applies a polynomial in B to as many first values as its degree."""
    from scipy.linalg import toeplitz

    return toeplitz(polynomial[:-1], np.zeros(len(polynomial) - 1))
