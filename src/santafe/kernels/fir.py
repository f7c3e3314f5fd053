"""Temporal backpropagation in its causal form. Equation numbers are those of Wan (1994).

All arrays are flat. A layer's signal is stored time by time, so the delay lines that feed a
neuron at one time are one unbroken stretch, and so are that neuron's filters, oldest tap first.
"""

from typing import NamedTuple

import numpy as np

from santafe.kernels.compiling import inline, kernel, view
from santafe.kernels.lanes import (
    Lanes,
    add_scaled,
    as_lanes,
    dot,
    halves,
    in_pairs,
    part,
    rounded_product,
    squash,
    tanh,
    typed,
    zero,
    zeros,
)
from santafe.series import Array


class Layer(NamedTuple):
    inputs: int
    outputs: int
    taps: int
    weights: int  # Where its filters start; the biases follow them.
    x_in: int  # Where time 0 of its input signal stands.
    x_out: int
    lag: int  # The delays between it and the net's output: nT in eqs. 34-35.


def train(
    weights: Array,
    nodes: tuple[int, ...],
    taps: tuple[int, ...],
    inputs: Array,
    desired: Array,
    rates: Array,
    updated: Array | None = None,
    rate_factors: Array | float = 1.0,
) -> Array:
    """Train online for one epoch per rate; return each step's squared error in the last epoch.

    `weights` has shape (weights, lanes) and changes in place; given `updated`, the changes go
    there instead, which makes an epoch one batch step. `desired` has shape (time, lanes), or
    (time, 1) if all lanes share it, with NaN at the times that have no teacher. `inputs` is alike,
    with a row for each input node at each time. `rate_factors` may give each lane its own rate.
    """
    memory = sum(taps) - len(taps)
    length = len(desired)
    # Silence before the series fills the delay lines; silence after it lets the last deltas out,
    # and has one step more, in which the last update is made.
    before, steps = 2 * memory + 1, length + memory + 1
    rows = before + steps
    x_starts = np.cumsum([0, *nodes[:-1]]) * rows + before * np.array(nodes)
    width = weights.shape[-1]
    x = zeros(sum(nodes) * rows, width)
    x[x_starts[0] :][: len(inputs)] = np.nan_to_num(inputs)
    teacher, taught = zeros(steps, width), zeros(steps, width)
    teacher[:length] = np.nan_to_num(desired)
    taught[:length] = ~np.isnan(desired) * rate_factors  # It multiplies the error.

    layers, offset = [], 0
    for index, count in enumerate(taps):
        lag = sum(taps[index + 1 :]) - len(taps[index + 1 :])
        layers.append([*nodes[index : index + 2], count, offset, *x_starts[index : index + 2], lag])
        offset += (nodes[index] * count + 1) * nodes[index + 1]
    online = updated is None or updated is weights
    arrays = weights, weights if updated is None else updated, x, zeros(*x.shape), teacher, taught
    _epochs(np.array(layers), *typed(*arrays), rates, online)
    return (x[x_starts[-1] :][:length] - desired) ** 2


@inline
def _layer(table: Array, index: int) -> Layer:
    row = table[index]
    return Layer(row[0], row[1], row[2], row[3], row[4], row[5], row[6])


@view
def _delay_lines(layer: Layer, x: Lanes, k: int) -> Lanes:
    return part(x, layer.x_in + (k - layer.taps + 1) * layer.inputs, layer.taps * layer.inputs)


@view
def _filters(layer: Layer, w: Lanes, j: int) -> Lanes:
    size = layer.taps * layer.inputs
    return part(w, layer.weights + j * size, size)


@view
def _biases(layer: Layer, w: Lanes) -> Lanes:
    return part(w, layer.weights + layer.outputs * layer.taps * layer.inputs, layer.outputs)


@view
def _outputs(layer: Layer, signal: Lanes, k: int) -> Lanes:
    return part(signal, layer.x_out + k * layer.outputs, layer.outputs)


@inline
def _update_and_dot_two(
    first: Lanes, second: Lanes, steps: tuple[Lanes, Lanes], past: Lanes, lines: Lanes
) -> tuple[Lanes, Lanes]:
    """For two neurons' filters, `add_scaled(filters, step, past)` and then `dot(filters, lines)`.

    Fetching numbers takes longer than multiplying them, so each is fetched only once.
    """
    firsts, seconds = in_pairs(first), in_pairs(second)
    chains0 = chains1 = zero(firsts)
    for i in range(len(firsts)):
        then, now = in_pairs(past)[i], in_pairs(lines)[i]
        firsts[i] = moved0 = firsts[i] + steps[0] * then
        seconds[i] = moved1 = seconds[i] + steps[1] * then
        chains0 += moved0 * now
        chains1 += moved1 * now
    (even0, odd0), (even1, odd1) = halves(chains0), halves(chains1)
    if len(first) % 2:
        i = len(first) - 1
        first[i] += steps[0] * past[i]
        second[i] += steps[1] * past[i]
        even0 += first[i] * lines[i]
        even1 += second[i] * lines[i]
    return even0 + odd0, even1 + odd1


@inline
def _update_and_forward(
    layer: Layer,
    w: Lanes,
    updated: Lanes,
    online: bool,
    x: Lanes,
    delta: Lanes,
    k: int,
    rate: float,
) -> None:
    """Eq. 34 for the step before k, and then the sums of eq. 5 for step k."""
    then = k - 1 - layer.lag
    past, deltas = _delay_lines(layer, x, then), _outputs(layer, delta, then)
    lines, out = _delay_lines(layer, x, k), _outputs(layer, x, k)
    # Online, the weights that are updated are those that are read, so one pass can do both.
    in_twos = layer.outputs // 2 * 2 if online else 0
    for j in range(0, in_twos, 2):
        steps = -rate * deltas[j], -rate * deltas[j + 1]
        first, second = _filters(layer, w, j), _filters(layer, w, j + 1)
        out[j], out[j + 1] = _update_and_dot_two(first, second, steps, past, lines)
    for j in range(in_twos, layer.outputs):
        add_scaled(_filters(layer, updated, j), -rate * deltas[j], past)
        out[j] = dot(_filters(layer, w, j), lines)
    for j in range(layer.outputs):
        _biases(layer, updated)[j] += rounded_product(-rate, deltas[j])
        out[j] += _biases(layer, w)[j]


@inline
def _backward(layer: Layer, w: Lanes, x: Lanes, delta: Lanes, k: int) -> None:
    """Eq. 35: filter this layer's deltas backwards into those of the layer below."""
    then = k - layer.lag - (layer.taps - 1)
    below = part(delta, layer.x_in + then * layer.inputs, layer.inputs)
    last = layer.inputs - 1
    # Four sums at a time stay in registers. Beyond the last one, that is simply repeated.
    for j0 in range(0, layer.inputs, 4):
        j1, j2, j3 = min(j0 + 1, last), min(j0 + 2, last), min(j0 + 3, last)
        sum0 = sum1 = sum2 = sum3 = zero(below)
        for m in range(layer.outputs):
            filters = _filters(layer, w, m)
            for n in range(layer.taps):
                tap = part(filters, (layer.taps - 1 - n) * layer.inputs, layer.inputs)
                above = _outputs(layer, delta, then + n)[m]
                sum0 += above * tap[j0]
                sum1 += above * tap[j1]
                sum2 += above * tap[j2]
                sum3 += above * tap[j3]
        below[j0], below[j1], below[j2], below[j3] = sum0, sum1, sum2, sum3
    states = part(x, layer.x_in + then * layer.inputs, layer.inputs)
    for j in range(layer.inputs):
        below[j] *= 1 - states[j] * states[j]


@kernel
def _epochs(
    table: Array,
    weights: Array,
    updated: Array,
    signals: Array,
    deltas: Array,
    teacher: Array,
    taught: Array,
    rates: Array,
    online: bool,
) -> None:
    w, w_next, x, delta = as_lanes(weights), as_lanes(updated), as_lanes(signals), as_lanes(deltas)
    last = len(table) - 1
    output = _layer(table, last).x_out
    for rate in rates:
        for k in range(len(teacher)):
            for index in range(last + 1):
                layer = _layer(table, index)
                _update_and_forward(layer, w, w_next, online, x, delta, k, rate)
                if index < last:
                    squash(tanh, _outputs(layer, x, k), 1.0)
            error = as_lanes(taught)[k] * (as_lanes(teacher)[k] - x[output + k])
            delta[output + k] = -2 * error
            for index in range(last, 0, -1):
                _backward(_layer(table, index), w, x, delta, k)
