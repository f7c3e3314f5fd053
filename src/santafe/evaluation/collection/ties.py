"""Which methods' mean ranks over the series cannot be told apart from the best.

It is the model confidence set of Hansen, Lunde and Nason (2011), with their range statistic. The
rule for one series does not suit ranks: many a resample of them has no variance to divide by.
"""

import numpy as np
from scipy.special import ndtr, stdtrit

from santafe.evaluation.significance import LEVEL
from santafe.series import Array

_MOST_RIVALS = 60  # In a sweep, only so many of the leaders set the bar.
_POOLED = 3  # The usual variance counts as so many more series.
_LEAST_VARIANCE = 0.25  # Of a gap in rank, so that one which never varies is not infinitely sure.


def tied_in_rank(ranks: Array, resamples: Array) -> Array:
    """For each method, whether no other beats it by more than the resamples' largest gap.

    `ranks` has shape (methods, series), the best mean first. Each row of `resamples` holds the
    numbers of the series that it drew.
    """
    count = ranks.shape[1]
    leaders, means = ranks[:_MOST_RIVALS], ranks.mean(axis=1)
    variances = np.array([(own - leaders).var(axis=1, ddof=1) for own in ranks])
    # Among many pairs and few series, some variance is far too small by chance.
    usual = max(variances[: len(leaders)].mean(), _LEAST_VARIANCE)
    errors = np.sqrt((count * variances + _POOLED * usual) / (count + _POOLED) / count)
    gaps = (means[:, None] - means[: len(leaders)]) / errors
    luck = np.array([own[resamples].mean(axis=1) - own.mean() for own in leaders])
    lucky_gaps = (luck[:, None] - luck) / errors[: len(leaders), :, None]

    tied = np.ones(len(ranks), bool)
    while True:
        rivals = np.flatnonzero(tied[: len(leaders)])
        largest = lucky_gaps[np.ix_(rivals, rivals)].max(axis=(0, 1))
        normal_bar = np.quantile(largest, 1 - LEVEL) * np.sqrt(count / (count - 1))
        bar = abs(stdtrit(count - 1, ndtr(-normal_bar)))  # The errors are estimates too.
        beaten = tied & (gaps[:, rivals].max(axis=1) > bar)
        if not beaten.any():
            return tied
        tied &= ~beaten
