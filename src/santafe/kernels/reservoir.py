"""A reservoir's states along one sequence, whose steps cannot be taken all at once."""

import numpy as np

from santafe.kernels.compiling import kernel
from santafe.kernels.exponentials import tanh_of
from santafe.series import Array


def states_along(recurrent: Array, drives: Array, leak_rate: float) -> Array:
    """The state after each row of `drives`, from rest: shape (time, units)."""
    # Row k has each unit's k-th weight. Units with fewer get zeros.
    most = np.count_nonzero(recurrent, axis=1).max()
    sources = np.argsort(recurrent == 0, axis=1, kind="stable")[:, :most]
    weights = np.take_along_axis(recurrent, sources, axis=1)
    states = np.vstack([np.zeros(len(recurrent)), drives])
    _run(
        np.ascontiguousarray(weights.T), sources.T.astype(np.uint32, "C"), states, float(leak_rate)
    )
    return states[1:]


@kernel
def _run(weights: Array, sources: Array, states: Array, leak_rate: float) -> None:
    """Each row of `states` but the first holds its drive, and then its state."""
    for t in range(1, len(states)):
        before, now = states[t - 1], states[t]
        for k in range(len(weights)):
            for unit in range(len(now)):
                now[unit] += weights[k, unit] * before[sources[k, unit]]
        for unit in range(len(now)):
            now[unit] = before[unit] + leak_rate * (tanh_of(now[unit]) - before[unit])
