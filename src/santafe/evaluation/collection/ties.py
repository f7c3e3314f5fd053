"""Which methods' mean ranks over the series cannot be told apart from the best.

It is the model confidence set of Hansen, Lunde and Nason (2011), with their range statistic. The
rule for one series does not suit ranks: many a resample of them has no variance to divide by.
"""

import numpy as np
from scipy.special import ndtr, stdtrit

from santafe.evaluation.significance import LEVEL
from santafe.series import Array

_MOST_RIVALS = 60  # In a sweep, only so many of the leaders set the bar.


def tied_in_rank(ranks: Array, resamples: Array) -> Array:
    """For each method, whether no other beats it by more than the resamples' largest gap.

    `ranks` has shape (methods, series), the best mean first. Each row of `resamples` holds the
    numbers of the series that it drew.
    """
    count = ranks.shape[1]
    leaders, means = ranks[:_MOST_RIVALS], ranks.mean(axis=1)
    # Each sum of squares gets 1 more, so that a gap which never varies is not infinitely sure.
    squares = np.array([(own - leaders).var(axis=1) * count + 1 for own in ranks])
    errors = np.sqrt(squares / (count - 1) / count)
    gaps = (means[:, None] - means[: len(leaders)]) / errors
    luck = np.array([own[resamples].mean(axis=1) - own.mean() for own in leaders])
    lucky_gaps = (luck[:, None] - luck) / errors[: len(leaders), :, None]

    tied = np.ones(len(ranks), bool)
    while True:
        rivals = np.flatnonzero(tied[: len(leaders)])
        largest = lucky_gaps[np.ix_(rivals, rivals)].max(axis=(0, 1))
        normal_bar = np.quantile(largest, 1 - LEVEL) * np.sqrt(count / (count - 1))
        bar = -stdtrit(count - 1, ndtr(-normal_bar))  # The errors are estimates too.
        beaten = tied & (gaps[:, rivals].max(axis=1) > bar)
        if not beaten.any():
            return tied
        tied &= ~beaten
