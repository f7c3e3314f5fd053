import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.plain_nets import dense_epoch, finite_differences

from santafe.kernels.dense_codes import GAUSSIAN, LINEAR, LOGISTIC, SOFTMAX, TANH, VARIANCE
from santafe.methods import ErrorBarNet
from santafe.methods.core.iteration import iterate
from santafe.methods.networks.dense.network import Layer, Network
from santafe.methods.networks.dense.training import train
from santafe.methods.networks.dense.trials import Patterns, Schedule, Trial

N = 8


def assert_descends(network, targets, cost, rng, /, **options):
    """One batch step at rate N must be minus the gradient of the summed cost."""
    weights, inputs = rng.normal(0, 0.5, network.size), rng.normal(size=(N, network.inputs))
    trial = Trial(weights, Patterns(inputs, targets))
    train(network, [trial], Schedule(1, N, batch=N, **options))
    expected = finite_differences(lambda w: cost(w, inputs), weights)
    np.testing.assert_allclose(weights - trial.weights, expected, rtol=1e-3, atol=1e-4)


@pytest.mark.parametrize(
    "network",
    [
        Network.stacked(3, [4, 2], TANH, direct=True),
        Network.stacked(3, [4], LOGISTIC, direct=False, slope=0.5),
        Network(3, [Layer(4, LOGISTIC, (0,)), Layer(3, SOFTMAX, (1,)), Layer(1, LINEAR, (1,))], 4),
    ],
)
def test_squared_error_gradient(network, rng):
    y = rng.normal(size=(N, network.outputs))
    assert_descends(network, y, lambda w, x: 0.5 * np.sum((network(w, x) - y) ** 2), rng)


def test_gradient_through_the_nets_own_iterations(rng):
    network, y = Network.stacked(3, [4], TANH, direct=True), rng.normal(size=(N, 1))

    def cost(w, x):
        return 0.5 * np.sum((iterate(lambda v: network(w, v)[:, 0], x, 5)[:, -1:] - y) ** 2)

    assert_descends(network, y, cost, rng, copies=5)


def test_weight_elimination_gradient_spares_the_biases(rng):
    network, y = Network.stacked(3, [4], TANH, direct=False), rng.normal(size=(N, 1))

    def cost(w, x):
        squares = (w[network.starts[-1] :] / 0.7) ** 2
        return 0.5 * np.sum((network(w, x) - y) ** 2) + 0.3 * np.sum(squares / (1 + squares))

    assert_descends(network, y, cost, rng, penalty=0.3, weight_scale=0.7)


def test_gaussian_likelihood_gradient(rng):
    network = ErrorBarNet(lags=3, hidden=3, variance_hidden=2).build_network(3)
    y = rng.normal(size=(N, 1))

    def cost(w, x):
        mean, log_excess = network(w, x).T
        variance = np.exp(log_excess) + 0.1
        return 0.5 * np.sum((mean - y[:, 0]) ** 2 / variance + np.log(variance))

    assert_descends(network, y, cost, rng, cost=GAUSSIAN, variance_floor=0.1)


def test_the_variance_phase_learns_the_mean_squared_error(rng):
    network = Network(1, [Layer(1, LINEAR, (0,)), Layer(1, LINEAR, (0,))], outputs=2)
    targets = np.column_stack([rng.normal(0, 0.5, 2000), np.ones(2000)])
    trial = Trial(np.zeros(network.size), Patterns(np.zeros((2000, 1)), targets))
    train(network, [trial], Schedule(30, 0.1, batch=20, cost=VARIANCE))
    variance = np.exp(network(trial.weights, np.zeros((1, 1)))[0, 1])
    assert variance == pytest.approx(np.mean(targets[:, 0] ** 2), rel=0.05)


def test_online_epoch_with_momentum_and_tolerance_matches_the_plain_loop(rng):
    network = Network.stacked(3, [4], LOGISTIC, direct=False)
    weights = rng.normal(size=network.size)
    patterns = Patterns(*np.hsplit(rng.normal(size=(40, 4)), [3]))
    trial = Trial(weights.copy(), patterns)
    train(network, [trial], Schedule(1, 0.05, momentum=0.7, tolerance=0.3))
    views = [
        f(weights, *at)
        for i in (1, 2)
        for f, at in [(network.matrix, (i, i - 1)), (network.biases, (i,))]
    ]
    dense_epoch(*views, *patterns.take(np.random.default_rng(0).permutation(40)), 0.05, 0.7, 0.3)
    np.testing.assert_allclose(trial.weights, weights, atol=1e-5)


@given(
    inputs=st.integers(1, 7),
    hidden=st.integers(1, 7),
    count=st.integers(1, 13),
    momentum=st.floats(0.1, 0.9),
    shared=st.booleans(),
)
def test_learning_in_blocks_is_learning_pattern_by_pattern(inputs, hidden, count, momentum, shared):
    """A rate for each layer takes a trial to the general kernel."""
    rng = np.random.default_rng(0)
    network = Network.stacked(inputs, [hidden], LOGISTIC, direct=False, slope=0.7)
    start = rng.normal(size=network.size)
    own, other = (Patterns(*np.hsplit(rng.normal(size=(count, inputs + 1)), [-1])) for _ in "ab")
    in_blocks, one_by_one = Trial(start, own), Trial(start, own, rate_factors=np.ones(2))
    schedule = Schedule(3, 0.02, momentum)
    train(network, [in_blocks, Trial(start, own if shared else other)], schedule)
    train(network, [one_by_one], schedule)
    np.testing.assert_allclose(in_blocks.weights, one_by_one.weights, atol=2e-5)
    np.testing.assert_allclose(in_blocks.curve, one_by_one.curve, rtol=1e-3, atol=1e-6)


def test_learning_in_blocks_does_not_depend_on_the_number_of_lanes(rng):
    network = Network.stacked(5, [3], LOGISTIC, direct=False)
    start = rng.normal(size=network.size)
    patterns = Patterns(*np.hsplit(rng.normal(size=(41, 6)), [5]))
    groups = [[Trial(start, patterns) for _ in range(size)] for size in (1, 7, 16)]
    for trials in groups:
        train(network, trials, Schedule(3, 0.05, momentum=0.7, tolerance=0.1))
    for trials in groups[1:]:
        np.testing.assert_array_equal(trials[-1].weights, groups[0][0].weights)


def test_early_stopping_keeps_the_best_epoch(rng):
    network = Network.stacked(10, [20], TANH, direct=True)
    noise = [Patterns(rng.normal(size=(30, 10)), rng.normal(size=(30, 1))) for _ in range(2)]
    start, seen = 4 * network.random_weights(rng), []

    def held_out_cost(w):
        return np.mean((network(w, noise[1].inputs) - noise[1].targets) ** 2)

    trial = Trial(start, *noise, watch=lambda w: seen.append(held_out_cost(w)))
    train(network, [trial], Schedule(100, 0.01))
    assert held_out_cost(trial.weights) == pytest.approx(min(seen))
    assert min(seen) < seen[-1]


@pytest.mark.parametrize("batch", [1, 2, 4, 8])
@pytest.mark.parametrize(("momentum", "penalty"), [(0, 0), (0.7, 0), (0, 0.3), (0.7, 0.3)])
def test_an_epoch_is_a_descent_by_finite_differences_at_each_layers_rate(
    batch, momentum, penalty, rng
):
    network = Network.stacked(3, [4, 5], TANH, direct=True)
    weights, factors = network.random_weights(rng), np.array([1, 0, 0.5])
    patterns = Patterns(*np.hsplit(rng.normal(size=(16, 4)), [3]))
    trial = Trial(weights.copy(), patterns, rate_factors=factors)
    train(network, [trial], Schedule(1, 0.05, momentum, batch, penalty=penalty))

    def cost(w, inputs, targets):
        squares = w[network.starts[-1] :] ** 2
        elimination = penalty / 16 * np.sum(squares / (1 + squares))
        return 0.5 * np.mean((network(w, inputs) - targets) ** 2) + elimination

    rates, velocity = np.zeros((2, network.size))
    for layer, source in network.offsets:
        network.matrix(rates, layer, source)[:] = 0.05 * factors[layer - 1]
        network.biases(rates, layer)[:] = 0.05 * factors[layer - 1]
    kept_together = np.arange(16).reshape(-1, 1 if batch < 4 else 4)
    for rows in np.random.default_rng(0).permutation(kept_together).reshape(-1, batch):
        gradient = finite_differences(lambda w, rows=rows: cost(w, *patterns.take(rows)), weights)
        velocity = momentum * velocity + gradient
        weights -= rates * velocity
    np.testing.assert_allclose(trial.weights, weights, atol=1e-5)


@pytest.mark.slow
def test_a_net_in_four_lanes_learns_the_same_in_any_company(rng):
    network = Network.stacked(3, [4], TANH, direct=False)
    starts = [network.random_weights(rng) for _ in range(6)]
    sets = [Patterns(*np.hsplit(rng.normal(size=(count, 4)), [3])) for count in (41, 12)]
    together, alone = ([Trial(start, *sets) for start in starts] for _ in range(2))
    for trials in (together, *([trial] for trial in alone)):
        train(network, trials, Schedule(5, 0.05, batch=8))
    for trial, twin in zip(together, alone, strict=True):
        np.testing.assert_array_equal(trial.weights, twin.weights)
        errors = network(trial.weights, sets[1].inputs) - sets[1].targets
        assert trial.validation_cost == pytest.approx(np.mean(errors**2), rel=1e-5)


def test_a_trial_learns_the_same_whether_or_not_its_company_shares_its_patterns(rng):
    network = Network.stacked(3, [4], TANH, direct=True)
    start = network.random_weights(rng)
    own, other = (Patterns(*np.hsplit(rng.normal(size=(40, 4)), [3])) for _ in range(2))
    sharing, apart = ([Trial(start, own, own), Trial(start, p, p)] for p in (own, other))
    for trials in (sharing, apart):
        train(network, trials, Schedule(3, 0.05))
    np.testing.assert_array_equal(sharing[0].weights, apart[0].weights)
    assert sharing[0].curve == apart[0].curve != apart[1].curve
