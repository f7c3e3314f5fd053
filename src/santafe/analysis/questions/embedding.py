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


def errors_by_lags(states: States, most: int, power: int = 2) -> Array:
    """The error one delay ahead, from 0 past values to `most`: RMS or, with `power=1`, absolute.

    Each is that of the best of a linear model and two local linear ones, on the last third.
    """
    most = states.lags_that_fit(most)
    times = states.times(most)
    library, queries = np.split(times, [2 * len(times) // 3])
    queries = spread_evenly(queries, _QUERIES)
    targets, truth = states.values[library, None], states.values[queries, None]
    errors = [np.mean(np.abs(truth - truth.mean()) ** power)]
    for lags in range(1, most + 1):
        known, asked = states.before(library, lags), states.before(queries, lags)
        intercept, coefficients = least_squares(known, targets)
        forecasts = [intercept + asked @ coefficients]
        counts = [min(2 * lags + extra * states.stride, len(library)) for extra in _NEIGHBOURS]
        _, nearest = KDTree(known).query(asked, counts[-1])
        for rows in (nearest[:, :count] for count in counts):
            forecasts.append(local_plane(known[rows], targets[rows], asked, 1e-3))
        errors.append(np.min(np.mean(np.abs(forecasts - truth) ** power, axis=1)))
    return np.array(errors) ** (1 / power)


def lags_needed(errors: Array) -> Estimate | None:
    """The fewest whose error is within a tenth of the least. The ends allow 30% and 3%.

    None if past values hardly help.
    """
    if not errors.min() < 0.9 * errors[0]:
        return None
    limits = errors.min() * np.array([1.1, 1.3, 1.03]) + _NEGLIGIBLE
    return Estimate(*(int(np.argmax(errors[1:] <= limit)) + 1 for limit in limits))
