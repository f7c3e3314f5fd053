"""The epochs of some dense nets that share the kernel's lanes."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from santafe.kernels.dense_codes import GAUSSIAN, LINEAR, LOGISTIC, SQUARED
from santafe.methods.networks.dense.elimination import AdaptivePenalty
from santafe.methods.networks.dense.network import Layer, Network
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial
from santafe.methods.networks.stopping import BestWeights
from santafe.series import Array

STRANDS = 4  # The lanes of a net that learns in batches.


class _Packed(NamedTuple):
    """All trials' patterns, with one lane for each trial on the last axis."""

    inputs: Array  # Empty if the trials share theirs, which the kernel then gets only once.
    targets: Array
    outputs: Array  # The kernel writes them.
    for_kernel: list[Array]

    def refresh(self, lane: int, inputs_for: Callable[[int, Array], Array], epoch: int) -> None:
        fresh = inputs_for(epoch, self.outputs[..., lane])
        self.inputs[:, self.inputs.shape[1] - fresh.shape[1] :, lane] = fresh


class Run:
    """Up to 16 trials, laid out for the kernel."""

    def __init__(
        self, network: Network, trials: Sequence[Trial], schedule: Schedule, in_strands: bool
    ) -> None:
        from santafe.kernels import dense, lanes

        self.network = network
        self.trials = trials
        self.schedule = schedule
        first_matrix = int(network.starts[-1])
        self.weights = lanes.pack([trial.weights for trial in trials], aligned_row=first_matrix)
        velocity = lanes.zeros(*self.weights.shape, aligned_row=first_matrix)
        rates = np.full(len(network.layers) - 1, schedule.rate / schedule.batch)
        self.rates = lanes.pack([rates * trial.rate_factors for trial in trials])
        self.width = self.weights.shape[-1]
        self.penalty = lanes.zeros(1, self.width)  # Per pattern, as the kernel takes it.
        self.squares = lanes.zeros(1, self.width)
        signals = schedule.copies, network.starts[-1], self.width
        work = lanes.zeros(2, *signals), lanes.zeros(*signals)
        self.state = lanes.typed(self.weights, velocity, self.rates, self.penalty, *work)
        self.graph = dense.Graph(*_tables(network), network.inputs, network.outputs, network.slope)
        self.rule = dense.Rule(
            cost=schedule.cost,
            batch=schedule.batch,
            in_strands=in_strands,
            momentum=float(schedule.momentum),
            tolerance=float(schedule.tolerance),
            eliminates_weights=bool(schedule.penalty or schedule.desired_error),
            weight_scale=float(schedule.weight_scale),
            variance_floor=float(schedule.variance_floor),
        )
        self.in_blocks = self._epoch_in_blocks() if self._suits_blocks() else None

    def _suits_blocks(self) -> bool:
        """Whether the quicker kernel for p-h-1 nets with momentum can do the learning."""
        rule, (_, *layers) = self.rule, self.network.layers
        has_one_rate = all(np.size(trial.rate_factors) == 1 for trial in self.trials)
        is_plain = rule.cost == SQUARED and not rule.eliminates_weights and has_one_rate
        is_online = rule.batch == self.schedule.copies == 1 and not rule.in_strands
        is_p_h_1 = layers == [Layer(layers[0].units, LOGISTIC, (0,)), Layer(1, LINEAR, (1,))]
        return rule.momentum > 0 and is_plain and is_online and is_p_h_1

    def _epoch_in_blocks(self) -> Callable[..., None]:
        from santafe.kernels import lanes, momentum

        layers = self.network.layers[:2]
        room = [lanes.zeros(2, momentum.BLOCK, layer.units, self.width) for layer in layers]
        settings = float(self.network.slope), self.rule.momentum, self.rule.tolerance
        return partial(momentum.epoch, *settings, *self.state[:3], *lanes.typed(*room))

    def train(self) -> None:
        refreshed = [(lane, t.refresh) for lane, t in enumerate(self.trials) if t.refresh]
        watched = [(lane, t.watch) for lane, t in enumerate(self.trials) if t.watch]
        refreshed_validation = [
            (lane, t.refresh_validation)
            for lane, t in enumerate(self.trials)
            if t.refresh_validation
        ]
        training = self._pack([trial.training for trial in self.trials], fixed=not refreshed)
        held_out = [trial.validation for trial in self.trials if trial.validation]
        validation = self._pack(held_out, fixed=not refreshed_validation) if held_out else None
        if validation:
            best = BestWeights(self.weights, self._present(validation), self.schedule.patience)
        # The order is the same for every seed, so that none depends on its companions.
        shuffler = np.random.default_rng(0)
        count = len(training.targets)
        self.penalty[:] = self.schedule.penalty / count
        adaptive = self._adaptive_penalty()
        curves = []
        for epoch in range(self.schedule.epochs):
            for lane, refresh in refreshed:
                training.refresh(lane, refresh, epoch)
            costs = self._present(training, shuffler.permutation(count))
            curves.append(costs)
            if adaptive:
                self.penalty[:] = adaptive.after_epoch(costs) / count
            for lane, watch in watched:
                watch(self.weights[:, lane].astype(float))
            if validation:
                for lane, refresh in refreshed_validation:
                    validation.refresh(lane, refresh, epoch + 1)
                best.offer(self.weights, self._present(validation))
                if not best.open[: len(self.trials)].any():
                    break
            if self.schedule.final_rate:
                self.rates *= self._decay(self.schedule.final_rate)
        for lane, trial in enumerate(self.trials):
            trial.curve.extend(costs[lane] for costs in curves)
            if not validation:
                trial.weights = self.weights[:, lane].astype(float)
                continue
            trial.validation_cost = float(best.errors[lane])
            if best.best_check[lane]:  # Else it keeps its start, with all its digits.
                trial.weights = best.weights[:, lane].astype(float)

    def _decay(self, final_rate: float) -> float:
        """What each epoch multiplies the rate by."""
        return (final_rate / self.schedule.rate) ** (1 / max(self.schedule.epochs - 1, 1))

    def _adaptive_penalty(self) -> AdaptivePenalty | None:
        if self.schedule.desired_error is None:
            return None
        start = np.full(self.width, self.schedule.penalty)
        return AdaptivePenalty(start, self.schedule.penalty_step, self.schedule.desired_error)

    def _pack(self, sets: Sequence[Patterns], fixed: bool) -> _Packed:
        """`fixed` says that no trial will replace its inputs."""
        from santafe.kernels import lanes

        first = sets[0].inputs
        if fixed and all(inputs is first or np.array_equal(inputs, first) for inputs, _ in sets):
            shared = np.array(first, np.float32, order="C")
            inputs = lanes.zeros(0, self.network.inputs, self.width)
        else:
            shared = np.empty((0, self.network.inputs), np.float32)
            inputs = lanes.pack([patterns.inputs for patterns in sets])
        targets = lanes.pack([patterns.targets for patterns in sets])
        outputs = lanes.zeros(len(targets), self.network.outputs, self.width)
        return _Packed(inputs, targets, outputs, [shared, *lanes.typed(inputs, targets, outputs)])

    def _present(self, patterns: _Packed, order: Array | None = None) -> Array:
        """One pass, which learns if it is given an order. Returns each lane's mean cost."""
        from santafe.kernels import dense, lanes

        learn = order is not None
        if learn and self.in_blocks:
            self.in_blocks(*patterns.for_kernel, order)
        else:
            rows = order if learn else np.arange(len(patterns.targets))
            dense.epoch(self.graph, self.rule, *self.state, *patterns.for_kernel, rows, learn)
        if self.schedule.cost == SQUARED:
            dense.sum_squared_errors(*patterns.for_kernel[-2:], *lanes.typed(self.squares))
            costs = self.squares[0] / len(patterns.targets)
        else:
            costs = _costs_with_variance(self.schedule, patterns.outputs, patterns.targets)
        if self.rule.in_strands:
            with np.errstate(all="ignore"):  # A net may have diverged.
                return costs.reshape(-1, STRANDS).mean(axis=1).repeat(STRANDS)
        return costs


@np.errstate(all="ignore")
def _costs_with_variance(schedule: Schedule, outputs: Array, targets: Array) -> Array:
    """Each lane's mean, from arrays of shape (patterns, outputs, lanes)."""
    squares = (outputs[:, 0] - targets[:, 0]) ** 2
    variance = np.exp(outputs[:, 1]) + schedule.variance_floor
    if schedule.cost == GAUSSIAN:
        return 0.5 * (squares / variance + np.log(variance)).mean(axis=0)  # Eq. 34.
    return ((squares - variance) ** 2).mean(axis=0)


def _tables(network: Network) -> tuple[Array, Array]:
    """The net's layers and links, as `kernels.dense.Graph` takes them."""
    layers: list[list[int]] = []
    links: list[list[int]] = []
    for index, (units, activation, sources) in enumerate(network.layers[1:], 1):
        first_link = len(links)
        for source in sources:
            source_units = network.layers[source].units
            links.append([network.starts[source], source_units, network.offsets[index, source]])
        layers.append([network.starts[index], units, activation, first_link, len(links)])
    return np.array(layers), np.array(links)
