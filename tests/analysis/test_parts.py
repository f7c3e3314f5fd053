"""The parts of `characterise`, and the older functions that share them, against other sources."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import approx_fprime
from scipy.signal import lfilter
from scipy.spatial.distance import cdist

import santafe
from santafe import InputError, analysis
from santafe.analysis.glitches import glitches
from santafe.analysis.questions.emulator import Emulator
from santafe.analysis.questions.states import natural_delay
from santafe.data.chaotic import DEVELOPMENT, HELD_OUT
from santafe.data.dynamics import System, delay_equation, mapping
from santafe.data.systems import mackey_glass_slope, quadratic_map
from santafe.kernels.pairs import close_pairs
from santafe.methods import FeedforwardNet
from santafe.studies.analyse_calibration import AnalyseCalibration


@settings(max_examples=30, deadline=None, derandomize=True)
@given(stride=st.integers(1, 4), window=st.integers(1, 30), seed=st.integers(0, 99))
def test_close_pairs_are_those_that_scipy_finds(stride, window, seed):
    rng = np.random.default_rng(seed)
    values = np.where(rng.random(80) < 0.05, np.nan, rng.integers(20, size=80))
    radii = np.array([10, 5, 2, 0.0])
    counts = close_pairs(values, stride, 3, np.arange(window, 80), radii)
    for dimension, found in enumerate(counts, 1):
        vectors = np.lib.stride_tricks.sliding_window_view(values, (dimension - 1) * stride + 1)
        vectors = vectors[:, ::stride]
        whole = ~np.isnan(vectors).any(axis=1)
        distances = cdist(vectors, vectors, "chebyshev")[np.triu(np.outer(whole, whole), window)]
        assert found.tolist() == [np.sum(distances <= radius) for radius in radii]


def test_an_emulators_derivatives_are_its_finite_differences(rng):
    net, states = Emulator.random(3, 4, 1000, rng), rng.standard_normal((5, 3))
    net = net._replace(weights=rng.standard_normal(len(net.weights)))
    by_weight = approx_fprime(net.weights, lambda weights: net._replace(weights=weights)(states))
    np.testing.assert_allclose(net.gradients(states).T, by_weight, atol=1e-4)
    by_value = [approx_fprime(state, lambda x: net(x[None])[0]) for state in states]
    np.testing.assert_allclose(net.slopes(states), by_value, atol=1e-5)


def test_the_delay_follows_the_sampling_and_not_the_noise(rng):
    wave, noise = np.sin(2 * np.pi * np.arange(8000) / 100), rng.standard_normal(8000)
    assert 20 <= natural_delay(wave + 0.1 * noise) <= 40
    assert 2 <= natural_delay((wave + 0.1 * noise)[::10]) <= 4
    assert natural_delay(noise) == natural_delay(np.sin(3 * np.arange(8000))) == 1


@pytest.mark.parametrize(
    ("system", "exponent", "dimension"),
    [
        (DEVELOPMENT["Hénon map"], 0.419, 1.22),
        (DEVELOPMENT["Lorenz"], 0.02 * 0.906, 2.05),
        (HELD_OUT["skew tent map"], -0.65 * np.log(0.65) - 0.35 * np.log(0.35), 1),
    ],
)
@pytest.mark.slow
def test_the_equations_give_the_known_values(system, exponent, dimension):
    chaos = system.chaos()
    assert chaos.exponent == pytest.approx(exponent, rel=0.01)
    assert system.correlation_dimension(chaos.states) == pytest.approx(dimension, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "delay"), [("mackey-glass", 17), ("mackey-glass-30", 30)])
def test_a_data_sets_exponent_is_that_of_its_equation(name, delay):
    system = System(delay_equation(mackey_glass_slope, 2, 10), [1.2] * (5 * delay + 1))
    exponent = system.chaos(count=50, steps=4000).exponent / 2
    assert santafe.load(name).lyapunov == pytest.approx(exponent, rel=0.04)


@pytest.mark.slow
def test_boards_give_lyapunov_times_only_where_the_exponent_is_known():
    board = santafe.evaluate(["ar"], "mackey-glass-rolling")
    assert board["VPT in Lyapunov times"].item() == pytest.approx(0.0051 * board["VPT"].item())
    assert "VPT in Lyapunov times" not in santafe.evaluate(["ar"], "laser-contest")


@pytest.mark.slow
def test_the_study_of_error_rates_counts_what_it_was_told():
    study = AnalyseCalibration(half="development", systems=["Ricker map"], cases=[(300, 0.0, 2, 1)])
    (rates,), verdicts, series = (table.rows for table in study.run({}, {}).tables)
    assert (rates["called chaotic"], rates["others called chaotic"]) == (1, 0)
    errors = [abs(row["exponent"] / 0.385 - 1) for row in series]
    assert rates["exponent's error"] == pytest.approx(np.mean(errors), abs=0.005)
    assert verdicts[0]["chaotic"] == 2 and len(verdicts) == 1 + rates["other series"]


def test_orbits_that_end_on_a_cycle_do_not_count():
    """The second coordinate switches the logistic map to a cycle or to chaos."""

    def image(x, switch):
        growth = np.where(switch < 0.005, 3.2, 3.999999)
        return [growth * x * (1 - x), np.where(switch < 0.005, 0, 1)]

    chaos = System(mapping(image), [0.3, 0]).chaos(count=40)
    assert chaos.exponent == pytest.approx(np.log(2), abs=0.01) and 10 < chaos.states.shape[1] < 30


def test_glitches_are_few_and_far(rng):
    series = rng.standard_normal(1000)
    assert not glitches(series).any() and not glitches(1.0 * (series > 3)).any()
    series[[5, 70, 80]] = 30, -999, -999
    assert np.flatnonzero(glitches(series)).tolist() == [5, 70, 80]
    series[::10] = 30
    assert np.flatnonzero(glitches(series)).tolist() == []


def test_one_glitch_does_not_change_the_information(rng):
    (series,) = DEVELOPMENT["Hénon map"].series(rng, 1, 2000)
    clean = analysis.mutual_information(series)
    series[700] = 12.5
    assert analysis.mutual_information(series) == pytest.approx(clean, abs=0.02)


@pytest.mark.parametrize(("polynomial", "order"), [([1, -0.9], 1), ([1, -1.6, 0.8], 2)])
def test_the_embedding_dimension_of_an_autoregression_is_its_order(polynomial, order, rng):
    series = lfilter([1], polynomial, rng.standard_normal(20_000))
    assert analysis.embedding_dimension(series, most=3) == order


@pytest.mark.parametrize(
    ("call", "names"),
    [
        (lambda x: analysis.prediction_horizon(x, 3), "`most` or `dimension`"),
        (lambda x: analysis.embedding_dimension(x, delay=50), "`most` or `delay`"),
        (lambda x: analysis.redundancy(x, 3, 80), "`dimension` or `delay`"),
    ],
)
def test_too_short_a_series_names_the_functions_own_parameters(call, names, rng):
    with pytest.raises(InputError, match=names):
        call(rng.random(100))


@pytest.mark.slow
def test_a_loose_net_gives_way_to_a_closer_fit():
    net = FeedforwardNet(epochs=5).fit(quadratic_map(1000))
    with pytest.warns(UserWarning, match="closer fit"):
        assert analysis.lyapunov_exponents(net)[0] == pytest.approx(np.log(2), abs=0.05)


@pytest.mark.slow
def test_a_positive_exponent_of_cubed_noise_comes_with_a_warning(rng):
    series = lfilter([1], [1, -1.6, 0.8], rng.standard_normal(3000)) ** 3
    with pytest.warns(UserWarning, match="linear noise seen through a curve"):
        analysis.lyapunov_exponents(FeedforwardNet().fit(series))
