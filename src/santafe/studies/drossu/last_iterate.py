"""Why the video nets fail ten frames ahead: their errors do not average zero.

Online gradient descent stops with weights that lean toward the last patterns, which leaves a
bias. A net that forecasts differences adds that bias up, once for each step ahead.
"""

import math
from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from santafe.analysis.networks import training_patterns
from santafe.methods.core.forecaster import fit_seeds
from santafe.methods.networks.dense.per_step import fit_at_rates
from santafe.methods.networks.dense.seeded import ARSeededNet
from santafe.series import Array
from santafe.specs import Row, Table
from santafe.studies.drossu import protocol
from santafe.studies.rows import choose

HORIZON = 10  # Frames ahead, on the video trace.
_HELD_OUT_FROM = 750  # The training frames from here on choose the learning rate.
_FEW_EPOCHS = 10
_SHORTER = 1 / 8  # The share of the paper's epochs that the chosen rate gets.


def training_bias(net: ARSeededNet) -> float:
    """The mean of the net's one-step errors on its training patterns."""
    windows, targets = training_patterns(net)
    return float(np.mean(net.predict_windows(windows) - targets))


def without_bias(net: ARSeededNet) -> ARSeededNet:
    """A copy whose output is shifted so that its training errors average zero."""
    centred = deepcopy(net)
    output_layer = len(net.network_.layers) - 1
    centred.network_.biases(centred.weights_[0], output_layer)[:] -= training_bias(net)
    return centred


def r2_with_and_without_bias(nets: Sequence[ARSeededNet], series: Array) -> Row:
    """Medians over the seeds, as cells of a table."""
    far = protocol.r2(nets, series, HORIZON)
    centred = [without_bias(net) for net in nets]
    return {
        "step 1": protocol.r2(nets, series, 1).value,
        f"step {HORIZON}": far.value,
        "its worst seed": far.low,
        "size of the bias": float(np.median([abs(training_bias(net)) for net in nets])),
        f"step {HORIZON} without it": protocol.r2(centred, series, HORIZON).value,
    }


def training_tables(as_printed: list[ARSeededNet], x: Array, rates: Sequence[float]) -> list[Table]:
    """The seeded net trained as in the paper, very briefly, and at a rate chosen for it."""
    training = x[: protocol.TRAIN]
    papers = as_printed[0]
    seeds = [net.seed for net in as_printed]
    shorter = replace(papers, epochs=math.ceil(papers.epochs * _SHORTER))

    def training_r2(nets: Iterable[ARSeededNet], start: int) -> float:
        return float(np.median([protocol.r2_of(net, training, HORIZON, start) for net in nets]))

    choice = [
        {"learning rate": nets[0].learning_rate, "r²": training_r2(nets, _HELD_OUT_FROM)}
        for nets in fit_at_rates(shorter, rates, training[:_HELD_OUT_FROM], 1, seeds)
    ]
    chosen = replace(shorter, learning_rate=choose(choice, "r²", highest=True)["learning rate"])
    trainings = {
        "the paper's": as_printed,
        "too short to overfit": fit_seeds(replace(papers, epochs=_FEW_EPOCHS), training, 1, seeds),
        "rate chosen on held-out frames": fit_seeds(chosen, training, 1, seeds),
    }
    first = papers.lags_ + 1  # The first origin with a full window of differences.
    rows = [
        {"training": name, "learning rate": nets[0].learning_rate, "epochs": nets[0].epochs}
        | r2_with_and_without_bias(nets, x)
        | {"the same on the training frames": training_r2(map(without_bias, nets), first)}
        for name, nets in trainings.items()
    ]
    return [
        Table(
            "training",
            "The seeded net's r² on the stand-in, medians over seeds. The bias is the mean "
            "error of the last weights on the training set, in log-differences.",
            rows,
        ),
        Table("learning-rates", "Median r² ten frames ahead, on frames 751 to 1,000.", choice),
    ]
