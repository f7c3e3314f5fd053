"""Backpropagation for every dense net. Equation numbers are those of Weigend (1994).

All units of a net stand in one flat array, inputs first. A layer is a stretch of it, fed by any
earlier stretches through `links`. The weights start with one bias per unit.
"""

from typing import NamedTuple

from santafe.kernels.compiling import inline, kernel
from santafe.kernels.dense_codes import GAUSSIAN, LOGISTIC, SOFTMAX, SQUARED, TANH
from santafe.kernels.lanes import (
    Lanes,
    add_scaled,
    as_lanes,
    at_least,
    blend,
    dot,
    exp,
    fill,
    full_like,
    halves,
    in_pairs,
    logistic,
    maximum,
    mean_of_four,
    minimum,
    part,
    rounded_product,
    squash,
    tanh,
    zero,
)
from santafe.series import Array


class Graph(NamedTuple):
    layers: Array  # Rows of: first unit, units, activation, first link, end of links.
    links: Array  # Rows of: first source unit, source units, first weight.
    inputs: int
    outputs: int  # The last units.
    slope: float  # Of the logistic function.


class Rule(NamedTuple):
    cost: int
    batch: int
    in_strands: bool  # Each net has four lanes, which see different patterns and move as one.
    momentum: float
    tolerance: float
    eliminates_weights: bool
    weight_scale: float
    variance_floor: float


class Descent(NamedTuple):
    """What moves the weights, and a pattern's signals that have yet to do so."""

    velocity: Lanes
    rates: Lanes  # One for each layer.
    strength: Lanes  # Of weight elimination.
    a: Lanes
    d: Lanes


@inline
def _elimination(rule: Rule, strength: Lanes, weight: Lanes) -> Lanes:
    """The derivative of eq. 40."""
    ratio = weight * (1 / rule.weight_scale)  # A division would take as long as all the rest.
    softened = 1 + ratio * ratio
    return strength * ratio / (softened * softened)


class Move(NamedTuple):
    """How one pattern moves the weights of one unit."""

    step: Lanes  # Minus the rate.
    delta: Lanes
    strength: Lanes


@inline
def _moved(rule: Rule, move: Move, w: Lanes, v: Lanes, last: Lanes, i: int) -> Lanes:
    """Move weight i, whose velocity is v[i] and whose input was last[i], and return it."""
    weight = w[i]
    if rule.momentum or rule.eliminates_weights:
        gradient = rounded_product(rule.momentum, v[i]) + move.delta * last[i]
        if rule.eliminates_weights:
            gradient += _elimination(rule, move.strength, weight)
        v[i] = gradient
        weight += move.step * gradient
    else:
        weight += rounded_product(move.step, move.delta) * last[i]
    w[i] = weight
    return weight


@inline
def _move_and_dot(rule: Rule, move: Move, w: Lanes, v: Lanes, last: Lanes, source: Lanes) -> Lanes:
    """Move a unit's weights by the `last` pattern's gradient, and return `dot(w, source)`."""
    w_pairs, v_pairs, last_pairs, pairs = in_pairs(w), in_pairs(v), in_pairs(last), in_pairs(source)
    chains = zero(pairs)
    for i in range(len(pairs)):
        chains += _moved(rule, move, w_pairs, v_pairs, last_pairs, i) * pairs[i]
    even, odd = halves(chains)
    if len(w) % 2:
        i = len(w) - 1
        even += _moved(rule, move, w, v, last, i) * source[i]
    return even + odd


@inline
def _forward(graph: Graph, rule: Rule, w: Lanes, a: Lanes, descent: Descent, due: bool) -> None:
    """Fill in `a` from its inputs. If a descent is `due`, each weight moves just before its use."""
    velocity = descent.velocity
    for depth in range(len(graph.layers)):
        layer, step = graph.layers[depth], 0 - descent.rates[depth]
        out, activation = part(a, layer[0], layer[1]), layer[2]
        biases, delta = part(w, layer[0], layer[1]), part(descent.d, layer[0], layer[1])
        if due:
            moving = part(velocity, layer[0], layer[1])
            for j in range(len(out)):
                moving[j] = rule.momentum * moving[j] + delta[j]
                biases[j] += step * moving[j]
        for j in range(len(out)):
            out[j] = biases[j]
        for index in range(layer[3], layer[4]):
            first, size, start = graph.links[index, 0], graph.links[index, 1], graph.links[index, 2]
            source, last = part(a, first, size), part(descent.a, first, size)
            for j in range(len(out)):
                row, v = part(w, start + j * size, size), part(velocity, start + j * size, size)
                if due:
                    move = Move(step, delta[j], descent.strength)
                    out[j] += _move_and_dot(rule, move, row, v, last, source)
                else:
                    out[j] += dot(source, row)
        if activation == TANH:
            squash(tanh, out, 1.0)
        elif activation == LOGISTIC:
            squash(logistic, out, graph.slope)
        elif activation == SOFTMAX:
            total = zero(out)
            for j in range(len(out)):
                out[j] = exp(out[j])
                total += out[j]
            for j in range(len(out)):
                out[j] /= total


@inline
def _backward(graph: Graph, w: Lanes, a: Lanes, d: Lanes, to_inputs: bool) -> None:
    """Given the cost's derivatives by the outputs in `d`, fill in those by each unit's sum."""
    for depth in range(len(graph.layers) - 1, -1, -1):
        layer = graph.layers[depth]
        out, delta, activation = part(a, layer[0], layer[1]), part(d, layer[0], layer[1]), layer[2]
        shared = dot(delta, out) if activation == SOFTMAX else zero(out)
        for j in range(len(out)):
            if activation == TANH:
                delta[j] *= 1 - out[j] * out[j]
            elif activation == LOGISTIC:
                delta[j] *= graph.slope * out[j] * (1 - out[j])
            elif activation == SOFTMAX:
                delta[j] = out[j] * (delta[j] - shared)
        for index in range(layer[3], layer[4]):
            first, size, start = graph.links[index, 0], graph.links[index, 1], graph.links[index, 2]
            if to_inputs or first > 0:
                for j in range(len(out)):
                    add_scaled(part(d, first, size), delta[j], part(w, start + j * size, size))


@inline
def _add_gradient(graph: Graph, a: Lanes, d: Lanes, gradient: Lanes, keep: float) -> None:
    """Add the derivatives by the weights to `keep` times the gradient: so momentum enters."""
    for layer in graph.layers:
        delta, by_biases = part(d, layer[0], layer[1]), part(gradient, layer[0], layer[1])
        for j in range(len(delta)):
            by_biases[j] = keep * by_biases[j] + delta[j]
        for index in range(layer[3], layer[4]):
            first, size, start = graph.links[index, 0], graph.links[index, 1], graph.links[index, 2]
            for j in range(len(delta)):
                blend(part(gradient, start + j * size, size), keep, delta[j], part(a, first, size))


@inline
def beyond_tolerance(error: Lanes, tolerance: float) -> Lanes:
    """Not quite zero inside the tolerance: momentum would decay into slow denormals."""
    return rounded_product(error, at_least(error * error, tolerance**2) + 1e-15)


@inline
def _judge(rule: Rule, out: Lanes, target: Lanes, delta: Lanes) -> None:
    """Write the derivatives of one pattern's cost by the outputs."""
    if rule.cost == SQUARED:
        for j in range(len(out)):
            delta[j] = beyond_tolerance(out[j] - target[j], rule.tolerance)
        return
    error, excess = out[0] - target[0], exp(out[1])  # Eq. 30.
    variance = excess + rule.variance_floor
    if rule.cost == GAUSSIAN:  # Eqs. 35-36.
        delta[0] = error / variance
        delta[1] = 0.5 * (1 - error * error / variance) * excess / variance
    else:  # Eq. 36 with a fixed variance, the second target, in its denominator.
        delta[1] = 0.5 * (variance - error * error) / target[1]
    # One 100-sigma miss would otherwise throw the variance net out of range for good.
    delta[1] = minimum(maximum(delta[1], -50.0), 50.0)


@inline
def _descend(graph: Graph, rule: Rule, descent: Descent, w: Lanes) -> None:
    """Move all weights by the gradient that has been added up in their velocities."""
    velocity = descent.velocity
    if rule.in_strands:
        for i in range(len(w)):
            velocity[i] = mean_of_four(velocity[i])
    if rule.eliminates_weights:
        for i in range(len(descent.d), len(w)):  # Those after the biases.
            velocity[i] += _elimination(rule, descent.strength, w[i])
    for depth in range(len(graph.layers)):
        layer, step = graph.layers[depth], 0 - descent.rates[depth]
        add_scaled(part(w, layer[0], layer[1]), step, part(velocity, layer[0], layer[1]))
        for index in range(layer[3], layer[4]):
            start, count = graph.links[index, 2], layer[1] * graph.links[index, 1]
            add_scaled(part(w, start, count), step, part(velocity, start, count))


@kernel
def epoch(
    graph: Graph,
    rule: Rule,
    weights: Array,
    velocities: Array,
    rates: Array,
    penalty: Array,
    activations: Array,
    deltas: Array,
    shared_inputs: Array,
    inputs: Array,
    targets: Array,
    outputs: Array,
    order: Array,
    learn: bool,
) -> None:
    """Present the patterns in the given order and record the outputs.

    `rates` holds one rate for each layer, and `penalty` the weight of eq. 40 per pattern. `deltas`
    has a row for each copy of the net: with several, each copy's output is the next one's newest
    input, and the error is taken at the top (case 2 of Table 12.1).
    `activations` has two sets of such rows, for this pattern and the last. Inputs that are the
    same in all lanes may come as plain numbers in `shared_inputs`, which is otherwise empty.
    """
    w, velocity, d = as_lanes(weights), as_lanes(velocities), as_lanes(deltas)
    top, newest, first_output = len(d) - 1, graph.inputs - 1, d.shape[1] - graph.outputs
    strength = 2 * rule.batch / rule.weight_scale * as_lanes(penalty)[0]
    # Reading and writing the weights takes most of the time. So if one pattern alone decides a
    # descent, that waits for the next pattern's forward pass, and the two share one visit.
    can_wait = rule.batch == 1 and top == 0 and not rule.in_strands
    due = False
    for count in range(len(order)):
        pattern = order[count]
        a, last = as_lanes(activations)[count % 2], as_lanes(activations)[1 - count % 2]
        descent = Descent(velocity, as_lanes(rates), strength, last[0], d[0])
        for copy in range(top + 1):
            for i in range(graph.inputs):
                if copy > 0:
                    a[copy, i] = a[copy - 1, i + 1 if i < newest else first_output]
                elif len(shared_inputs):
                    a[0, i] = full_like(strength, shared_inputs[pattern, i])
                else:
                    a[0, i] = as_lanes(inputs)[pattern, i]
            _forward(graph, rule, w, a[copy], descent, due)
        out = part(a[top], first_output, graph.outputs)
        for j in range(graph.outputs):
            as_lanes(outputs)[pattern, j] = out[j]
        if not learn:
            continue
        due = can_wait and count < len(order) - 1
        for copy in range(top, -1, -1):
            fill(d[copy], 0)
            if copy == top:
                delta = part(d[top], first_output, graph.outputs)
                _judge(rule, out, as_lanes(targets)[pattern], delta)
            else:
                for i in range(graph.inputs):
                    d[copy, i + 1 if i < newest else first_output] = d[copy + 1, i]
            _backward(graph, w, a[copy], d[copy], copy > 0)
            if not due:
                keep = rule.momentum if copy == top and count % rule.batch == 0 else 1.0
                _add_gradient(graph, a[copy], d[copy], velocity, keep)
        if not due and (count + 1) % rule.batch == 0:
            _descend(graph, rule, descent, w)


@kernel
def sum_squared_errors(targets: Array, outputs: Array, totals: Array) -> None:
    """Over all patterns and outputs. numpy would take as long as a small net's epoch."""
    out, wanted = as_lanes(outputs), as_lanes(targets)
    total = zero(out)
    for pattern in range(len(out)):
        for j in range(out.shape[1]):
            error = out[pattern, j] - wanted[pattern, j]
            total += rounded_product(error, error)
    as_lanes(totals)[0] = total
