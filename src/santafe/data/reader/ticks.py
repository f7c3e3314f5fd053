"""Telling numbers that run like a clock from numbers that were measured."""

import numpy as np

from santafe.series import Array

_RARELY = 0.1


def keeps_time(numbers: Array, evenly: bool = False) -> bool:
    """Whether they run one way but for restarts, or fill an even grid in any order."""
    steps = np.diff(numbers)
    moves = steps[steps != 0]
    if len(moves) < 2:
        return not (evenly and len(numbers) > 3)
    distinct, counts = np.unique(numbers, return_counts=True)
    if _are_alike(np.diff(distinct)) and np.mean(counts == counts.max()) > 0.7:
        return True
    goes_back = steps < 0
    restarts = (numbers[1:][goes_back] == distinct[0]).all()
    runs_one_way = restarts or min(np.mean(moves < 0), np.mean(moves > 0)) <= _RARELY
    return bool(runs_one_way and (not evenly or _are_alike(steps)))


def _are_alike(steps: Array) -> bool:
    middle = np.median(steps)
    return bool(middle and np.isclose(steps, middle, rtol=0.2, atol=0).mean() > 0.7)
