"""Temporal backpropagation in its causal form. Equation numbers are those of Wan (1994).

All arrays are flat. A layer's signal is stored time by time, so the delay lines that feed a
neuron at one time are one unbroken stretch, and so are that neuron's filters, oldest tap first.
"""

from typing import NamedTuple

import numpy as np

from santafe.kernels.compiling import inline, kernel, view
from santafe.kernels.lanes import Lanes, add_scaled, as_lanes, dot, fill, part, tanh, typed, zeros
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
    # Silence before the series fills the delay lines; silence after it lets the last deltas out.
    steps, rows = length + memory, length + 3 * memory
    x_starts = np.cumsum([0, *nodes[:-1]]) * rows + 2 * memory * np.array(nodes)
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
    updated = weights if updated is None else updated
    _epochs(np.array(layers), *typed(weights, updated, x, zeros(*x.shape), teacher, taught), rates)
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
def _forward(layer: Layer, w: Lanes, x: Lanes, k: int, squash: bool) -> None:
    """Eq. 5."""
    lines, biases, out = _delay_lines(layer, x, k), _biases(layer, w), _outputs(layer, x, k)
    for j in range(layer.outputs):
        out[j] = dot(_filters(layer, w, j), lines) + biases[j]
    if squash:
        for j in range(layer.outputs):
            out[j] = tanh(out[j])


@inline
def _backward(layer: Layer, w: Lanes, x: Lanes, delta: Lanes, k: int) -> None:
    """Eq. 35: filter this layer's deltas backwards into those of the layer below."""
    then = k - layer.lag - (layer.taps - 1)
    below = part(delta, layer.x_in + then * layer.inputs, layer.inputs)
    fill(below, 0)
    for m in range(layer.outputs):
        filters = _filters(layer, w, m)
        for n in range(layer.taps):
            tap = part(filters, (layer.taps - 1 - n) * layer.inputs, layer.inputs)
            add_scaled(below, _outputs(layer, delta, then + n)[m], tap)
    states = part(x, layer.x_in + then * layer.inputs, layer.inputs)
    for j in range(layer.inputs):
        below[j] *= 1 - states[j] * states[j]


@inline
def _update(layer: Layer, w: Lanes, x: Lanes, delta: Lanes, k: int, rate: float) -> None:
    """Eq. 34."""
    lines, deltas = _delay_lines(layer, x, k - layer.lag), _outputs(layer, delta, k - layer.lag)
    biases = _biases(layer, w)
    for j in range(layer.outputs):
        step = -rate * deltas[j]
        add_scaled(_filters(layer, w, j), step, lines)
        biases[j] += step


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
) -> None:
    w, w_next, x, delta = as_lanes(weights), as_lanes(updated), as_lanes(signals), as_lanes(deltas)
    last = len(table) - 1
    output = _layer(table, last).x_out
    for rate in rates:
        for k in range(len(teacher)):
            for index in range(last + 1):
                _forward(_layer(table, index), w, x, k, index < last)
            error = as_lanes(taught)[k] * (as_lanes(teacher)[k] - x[output + k])
            delta[output + k] = -2 * error
            for index in range(last, -1, -1):
                if index > 0:
                    _backward(_layer(table, index), w, x, delta, k)
                _update(_layer(table, index), w_next, x, delta, k, rate)
