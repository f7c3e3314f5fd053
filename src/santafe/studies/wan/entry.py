"""How Wan made his laser entry from a trained net, and how Table 2 scores it."""

import numpy as np
from numpy.typing import ArrayLike

from santafe.distributions.gaussian import Forecast
from santafe.evaluation.metrics import nsse
from santafe.methods.core.forecaster import Forecaster
from santafe.methods.core.recipe import Fit
from santafe.methods.networks.fir import FIRNet
from santafe.protocol.backtest import rms_by_step
from santafe.series import Array, lag_windows
from santafe.studies import contest
from santafe.studies.base import Models
from santafe.studies.forecasts import one_step_nsse, with_weights

PUBLISHED_NSSE = 0.0551  # Of his net, iterated over the contest window.
MATCHING_NSSE = 2 * PUBLISHED_NSSE  # Up to here, a net "matches the entry".
HOLD_OUT = slice(900, contest.TRAIN)

_ITERATED_STEPS = 75
_SPLICED_STEPS = 25
_SEEDS_PER_FIT = 4  # The first four are those of the laser tasks, whose fit is reused.
_SINGLE_STEP = {
    "100-1000": slice(99, 1000),
    "900-1000": HOLD_OUT,
    "1001-1050": slice(1000, 1050),
    "1001-1100": contest.WINDOW,
}


def our_fits(seeds: int) -> dict[str, Fit]:
    """The benchmark's `fir-published` on the contest's training set."""
    blocks = [range(seeds)[first:][:_SEEDS_PER_FIT] for first in range(0, seeds, _SEEDS_PER_FIT)]
    return {f"fir {b[0]}": Fit("laser", contest.TRAIN, "fir-published", b) for b in blocks}


def our_nets(models: Models) -> list[FIRNet]:
    return [net for label, block in models.items() if label.startswith("fir ") for net in block]


def candidates_of(net: FIRNet) -> list[FIRNet]:
    """A fit trains several candidate nets and keeps one. These are all of them."""
    return [with_weights(net, weights) for weights in net.candidates_]


def iterated_nsse(model: Forecaster, x: Array, stretch: slice) -> float:
    return nsse(x[stretch], model.simulate(len(x[stretch]), history=x[: stretch.start]))


def share_matching(errors: ArrayLike) -> float:
    """The share of these nSSEs on the contest window that match the entry."""
    return float(np.mean(np.less_equal(errors, MATCHING_NSSE)))


def submission(forecast: Array, training: Array) -> Array:
    """The first 75 steps of a forecast, and then 25 values copied from the training set.

    They are those that follow the stretch most like steps 51 to 75.
    """
    start = forecast[:_ITERATED_STEPS]
    windows, following = lag_windows(training, _SPLICED_STEPS, _SPLICED_STEPS)
    distances = ((windows - start[-_SPLICED_STEPS:]) ** 2).sum(axis=1)
    return np.append(start, following[distances.argmin()])


def error_bars(model: Forecaster) -> Array:
    """Wan's error bars: the RMS error at each step of forecasts from origins 400 to 550."""
    return rms_by_step(model.protocol_.intervals.backtest(400, 550, 100))


def single_step_scores(model: Forecaster, x: Array) -> dict[str, float]:
    return {f"single {name}": one_step_nsse(model, x, part) for name, part in _SINGLE_STEP.items()}


def scores(model: Forecaster, x: Array) -> dict[str, float]:
    """Table 2's errors, and the entry's negative average log-likelihood (nalL) in two bases."""
    truth, forecast = x[contest.WINDOW], model.simulate(contest.STEPS)
    entry = submission(forecast, x[: contest.TRAIN])
    perfect_end = np.append(forecast[:_ITERATED_STEPS], truth[_ITERATED_STEPS:])
    nats = float(Forecast(entry, error_bars(model)).log_score(truth, 1).mean())
    return single_step_scores(model, x) | {
        "iterated 900-1000": iterated_nsse(model, x, HOLD_OUT),
        "iterated 1001-1050": nsse(truth[:50], forecast[:50]),
        "iterated 1001-1100": nsse(truth, forecast),
        "submitted": nsse(truth, entry),
        "nalL nats": nats,
        "nalL base 10": nats / np.log(10),
        "nalL nats, ideal bars": ideal_nall(truth, entry),
        "submitted, with a perfect end": nsse(truth, perfect_end),
    }


def ideal_nall(truth: Array, forecast: Array) -> float:
    """The lowest nalL that any error bars give this forecast: each chosen knowing the truth."""
    bars = np.geomspace(0.01, 300, 400)[:, None]
    return float(Forecast(forecast, bars).log_score(truth, 1).min(axis=0).mean())
