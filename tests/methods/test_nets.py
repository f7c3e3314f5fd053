import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter
from scipy.stats import kstest

from santafe.distributions.interface import Z95
from santafe.methods import (
    AR,
    ARSeededNet,
    DensityNet,
    EchoStateNet,
    ErrorBarNet,
    FeedforwardNet,
    FIRNet,
    NARMANet,
)
from santafe.methods.core.forecaster import fit_seeds
from santafe.methods.networks.dense.density import fractional_bins
from santafe.methods.networks.dense.per_step import fit_at_rates
from santafe.methods.networks.dense.seeded import seeded_weights
from santafe.series import histories_before
from santafe.studies.weigend.density import has_two_modes


def one_step(model, series, start):
    mean, sd = model.predict(histories_before(series, np.arange(start, len(series))), 1)
    return mean[:, 0], sd[:, 0]


@given(
    st.lists(st.tuples(st.floats(-3, 3), st.floats(-1, 1)), min_size=1, max_size=20),
    st.sampled_from([1, 0.5, 0.1]),
)
def test_the_seeded_net_starts_within_the_bound_of_eq_16(pairs, slope):
    coefficients, x = np.transpose(pairs)
    network = ARSeededNet(slope=slope).build_network(len(x))
    output = network(seeded_weights(network, coefficients), x[None])[0, 0]
    bound = 1 - np.tanh(slope / 2) / (slope / 2)
    assert abs(output - coefficients @ x) <= bound * np.abs(coefficients * x).sum() + 1e-12


def test_an_untrained_seeded_net_forecasts_as_its_ar_model(rng):
    series = np.sin(0.4 * np.arange(300)) + 0.1 * rng.standard_normal(300)
    net = ARSeededNet(order=5, slope=0.05, epochs=1, learning_rate=1e-12, holdout=0).fit(series)
    np.testing.assert_allclose(
        net.forecast(5).mean, AR(order=5).fit(series).forecast(5).mean, atol=2e-3
    )


def test_the_unscaled_seeded_net_sees_the_plain_log_differences(rng):
    series = rng.lognormal(size=50)
    net = ARSeededNet(order=2, transform="log", difference=True, scale="none", epochs=1).fit(series)
    np.testing.assert_allclose(
        net.protocol_.transformed.preprocessing.recent([series], 49)[0], np.diff(np.log(series))
    )


def test_fir_keeps_the_candidate_that_iterates_best_through_the_collapse(laser):
    net = FIRNet(epochs=20).fit(laser[:1000])
    before_collapse, holdout = net._selection_origins(
        net.protocol_.transformed.preprocessing.fit(laser[:1000]), 900
    )
    assert 540 <= before_collapse <= 570 and holdout == 900
    np.testing.assert_array_equal(net.weights_, net.candidates_[np.argmin(net.selection_errors_)])
    assert len(set(net.selection_errors_)) == 4


def test_fir_does_not_learn_from_its_holdout(rng):
    series = rng.normal(size=200)
    shuffled = np.r_[series[:180], series[:179:-1]]
    first, second = (FIRNet(epochs=3).fit(s).candidates_ for s in (series, shuffled))
    np.testing.assert_allclose(first, second, atol=1e-5)


def test_fir_starts_as_in_wans_toolbox(rng):
    shape = FIRNet().shape
    starts = [shape.layers(shape.random_weights(rng)) for _ in range(500)]
    for layer, (fan_in, bias_fan_in) in enumerate([(25, 1), (60, 60), (60, 60)]):
        for part, count in enumerate([fan_in, bias_fan_in]):
            draws = np.ravel([start[layer][part] for start in starts])
            limit = np.sqrt(3 / count) / 2
            assert kstest(draws, "uniform", (-limit, 2 * limit)).pvalue > 0.001


def test_zero_biases_change_nothing_else_in_the_start():
    shape = FIRNet().shape
    usual, zero = (shape.random_weights(np.random.default_rng(1), z) for z in (False, True))
    assert np.count_nonzero(usual != zero) == 25
    assert not any(biases.any() for _, biases in shape.layers(zero))


def test_fir_holds_its_rate_for_2500_epochs_and_then_lowers_it():
    rates = FIRNet()._rates
    assert (rates[:2500] == 0.005).all()
    np.testing.assert_allclose(rates[2500:], np.geomspace(0.005, 0.0001, 500))
    np.testing.assert_allclose(FIRNet(epochs=3)._rates, [0.005, 0.005, 0.0001])


def test_input_noise_shrinks_a_linear_fir_net_as_errors_in_variables_do(rng):
    series = lfilter([1], [1, -0.8], rng.standard_normal(4000))
    slope = np.corrcoef(series[:-1], series[1:])[0, 1]
    for noise in (0, 1):
        net = FIRNet(hidden=(), taps=(1,), epochs=30, holdout=0, candidates=1, input_noise=noise)
        assert net.fit(series).weights_[0] == pytest.approx(slope / (1 + noise**2), abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("validation", [0, 0.2])
def test_a_fir_nets_noise_is_its_own_in_any_company(validation, rng):
    series, net = rng.standard_normal(150), FIRNet(epochs=4, input_noise=0.3, validation=validation)
    beside = fit_seeds(net, series, 1, range(5))[4]
    np.testing.assert_array_equal(beside.weights_, net.set_params(seed=4).fit(series).weights_)


def test_a_bias_range_moves_the_hidden_biases_alone():
    network = ErrorBarNet().build_network(25)
    usual, biased = (network.random_weights(np.random.default_rng(0), 1, r) for r in (0, 2))
    hidden = np.concatenate([network.biases(biased, layer) for layer in (1, 2)])
    assert np.count_nonzero(usual != biased) == np.count_nonzero(hidden) == 12 + 30
    assert 1.5 < np.abs(hidden).max() <= 2


@pytest.mark.parametrize("kind", [FeedforwardNet, ErrorBarNet])
def test_a_net_that_does_not_learn_keeps_its_starting_biases(kind, rng):
    net = kind(epochs=1, learning_rate=1e-12, bias_range=2).fit(rng.standard_normal(200))
    biases = net.network_.biases(np.ravel(net.weights_), 1)
    assert 1 < np.abs(biases).max() <= 2


def test_narma_uses_its_residuals(rng):
    shocks = rng.standard_normal(3001)
    series = shocks[1:] + 0.9 * shocks[:-1]
    net = NARMANet(p=1, q=1, epochs=100).fit(series[:2000])
    errors = [
        np.mean((one_step(m, series, 2000)[0] - series[2000:]) ** 2)
        for m in (net, AR(order=1).fit(series[:2000]))
    ]
    assert errors[0] < 0.85 * errors[1]


def test_the_error_bar_net_recovers_a_noise_level_that_varies(rng):
    def noise(x):
        return 0.1 + 0.4 / (1 + np.exp(-4 * x))

    x = [0.0]
    for shock in rng.standard_normal(9000):
        x.append(0.8 * np.sin(2 * x[-1]) + noise(x[-1]) * shock)
    x = np.array(x)
    mean, sd = one_step(ErrorBarNet(lags=1).fit(x[:6000]), x, 6000)
    assert np.median(np.abs(sd / noise(x[5999:-1]) - 1)) < 0.1
    assert 0.92 <= np.mean(np.abs(x[6000:] - mean) <= Z95 * sd) <= 0.98


def test_the_density_net_finds_both_modes(rng):
    x = [0.0]
    for side, shock in zip(rng.choice([-1, 1], 3000), rng.standard_normal(3000), strict=True):
        x.append(0.3 * x[-1] + side + 0.1 * shock)
    centres, chances = DensityNet(lags=1, epochs=40).fit(x).densities([[1.0]], 1)
    assert has_two_modes(chances).all()
    for mode in (-0.7, 1.3):
        assert chances[0, 0, np.abs(centres - mode) < 0.35].sum() == pytest.approx(0.5, abs=0.15)


@given(st.floats(-1, 4))
def test_fractional_bins_lose_nothing(value):
    centres = np.array([-1, 0, 0.5, 4])
    shares = fractional_bins(np.array(value), centres)
    assert shares @ centres == pytest.approx(value, abs=1e-12)
    assert shares.sum() == pytest.approx(1) and np.count_nonzero(shares) <= 2


def test_the_reservoir_continues_a_wave():
    series = np.sin(0.3 * np.arange(650)) + 0.5 * np.sin(0.11 * np.arange(650))
    forecast = EchoStateNet(warmup=150).fit(series[:630]).forecast(20)
    np.testing.assert_allclose(forecast.mean, series[630:], atol=0.01)


def test_the_reservoir_forecasts_as_reservoirpy_does_on_its_own(rng):
    from reservoirpy.nodes import Reservoir, Ridge

    noise = rng.standard_normal((300, 1))
    x = (noise - noise.mean()) / noise.std()
    bias = np.random.default_rng(3).uniform(-0.5, 0.5, 40)
    theirs = Reservoir(
        40, lr=0.5, sr=0.9, input_scaling=0.5, input_connectivity=1, bias=bias, seed=3
    )
    readout = Ridge(ridge=0.1).fit(theirs.run(x[:-1])[49:], x[50:])
    theirs.reset()
    expected = readout.run(theirs.run(x[-50:]))[-1]
    ours = EchoStateNet(units=40, ridge=0.1, seed=3).fit(x[:, 0])
    np.testing.assert_allclose(ours.forecast(1).mean, expected, atol=1e-9)


def test_nets_at_several_rates_learn_as_they_would_alone(rng):
    series, net = rng.standard_normal(80), FeedforwardNet(lags=3, hidden=(2,), epochs=5)
    rates = 0.002, 0.03
    for rate, nets in zip(rates, fit_at_rates(net, rates, series, 1, range(3)), strict=True):
        alone = FeedforwardNet(lags=3, hidden=(2,), epochs=5, learning_rate=rate, seed=2)
        np.testing.assert_array_equal(nets[2].weights_, alone.fit(series).weights_)
