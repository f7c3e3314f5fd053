"""How many past values make a state? As many as forecasts gain from."""

import numpy as np
from scipy.spatial import KDTree

from santafe.analysis.questions.estimate import Estimate
from santafe.analysis.questions.states import States
from santafe.methods.linear.ar import least_squares
from santafe.methods.local.neighbours import local_plane
from santafe.series import Array, spread_evenly

_QUERIES = 600
_NEIGHBOURS = 10, 60  # Beyond the fewest that a plane needs: for little noise, and for much.
_NEGLIGIBLE = 0.01  # An error, in standard deviations.


def errors_by_lags(states: States, most: int) -> Array:
    """The mean absolute error one delay ahead, from 0 past values to `most`.

    Each is that of the best of a linear model and two local linear ones, on the last third.
    """
    most = states.lags_that_fit(most)
    times = states.times(most)
    library, queries = np.split(times, [2 * len(times) // 3])
    queries = spread_evenly(queries, _QUERIES)
    targets, truth = states.values[library, None], states.values[queries, None]
    errors = [np.abs(truth - np.median(truth)).mean()]
    for lags in range(1, most + 1):
        known, asked = states.before(library, lags), states.before(queries, lags)
        intercept, coefficients = least_squares(known, targets)
        forecasts = [intercept + asked @ coefficients]
        counts = [min(2 * lags + extra * states.stride, len(library)) for extra in _NEIGHBOURS]
        _, nearest = KDTree(known).query(asked, counts[-1])
        for rows in (nearest[:, :count] for count in counts):
            forecasts.append(local_plane(known[rows], targets[rows], asked, 1e-3))
        errors.append(np.abs(forecasts - truth).mean(axis=1).min())
    return np.array(errors)


def lags_needed(errors: Array) -> Estimate | None:
    """The fewest whose error is within 6% of the least. The ends allow 25% and 2%.

    None if past values hardly help.
    """
    if not errors.min() < 0.9 * errors[0]:
        return None
    limits = errors.min() * np.array([1.06, 1.25, 1.02]) + _NEGLIGIBLE
    return Estimate(*(int(np.argmax(errors[1:] <= limit)) + 1 for limit in limits))
