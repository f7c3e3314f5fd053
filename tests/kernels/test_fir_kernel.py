import numpy as np
import pytest
from support.plain_nets import finite_differences, fir_epoch, unfolded_output

from santafe.kernels import fir, lanes
from santafe.methods.networks.fir_shape import FIRShape

SHAPES = [
    FIRShape((1, 3, 2, 1), (4, 3, 2)),
    FIRShape((1, 2, 1), (3, 1)),
    FIRShape((1, 2, 2, 3, 1), (2, 1, 3, 2)),
    FIRShape((1, 1), (4,)),
]


def problem(shape, rng):
    weights = rng.normal(0, 0.5, len(shape.random_weights(rng)))
    inputs, desired = rng.normal(size=(2, 25))
    desired[: shape.window - 1] = np.nan
    return weights, inputs, desired


def train(shape, weights, inputs, desired, rates, updated=None):
    examples = lanes.pack([inputs]), lanes.pack([desired])
    fir.train(weights, shape.nodes, shape.taps, *examples, np.array(rates), updated)


@pytest.mark.parametrize("shape", SHAPES)
def test_summed_updates_are_the_gradient_of_the_unfolded_net(shape, rng):
    weights, inputs, desired = problem(shape, rng)

    def cost(w):
        times = range(shape.window - 1, len(inputs))
        return sum(
            (desired[k] - unfolded_output(shape.layers(w), inputs, k)[0]) ** 2 for k in times
        )

    step = lanes.pack([0 * weights])
    train(shape, lanes.pack([weights]), inputs, desired, [1.0], step)
    np.testing.assert_allclose(-step[:, 0], finite_differences(cost, weights), rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("shape", SHAPES)
def test_online_epochs_match_the_plain_loop(shape, rng):
    weights, inputs, desired = problem(shape, rng)
    packed = lanes.pack([weights])
    train(shape, packed, inputs, desired, [0.02, 0.01])
    for rate in (0.02, 0.01):
        fir_epoch(shape, weights, inputs, desired, rate)
    np.testing.assert_allclose(packed[:, 0], weights, atol=1e-5)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_closed_loop_equals_the_unfolded_static_net(shape, rng):
    weights, inputs, _ = problem(shape, rng)
    path = inputs[: shape.window]
    for _ in range(6):
        path = np.r_[path, unfolded_output(shape.layers(weights), path, len(path) - 1)]
    forecast = shape.extend(weights, inputs[None, : shape.window], 6)
    np.testing.assert_allclose(forecast[0], path[shape.window :], atol=1e-12)
