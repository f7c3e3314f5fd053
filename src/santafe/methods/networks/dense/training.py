"""The trainer of every dense net: online backpropagation, with many trials side by side."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.run import STRANDS, Run
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial


def train(network: Network, trials: Sequence[Trial], schedule: Schedule) -> None:
    """Train all the trials, and replace each one's weights."""
    if schedule.batch % STRANDS:
        _train_side_by_side(network, trials, schedule, in_strands=False)
        return
    # The patterns of a batch all meet the same weights, so they can go side by side too.
    strands = [_strand(trial, first) for trial in trials for first in range(STRANDS)]
    share = replace(
        schedule,
        batch=schedule.batch // STRANDS,
        penalty=schedule.penalty / STRANDS,
        penalty_step=schedule.penalty_step / STRANDS,
    )
    _train_side_by_side(network, strands, share, in_strands=True)
    for trial, strand in zip(trials, strands[::STRANDS], strict=True):
        trial.weights, trial.validation_cost = strand.weights, strand.validation_cost
        trial.curve += strand.curve


def _train_side_by_side(
    network: Network, trials: Sequence[Trial], schedule: Schedule, in_strands: bool
) -> None:
    from santafe.kernels import lanes

    for together in lanes.batches(trials):
        Run(network, together, schedule, in_strands).train()


def _strand(trial: Trial, first: int) -> Trial:
    """A copy with every fourth pattern. The first few come again if the last four is not full."""
    assert not (trial.refresh or trial.refresh_validation or trial.watch)

    def share_of(patterns: Patterns) -> Patterns:
        count = len(patterns.inputs)
        return patterns.take((np.arange(0, count, STRANDS) + first) % count)

    validation = share_of(trial.validation) if trial.validation else None
    return Trial(trial.weights, share_of(trial.training), validation, trial.rate_factors)
