"""What becomes of a free run."""

from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from santafe.protocol.guard import size_of
from santafe.series import Array, spread_evenly, window_ends

Name = Literal["irregular", "cycle", "fixed point", "diverges", "replay"]
FATES: tuple[Name, ...] = get_args(Name)

# These were chosen on simulated systems, and on runs from inside the training parts.
_MARGIN = 2  # In ranges of the real values. Beyond it, a run has diverged.
_STILL = 0.05  # In standard deviations of the training part. A run that moves less stands still.
_REPEATS = 0.998  # A cycle's correlation with itself. Under 1% of Mackey-Glass's runs reach it.
_FADING = 0.8  # A repeating run whose swing shrinks so much in a quarter will die out.
_CLOSER = 0.15  # A copy lies so much nearer to the training part than new real values do.
_PROBES = 12  # The windows of a run that are looked up in the training part.


class Fate(NamedTuple):
    name: Name
    lasts: int  # The steps before it met that fate. For an irregular run, all of them.


class TrainingWindows:
    """Every window of the training part, to find how near another series keeps to them."""

    def __init__(self, training: Array, width: int) -> None:
        from sklearn.neighbors import NearestNeighbors

        self.width = width
        self._search = NearestNeighbors(n_neighbors=1).fit(self._windows(training))

    def distances(self, series: Array, most: int | None = None) -> Array:
        """From each window, or from so many evenly spaced ones, to the nearest of ours."""
        distances, _ = self._search.kneighbors(self._windows(series, most))
        return distances[:, 0]

    def _windows(self, series: Array, most: int | None = None) -> Array:
        starts = window_ends(series, self.width) + 1 - self.width
        return sliding_window_view(series, self.width)[spread_evenly(starts, most or len(starts))]


class _ReplayTest:
    """Whether a run's windows lie far nearer to the training part than held-out ones do."""

    def __init__(self, training: Array, held_out: Array, width: int, order: int) -> None:
        self.order, self.centre, self.unit = order, np.nanmean(training), size_of(training)
        self.windows = TrainingWindows(self._seen(training), width)
        usual = np.median(self.windows.distances(self._seen(held_out), 10 * _PROBES))
        self.limit = _CLOSER * usual if usual > 1e-4 else 0.0  # The real values may repeat too.

    def copies(self, run: Array) -> Array:
        return self.windows.distances(self._seen(run), _PROBES) < self.limit

    def _seen(self, series: Array) -> Array:
        return np.diff((series - self.centre) / self.unit, self.order)


class Fates:
    """Tells the fates of one task's runs."""

    def __init__(self, training: Array, held_out: Array, steps: int) -> None:
        real = np.concatenate([training, held_out])
        low, high, self._unit = np.nanmin(real), np.nanmax(real), size_of(training)
        margin = _MARGIN * max(high - low, self._unit)
        self._bounds = low - margin, high + margin
        # Short windows of changes find exact copies, however they are cut up or shifted. Long ones
        # of values find a run that shadows the training part.
        self._replay_tests = [
            _ReplayTest(training, held_out, width, order)
            for width, order in [(8, 1), (64, 0)]
            if steps > 2 * width
            and all(len(window_ends(part, width + order)) for part in (training, held_out))
        ]

    def of(self, run: Array, is_real: bool = False) -> Fate:
        """The second half decides, but a run may diverge at any time."""
        low, high = self._bounds
        outside = ~((low <= run) & (run <= high))
        if outside.any():
            return Fate("diverges", int(outside.argmax()))
        third, last = np.array_split(run[len(run) // 2 :], 2)
        settled = _lasting(np.abs(run - last.mean()) < 3 * _STILL * self._unit)
        changes = np.diff(run[len(run) // 2 :])
        is_one_way = (changes >= 0).all() or (changes <= 0).all()
        fades, grows = last.std() < _FADING * third.std(), _FADING * last.std() > third.std()
        if is_one_way and not fades and np.ptp(last) > _STILL * self._unit:
            return Fate("diverges", len(run))  # A trend, which will leave the range.
        if is_one_way or last.std() < _STILL * self._unit:
            return Fate("fixed point", settled)
        for test in [] if is_real else self._replay_tests:
            copies = test.copies(run)
            if copies[len(copies) // 2 :].mean() > 0.5:
                return Fate("replay", len(run) * int(copies.argmax()) // len(copies))
        if not (period := _period(run[len(run) // 2 :])):
            return Fate("irregular", len(run))
        if fades or grows:
            return Fate("fixed point", settled) if fades else Fate("diverges", len(run))
        repeats = np.abs(run[period:] - run[:-period]) < 0.5 * last.std()
        return Fate("cycle", _lasting(repeats))


def _lasting(holds: Array) -> int:
    """The step from which something holds to the end."""
    failures = np.flatnonzero(~holds)
    return int(failures[-1]) + 1 if failures.size else 0


def _period(values: Array) -> int | None:
    """A lag at which the values repeat, if only in their shape. It may span several periods."""
    from scipy.signal import correlate

    centred, most = values - values.mean(), len(values) // 2
    products = correlate(centred, centred)[len(values) - 1 :][: most + 1]
    # At each lag, the squares of just those values that it pairs.
    early, late = (np.cumsum(part**2)[::-1][: most + 1] for part in (centred, centred[::-1]))
    correlations = products / np.sqrt(early * late + 1e-300)
    has_turned = np.logical_or.accumulate(correlations < 0)  # Neighbours in time do not count.
    best = int(np.where(has_turned, correlations, -1).argmax())
    return best if has_turned[best] and correlations[best] > _REPEATS else None
