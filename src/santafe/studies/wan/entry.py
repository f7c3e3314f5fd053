"""How Wan made his laser entry from a trained net, and how Table 2 scores it."""

from copy import copy

import numpy as np

from santafe.distributions.gaussian import Forecast
from santafe.evaluation.metrics import nsse
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.recipe import Fit
from santafe.methods.networks.fir import FIRNet
from santafe.protocol.backtest import rms_by_step
from santafe.series import Array, lag_windows
from santafe.studies.base import LASER_TRAIN, Models, iterated, one_step

PUBLISHED_NSSE = 0.0551  # Of his net, iterated over the contest window.
MATCHING_NSSE = 2 * PUBLISHED_NSSE  # Up to here, a net "matches the entry".
HOLD_OUT = slice(900, LASER_TRAIN)
CONTEST = slice(LASER_TRAIN, LASER_TRAIN + 100)

_ITERATED_STEPS = 75
_SPLICED_STEPS = 25
_SEEDS_PER_FIT = 4  # The first four are those of the laser tasks, whose fit is reused.
_SINGLE_STEP = {
    "100-1000": slice(99, 1000),
    "900-1000": HOLD_OUT,
    "1001-1050": slice(1000, 1050),
    "1001-1100": CONTEST,
}


def our_fits(seeds: int) -> dict[str, Fit]:
    """The benchmark's `fir-published` on the contest's training set."""
    every = range(seeds)
    return {
        f"fir {first}": Fit("laser", LASER_TRAIN, "fir-published", every[first:][:_SEEDS_PER_FIT])
        for first in every[::_SEEDS_PER_FIT]
    }


def our_nets(models: Models) -> list[FIRNet]:
    return [net for label, block in models.items() if label.startswith("fir ") for net in block]


def candidates_of(net: FIRNet) -> list[FIRNet]:
    """Each net that this one was chosen from."""
    candidates = [copy(net) for _ in net.candidates_]
    for candidate, weights in zip(candidates, net.candidates_, strict=True):
        candidate.weights_ = weights
    return candidates


def iterated_nsse(model: Forecaster, x: Array, stretch: slice) -> float:
    return nsse(x[stretch], iterated(model, x[: stretch.start], len(x[stretch])))


def submission(model: Forecaster, training: Array) -> Array:
    """75 iterated steps, then the 25 that follow the training stretch most like their last 25."""
    return _spliced(iterated(model, training, _ITERATED_STEPS), training)


def _spliced(forecast: Array, training: Array) -> Array:
    start = forecast[:_ITERATED_STEPS]
    windows, following = lag_windows(training, _SPLICED_STEPS, _SPLICED_STEPS)
    distances = ((windows - start[-_SPLICED_STEPS:]) ** 2).sum(axis=1)
    return np.append(start, following[distances.argmin()])


def error_bars(model: Forecaster) -> Array:
    """The RMS error at each step of forecasts from origins 400 to 550."""
    return rms_by_step(model.protocol_.intervals.backtest(400, 550, 100))


def single_step_scores(model: Forecaster, x: Array) -> dict[str, float]:
    return {
        f"single {name}": nsse(x[stretch], one_step(model, x, stretch.start, stretch.stop))
        for name, stretch in _SINGLE_STEP.items()
    }


def scores(model: Forecaster, x: Array) -> dict[str, float]:
    """Table 2's errors, and the entry's nalL in both bases."""
    training, truth = x[:LASER_TRAIN], x[CONTEST]
    forecast = iterated(model, training, len(truth))
    entry = _spliced(forecast, training)
    nats = float(Forecast(entry, error_bars(model)).log_score(truth, 1).mean())
    return single_step_scores(model, x) | {
        "iterated 900-1000": iterated_nsse(model, x, HOLD_OUT),
        "iterated 1001-1050": nsse(truth[:50], forecast[:50]),
        "iterated 1001-1100": nsse(truth, forecast),
        "submitted": nsse(truth, entry),
        "nalL nats": nats,
        "nalL base 10": nats / np.log(10),
        "nalL nats, ideal bars": ideal_nall(truth, entry),
        "submitted, with a perfect end": nsse(
            truth, np.append(forecast[:_ITERATED_STEPS], truth[_ITERATED_STEPS:])
        ),
    }


def ideal_nall(truth: Array, forecast: Array) -> float:
    """The lowest nalL that any error bars give this forecast: each chosen knowing the truth."""
    bars = np.geomspace(0.01, 300, 400)[:, None]
    return float(Forecast(forecast, bars).log_score(truth, 1).min(axis=0).mean())
