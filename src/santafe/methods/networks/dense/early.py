"""Training dense nets as for a new data set: at several rates, and stopped early."""

from collections.abc import Sequence
from dataclasses import replace

from santafe.errors import require
from santafe.methods.networks.dense.network import Network
from santafe.methods.networks.dense.training import train
from santafe.methods.networks.dense.trials import Schedule, Trial
from santafe.methods.networks.stopping import (
    RATE_FACTORS,
    RATE_FALL,
    best_of_each,
    held_out_mask,
    patience_for,
)
from santafe.model.records import Workload
from santafe.series import Array


def validation_rows(count: int, share: float) -> Array:
    """A mask of the patterns to stop on."""
    mask = held_out_mask(count, share)
    require(
        mask.any() and not mask.all(),
        "The series is too short to hold out any of it. Give more values.",
    )
    return mask


def at_every_rate(trial: Trial) -> list[Trial]:
    return [
        replace(trial, rate_factors=factor * trial.rate_factors, curve=[])
        for factor in RATE_FACTORS
    ]


def train_and_stop_early(
    network: Network, trials: Sequence[Trial], schedule: Schedule
) -> list[Trial]:
    """Train trials with validation sets, each `at_every_rate`; return the best of each one's."""
    falling = replace(
        schedule, final_rate=RATE_FALL * schedule.rate, patience=patience_for(schedule.epochs)
    )
    train(network, trials, falling)
    return best_of_each([(trial.validation_cost, trial) for trial in trials])


def dense_cost(network: Network, epochs: float, work: Workload, paths: int = 1) -> float:
    """The seconds that it takes to train one net at four rates, and to iterate it."""
    units = int(network.starts[-1])
    size = network.size + 10 * (units - network.inputs) + 40
    learning = (epochs + 4) * (1e-4 + work.values * size * 1.2e-9)
    return 0.003 + learning + work.horizon * (6e-5 + paths * work.origins * size * 1e-9)
