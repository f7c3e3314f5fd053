"""Online backpropagation with momentum in p-h-1 nets, four patterns to a visit of the weights.

Storing each weight and its velocity after every pattern takes most of the time of `kernels.dense`.
But the inputs are known in advance, so the first matrix W and its velocity V can lag behind. With
momentum m, step s and g(k) = s (1 + m + ... + m^(k-1)), pattern b of a block gives the sums

    (W + m g(b) V) x[b] + the sum over a < b of g(b - a) (x[a] . x[b]) delta[a].

But for rounding, this is the descent of `kernels.dense`, and the weights lie as they do there.
"""

from typing import NamedTuple

from santafe.kernels.compiling import inline, kernel
from santafe.kernels.dense import beyond_tolerance
from santafe.kernels.lanes import (
    Lanes,
    add_scaled,
    as_lanes,
    blend,
    dot,
    fill,
    full_like,
    halves,
    in_pairs,
    logistic,
    part,
    rounded_product,
    squash,
    zero,
)
from santafe.series import Array

BLOCK = 4
Block = tuple[Lanes, Lanes, Lanes, Lanes]  # Something for each of its patterns.


class Net(NamedTuple):
    """Views of a net's weights, or of their velocities."""

    biases: Lanes  # The hidden units', and then the output's.
    matrix: Lanes  # From the inputs: a row for each hidden unit.
    output: Lanes


class Pace(NamedTuple):
    momentum: float
    step: Lanes  # Minus the rate.


class Lag(NamedTuple):
    """What the first matrix has yet to learn, and what it meets next."""

    pace: Pace
    past: Block  # The inputs of the block before.
    x: Block
    drifts: tuple[Lanes, Lanes, Lanes]  # m g(b), from b = 1 on.


@inline
def _net(weights: Lanes, inputs: int, hidden: int) -> Net:
    units = inputs + hidden + 1
    return Net(
        part(weights, inputs, hidden + 1),
        part(weights, units, hidden * inputs),
        part(weights, units + hidden * inputs, hidden),
    )


@inline
def _reach(pace: Pace, steps: int) -> Lanes:
    """g(steps): how far a gradient of 1 has moved its weight by then."""
    total = 0.0
    for _ in range(steps):
        total = 1 + pace.momentum * total
    return rounded_product(total, pace.step)


@inline
def _in_pairs(block: Block) -> Block:
    return in_pairs(block[0]), in_pairs(block[1]), in_pairs(block[2]), in_pairs(block[3])


@inline
def _visit(w: Lanes, v: Lanes, i: int, lag: Lag, deltas: Block, sums: Block) -> Block:
    """Move weight i by the past block's patterns, and add its part to the next one's sums."""
    (m, step), past, x, drifts = lag
    v0 = m * v[i] + rounded_product(deltas[0], past[0][i])
    v1 = m * v0 + rounded_product(deltas[1], past[1][i])
    v2 = m * v1 + rounded_product(deltas[2], past[2][i])
    v[i] = v3 = m * v2 + rounded_product(deltas[3], past[3][i])
    w[i] = weight = w[i] + step * (v0 + v1 + (v2 + v3))
    return (
        sums[0] + weight * x[0][i],
        sums[1] + (weight + drifts[0] * v3) * x[1][i],
        sums[2] + (weight + drifts[1] * v3) * x[2][i],
        sums[3] + (weight + drifts[2] * v3) * x[3][i],
    )


@inline
def _total(pair: Lanes) -> Lanes:
    even, odd = halves(pair)
    return even + odd


@inline
def _catch_up_and_look_ahead(w: Lanes, v: Lanes, lag: Lag, deltas: Lanes, sums: Lanes) -> None:
    """Descend by the past block, and write the first term of the next one's sums."""
    inputs, nothing = len(lag.x[0]), zero(in_pairs(w))
    paired = Lag(lag.pace, _in_pairs(lag.past), _in_pairs(lag.x), lag.drifts)
    for j in range(sums.shape[1]):
        row, velocities = part(w, j * inputs, inputs), part(v, j * inputs, inputs)
        pending = deltas[0, j], deltas[1, j], deltas[2, j], deltas[3, j]
        chains = nothing, nothing, nothing, nothing
        for i in range(inputs // 2):
            chains = _visit(in_pairs(row), in_pairs(velocities), i, paired, pending, chains)
        totals = _total(chains[0]), _total(chains[1]), _total(chains[2]), _total(chains[3])
        if inputs % 2:
            totals = _visit(row, velocities, inputs - 1, lag, pending, totals)
        sums[0, j], sums[1, j], sums[2, j], sums[3, j] = totals


@inline
def _catch_up(w: Lanes, v: Lanes, pace: Pace, x: Lanes, deltas: Lanes) -> None:
    """Descend by one pattern."""
    for j in range(len(deltas)):
        blend(part(v, j * len(x), len(x)), pace.momentum, deltas[j], x)
    add_scaled(w, pace.step, v)


@inline
def _move(w: Lanes, v: Lanes, i: int, pace: Pace, gradient: Lanes) -> None:
    v[i] = velocity = pace.momentum * v[i] + gradient
    w[i] += pace.step * velocity


@inline
def _learn_above(
    w: Net, v: Net, pace: Pace, slope: float, hidden: Lanes, error: Lanes, deltas: Lanes
) -> None:
    """Find the hidden units' deltas, and move all the weights but the first matrix."""
    for j in range(len(hidden)):
        unit = hidden[j]
        deltas[j] = delta = rounded_product(error * w.output[j], slope * unit * (1 - unit))
        _move(w.biases, v.biases, j, pace, delta)
        _move(w.output, v.output, j, pace, rounded_product(error, unit))
    _move(w.biases, v.biases, len(hidden), pace, error)


@kernel
def epoch(
    slope: float,
    momentum: float,
    tolerance: float,
    weights: Array,
    velocities: Array,
    rate: Array,
    blocks: Array,
    signals: Array,
    shared_inputs: Array,
    inputs: Array,
    targets: Array,
    outputs: Array,
    order: Array,
) -> None:
    """Learn from the patterns in the given order and record the outputs, as `dense.epoch` does.

    `blocks` is room for the inputs of two blocks, and `signals` for one block's sums and deltas.
    """
    sums, deltas = as_lanes(signals)[0], as_lanes(signals)[1]
    width, units = blocks.shape[2], sums.shape[1]
    w, v = _net(as_lanes(weights), width, units), _net(as_lanes(velocities), width, units)
    pace = Pace(momentum, 0 - as_lanes(rate)[0])
    drifts = momentum * _reach(pace, 1), momentum * _reach(pace, 2), momentum * _reach(pace, 3)
    for b in range(BLOCK):
        fill(deltas[b], 0)
    for first in range(0, len(order), BLOCK):
        size, side = min(BLOCK, len(order) - first), first // BLOCK % 2
        x, past = as_lanes(blocks)[side], as_lanes(blocks)[1 - side]
        for b in range(size):
            for i in range(width):
                if len(shared_inputs):
                    x[b, i] = full_like(pace.step, shared_inputs[order[first + b], i])
                else:
                    x[b, i] = as_lanes(inputs)[order[first + b], i]
        due = pace if first else Pace(1.0, zero(x))  # At first, nothing is due.
        lag = Lag(due, (past[0], past[1], past[2], past[3]), (x[0], x[1], x[2], x[3]), drifts)
        _catch_up_and_look_ahead(w.matrix, v.matrix, lag, deltas, sums)
        for b in range(size):
            pattern, hidden = order[first + b], sums[b]
            for a in range(b):
                add_scaled(hidden, _reach(pace, b - a) * dot(x[a], x[b]), deltas[a])
            for j in range(units):
                hidden[j] += w.biases[j]
            squash(logistic, hidden, slope)
            as_lanes(outputs)[pattern, 0] = output = w.biases[units] + dot(w.output, hidden)
            error = beyond_tolerance(output - as_lanes(targets)[pattern, 0], tolerance)
            _learn_above(w, v, pace, slope, hidden, error, deltas[b])
        if first + size == len(order):
            for b in range(size):
                _catch_up(w.matrix, v.matrix, pace, x[b], deltas[b])
