"""The bidirectional net and its truncated RTRL. Equation numbers: Wakuya and Zurada (2001).

Subnetwork 0 predicts the future and subnetwork 1 the past. The equations of one are those of
the other with the roles swapped, so they stand here once, for the `active` subnetwork.
"""

from typing import NamedTuple

import numpy as np

from santafe.kernels.compiling import inline, kernel
from santafe.kernels.lanes import (
    Lanes,
    add_scaled,
    as_lanes,
    at_least,
    dot,
    equal,
    fill,
    full_like,
    in_pairs,
    logistic,
    maximum,
    no_overlap,
    part,
    rounded_product,
    squash,
    typed,
    zero,
    zeros,
)
from santafe.series import Array

INPUT, BIAS, STATE = 0, 1, 2  # A first-layer unit sees these, its own states, then the other's.
_ROUND = 20  # The settling steps between two looks at whether anything still changes.


class Design(NamedTuple):
    units: int
    coupled: bool
    time_constant: Array | float  # It may be one for each lane.
    inner_steps: int
    settling_steps: int
    phases: int = 2  # With 1, only the future's subnetwork is taught.


class Dynamics(NamedTuple):
    """A design as the kernel uses it."""

    units: int
    coupled: bool
    decay: Lanes  # One over the time constant.
    keep: Lanes  # One less that.
    settling_steps: int


class Subnet(NamedTuple):
    """Views of one subnetwork's weights and signals."""

    w1: Lanes
    w2: Lanes
    w3: Lanes
    seen: Lanes  # What the first layer sees.
    y1: Lanes  # The hidden layers, each followed by a bias unit.
    y2: Lanes


def train(
    design: Design,
    weights: Array,
    pairs: Array,
    epochs: int,
    rate: Array | float,
    goal: float,
    batch: int | None = None,
) -> Array:
    """Alternate the two phases; return e_f and e_p, shape (epochs, 2, lanes).

    `weights` has shape (2, weights, lanes) and changes in place. `pairs` holds x(t) and
    x(t + a), shape (2, time) or (2, time, lanes), with NaN at gaps. `rate` may be one for each
    lane. A phase updates the weights at its end, unless the net is under `goal`, and also after
    every `batch` pairs.
    """
    n, width = design.units, weights.shape[-1]
    errors = zeros(epochs, 2, width)
    errors[:] = np.inf
    constants = zeros(3, width)
    constants[0] = rate
    constants[1] = 1 / design.time_constant
    constants[2] = 1 - 1 / design.time_constant
    taught = zeros(2, pairs.shape[1], width)
    taught[:] = np.atleast_3d(pairs)
    is_gap = np.isnan(np.atleast_3d(pairs)).any(axis=(0, 2))
    traces = n * (n + STATE)
    shapes = (3, 4 * n + 4), weights.shape[1:2], (traces,), (traces + STATE + 2 * n,), (3 * n,)
    memory = typed(taught, constants, weights, errors, *(zeros(*shape, width) for shape in shapes))
    sizes = (0,) * n, (0,) * (1 + design.coupled)
    steps = design.inner_steps, design.settling_steps, design.phases
    _epochs(*sizes, *steps, is_gap, batch or 0, float(goal), *memory)
    return errors


@inline
def _subnet(design: Dynamics, weights: Lanes, signals: Lanes) -> Subnet:
    n = design.units
    width = STATE + (2 * n if design.coupled else n)
    return Subnet(
        part(weights, 0, n * width),
        part(weights, n * width, n * (n + 1)),
        part(weights, n * (width + n + 1), n + 1),
        part(signals, 0, width),
        part(signals, STATE + 2 * n, n + 1),
        part(signals, STATE + 3 * n + 1, n + 1),
    )


@inline
def _layer(weights: Lanes, inputs: Lanes, outputs: Lanes, n: int) -> None:
    """Eqs. 2 and 4."""
    no_overlap()
    for i in range(n):
        outputs[i] = dot(part(weights, i * len(inputs), len(inputs)), inputs)
    squash(logistic, part(outputs, 0, n), 1.0)


@inline
def respond(design: Dynamics, active: Subnet, idle: Subnet, value: Lanes, needed: bool) -> Lanes:
    """Eqs. 1-7: the active subnetwork's output, which is also the idle one's input."""
    n, output = design.units, full_like(active.w3[0], 0)
    active.seen[INPUT] = value
    _layer(active.w1, active.seen, active.y1, n)
    if needed or design.coupled:
        _layer(active.w2, active.y1, active.y2, n)
        output = dot(active.w3, active.y2)
    if design.coupled:
        idle.seen[INPUT] = output
        _layer(idle.w1, idle.seen, idle.y1, n)
    return output


@inline
def _advance_states(design: Dynamics, active: Subnet, idle: Subnet) -> None:
    """Eqs. 3 and 8, one Euler step."""
    n, decay = design.units, design.decay
    for j in range(n):
        active.seen[STATE + j] += decay * (active.y1[j] - active.seen[STATE + j])
        if design.coupled:
            idle.seen[STATE + j] += decay * (idle.y1[j] - idle.seen[STATE + j])
            active.seen[STATE + n + j] = idle.seen[STATE + j]
            idle.seen[STATE + n + j] = active.seen[STATE + j]


@inline
def _advance_traces(design: Dynamics, seen: Lanes, y1: Lanes, traces: Lanes) -> None:
    """The operator (1 + tau d/dt)^-1 of eqs. 16-17, applied to f'(u) times each input."""
    no_overlap()
    width, decay, keep = STATE + design.units, design.decay, design.keep
    for mu in range(design.units):
        slope = decay * y1[mu] * (1 - y1[mu])
        trace = part(traces, mu * width, width)
        pairs = in_pairs(trace)
        for xi in range(len(pairs)):
            pairs[xi] = keep * pairs[xi] + rounded_product(slope, in_pairs(seen)[xi])
        if width % 2:
            trace[-1] = keep * trace[-1] + rounded_product(slope, seen[width - 1])


@inline
def _column_dot(matrix: Lanes, width: int, column: int, values: Lanes) -> Lanes:
    total = zero(values)
    for i in range(len(values)):
        total += values[i] * matrix[i * width + column]
    return total


@inline
def _add_outer(matrix: Lanes, left: Lanes, right: Lanes) -> None:
    no_overlap()
    for i in range(len(left)):
        add_scaled(part(matrix, i * len(right), len(right)), left[i], right)


@inline
def _add_first_layer(
    matrix: Lanes, deltas: Lanes, seen: Lanes, through_states: Lanes, traces: Lanes
) -> None:
    """What a weight does to its unit now, and what it did earlier through that unit's state."""
    no_overlap()
    width, traced = len(seen), STATE + len(deltas)
    for mu in range(len(deltas)):
        row = part(matrix, mu * width, width)
        for xi in range(traced):
            now = row[xi] + deltas[mu] * seen[xi]
            row[xi] = now + through_states[mu] * traces[mu * traced + xi]
        others = width - traced
        add_scaled(part(row, traced, others), deltas[mu], part(seen, traced, others))


@inline
def _add_gradient(
    n: int, net: Subnet, error: Lanes, traces: Lanes, gradient: Subnet, deltas: Lanes
) -> None:
    """Eqs. 14-18, for half the squared error at one teaching step."""
    delta1, delta2, through_states = part(deltas, 0, n), part(deltas, n, n), part(deltas, 2 * n, n)
    for i in range(n):
        delta2[i] = error * net.w3[i] * net.y2[i] * (1 - net.y2[i])
    for i in range(n):
        delta1[i] = _column_dot(net.w2, n + 1, i, delta2) * (net.y1[i] * (1 - net.y1[i]))
    for mu in range(n):
        through_states[mu] = _column_dot(net.w1, len(net.seen), STATE + mu, delta1)
    add_scaled(gradient.w3, error, net.y2)
    _add_outer(gradient.w2, delta2, net.y1)
    _add_first_layer(gradient.w1, delta1, net.seen, through_states, traces)


@inline
def _repeats(values: Lanes, earlier: Lanes) -> bool:
    """Whether the values are the earlier ones to the bit. They then become the earlier ones."""
    same = True
    for i in range(len(values)):
        same &= equal(values[i], earlier[i])
        earlier[i] = values[i]
    return same


@inline
def _settle(design: Dynamics, active: Subnet, idle: Subnet, traces: Lanes, earlier: Lanes) -> None:
    """Run from rest without input. The state reached depends on the weights, so traces run too.

    `earlier` has room for the traces, followed by what the first layer sees.
    """
    fill(traces, 0)
    for net in (active, idle):
        fill(net.seen, 0)
        net.seen[BIAS] = net.y1[design.units] = net.y2[design.units] = full_like(net.w3[0], 1)
    fill(earlier, 0)
    for steps_left in range(design.settling_steps - 1, -1, -1):
        respond(design, active, idle, zero(traces), False)
        _advance_traces(design, active.seen, active.y1, traces)
        _advance_states(design, active, idle)
        # Nets that are back where they were a round ago would be so after every further round.
        if steps_left % _ROUND == 0:
            states_repeat = _repeats(active.seen, earlier[len(traces) :])
            if _repeats(traces, earlier) and states_repeat:
                break


@kernel
def _epochs(
    units: tuple[int, ...],
    subnets: tuple[int, ...],
    inner_steps: int,
    settling_steps: int,
    phases: int,
    is_gap: Array,
    batch: int,
    goal: float,
    pairs: Array,
    constants: Array,
    weights: Array,
    errors: Array,
    signal_memory: Array,
    gradient_memory: Array,
    trace_memory: Array,
    earlier_memory: Array,
    delta_memory: Array,
) -> None:
    rate, decay, keep = as_lanes(constants)[0], as_lanes(constants)[1], as_lanes(constants)[2]
    # A tuple's length is part of its type, so the compiler knows the layers' sizes and unrolls.
    design = Dynamics(len(units), len(subnets) == 2, decay, keep, settling_steps)
    w, e, signals = as_lanes(weights), as_lanes(errors), as_lanes(signal_memory)
    total, traces = as_lanes(gradient_memory), as_lanes(trace_memory)
    deltas, descent = as_lanes(delta_memory), 0 - rate
    gradient = _subnet(design, total, signals[2])
    for epoch in range(len(e)):
        for mode in range(phases):
            active = _subnet(design, w[mode], signals[0])
            idle = _subnet(design, w[1 - mode], signals[1])
            squared, fresh = full_like(total[0], 0), True
            fill(total, 0)
            for t in range(pairs.shape[1]):
                value, teacher = as_lanes(pairs)[mode, t], as_lanes(pairs)[1 - mode, t]
                if is_gap[t]:
                    fresh = True
                    continue
                if fresh:
                    _settle(design, active, idle, traces, as_lanes(earlier_memory))
                    fresh = False
                for step in range(1, inner_steps + 1):
                    output = respond(design, active, idle, value, step == inner_steps)
                    if step == inner_steps:
                        error = output - teacher
                        squared += error * error
                        _add_gradient(design.units, active, error, traces, gradient, deltas)
                    _advance_traces(design, active.seen, active.y1, traces)
                    _advance_states(design, active, idle)
                if batch and (t + 1) % batch == 0:
                    add_scaled(w[mode], descent, total)
                    fill(total, 0)
            e[epoch, mode] = squared
            if design.coupled:
                squared = maximum(squared, e[max(epoch - 1 + mode, 0), 1 - mode])
            add_scaled(w[mode], descent * at_least(squared, goal), total)
