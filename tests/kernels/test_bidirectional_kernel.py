import numpy as np
import pytest
from support.plain_nets import bidirectional_cost, finite_differences

from santafe.kernels import bidirectional, lanes
from santafe.methods import BidirectionalNet


@pytest.mark.slow
@pytest.mark.parametrize("coupled", [True, False])
@pytest.mark.parametrize(("time_constant", "settling_steps"), [(4.0, 10), (100.0, 500)])
def test_a_whole_epoch_descends_the_truncated_gradient(coupled, time_constant, settling_steps, rng):
    """Slow states remember the settling steps, so most of their gradient comes from there."""
    design = bidirectional.Design(3, coupled, time_constant, 3, settling_steps)
    weights = BidirectionalNet(units=3, coupled=coupled)._starting_weights()
    pairs = rng.random((2, 6))
    packed = lanes.pack([weights])
    errors = bidirectional.train(design, packed, pairs, epochs=1, rate=0.5, goal=0)
    for mode in (0, 1):

        def cost(w, mode=mode):
            return bidirectional_cost(design, w, weights, mode, pairs[mode], pairs[1 - mode])

        assert errors[0, mode, 0] == pytest.approx(2 * cost(weights[mode]), rel=1e-4)
        weights[mode] -= 0.5 * finite_differences(cost, weights[mode])
        np.testing.assert_allclose(packed[mode, :, 0], weights[mode], atol=1e-4)


@pytest.mark.parametrize("coupled", [True, False])
def test_forecasting_runs_the_same_net_as_training(coupled, rng):
    series = rng.random(31)
    net = BidirectionalNet(coupled=coupled, epochs=2, goal=1e9, scale=1, holdout=0).fit(series)
    outputs = net.respond(0, series[None, :-1]).outputs[0, 0, :, -1]
    assert net.errors_[-1, 0] == pytest.approx(np.sum((outputs - series[1:]) ** 2), rel=1e-4)


@pytest.mark.parametrize(
    ("units", "coupled", "count"), [(9, True, 280), (9, False, 199), (18, False, 721)]
)
def test_a_subnetwork_has_the_papers_number_of_weights(units, coupled, count):
    assert BidirectionalNet(units=units, coupled=coupled)._starting_weights().shape == (2, count)


@pytest.mark.parametrize("coupled", [True, False])
@pytest.mark.parametrize("settling_steps", [300, 307])
def test_ending_the_settling_early_changes_no_bit(coupled, settling_steps, rng):
    design = bidirectional.Design(3, coupled, 2.0, 3, settling_steps)
    weights = BidirectionalNet(units=3, coupled=coupled)._starting_weights()
    # Its first unit excites itself just enough to creep on through all the settling steps.
    restless = np.zeros_like(weights)
    restless[:, bidirectional.BIAS] = -1.999999
    restless[:, bidirectional.STATE] = 4
    pairs = rng.random((2, 6))
    alone, held_up = lanes.pack([weights]), lanes.pack([weights, restless])
    for packed in (alone, held_up):
        bidirectional.train(design, packed, pairs, epochs=1, rate=0.5, goal=0)
    np.testing.assert_array_equal(alone[..., 0], held_up[..., 0])
    assert not np.allclose(alone[..., 0], weights)
