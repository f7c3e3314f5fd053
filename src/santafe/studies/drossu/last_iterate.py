"""The bias that online descent leaves in its last weights, and what it costs far ahead.

A net on differences adds its bias once for each step that it is iterated.
"""

import math
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np

from santafe.methods.core.forecaster import fit_seeds
from santafe.methods.networks.dense.per_step import fit_at_rates
from santafe.methods.networks.dense.seeded import ARSeededNet
from santafe.series import Array, lag_windows
from santafe.specs import Row, Table
from santafe.studies.drossu import protocol

HORIZON = 10  # Frames ahead, on the video trace.
_REHEARSAL = 750  # Frames to learn from while a rate is chosen on the other 250.
_FEW_EPOCHS = 10
_SHORTER = 1 / 8  # The share of the paper's epochs that the chosen rate gets.


def training_bias(net: ARSeededNet) -> float:
    """The mean of the net's one-step errors on its own training patterns."""
    windows, targets = lag_windows(net.preprocessing.fit(net.protocol_.training.values), net.lags_)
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
    """The seeded net under the paper's training, a very short one, and one chosen for it."""
    training = x[: protocol.TRAIN]
    papers = as_printed[0]
    seeds = [net.seed for net in as_printed]
    shorter = replace(papers, epochs=math.ceil(papers.epochs * _SHORTER))
    rehearsed = {
        nets[0]: float(np.median(protocol.r2_by_seed(nets, training, HORIZON, _REHEARSAL)))
        for nets in fit_at_rates(shorter, rates, training[:_REHEARSAL], 1, seeds)
    }
    chosen = max(rehearsed, key=rehearsed.__getitem__)
    choice = [
        {"learning rate": net.learning_rate, "r²": r2, "chosen": net is chosen}
        for net, r2 in rehearsed.items()
    ]
    arms = {
        "the paper's": as_printed,
        "too short to overfit": fit_seeds(replace(papers, epochs=_FEW_EPOCHS), training, 1, seeds),
        "rate chosen on held-out frames": fit_seeds(chosen, training, 1, seeds),
    }
    rows = [
        {"training": name, "learning rate": nets[0].learning_rate, "epochs": nets[0].epochs}
        | r2_with_and_without_bias(nets, x)
        | {"the same on the training frames": _in_sample_r2(nets, training)}
        for name, nets in arms.items()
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


def _in_sample_r2(nets: list[ARSeededNet], training: Array) -> float:
    centred = [without_bias(net) for net in nets]
    start = nets[0].lags_ + 1
    return float(np.median(protocol.r2_by_seed(centred, training, HORIZON, start)))
