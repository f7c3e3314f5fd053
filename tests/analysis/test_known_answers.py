import numpy as np
import pytest
from sklearn.metrics import mutual_info_score
from statsmodels.tsa.arima_process import arma_generate_sample
from statsmodels.tsa.stattools import acf

from santafe import analysis
from santafe.methods import FeedforwardNet


def iterated(rule, length):
    x = [0.1, 0.123]
    for _ in range(length + 100):
        x.append(rule(x[-1], x[-2]))
    return np.array(x[-length:])


def logistic(length):
    return iterated(lambda x, _: 4 * x * (1 - x), length)


def henon(length):
    return iterated(lambda x, y: 1 - 1.4 * x**2 + 0.3 * y, length)


def ar2(rng, length):
    return arma_generate_sample([1, -1.0, 0.5], [1], length, distrvs=rng.standard_normal)


def net(series, lags):
    return FeedforwardNet(lags=lags, epochs=400, learning_rate=0.01).fit(series)


def test_the_logistic_map_makes_one_bit_a_step():
    assert analysis.source_entropy(logistic(100_000), 6) == pytest.approx(1, abs=0.05)


def test_the_logistic_map_has_the_exponent_ln_2():
    assert analysis.lyapunov_exponents(net(logistic(2000), 1))[0] == pytest.approx(
        np.log(2), abs=0.05
    )


def test_the_henon_map_has_its_exponents():
    trained = net(henon(3000), 2)
    largest, smallest = analysis.lyapunov_exponents(trained)
    assert largest == pytest.approx(0.42, abs=0.05)
    assert np.exp(largest + smallest) == pytest.approx(0.3, abs=0.05)  # The map's area factor.
    assert 2 <= analysis.effective_rank(trained) < 12


def test_a_product_of_lags_interacts_and_a_sum_does_not(rng):
    def share(rule):
        series = iterated(lambda a, b: rule(a, b) + 0.5 * rng.standard_normal(), 4000)
        return analysis.interaction_nonlinearity(net(series, 2))

    assert share(lambda a, b: 1.5 * np.tanh(a) * np.tanh(b)) > 0.5
    assert share(lambda a, b: np.cos(2 * a) + np.sin(2 * b)) < 0.1


def test_a_net_bends_more_for_a_map_than_for_a_linear_process(rng):
    assert analysis.unit_nonlinearity(net(ar2(rng, 2000), 2)) < analysis.unit_nonlinearity(
        net(henon(2000), 2)
    )


def test_white_noise_has_no_redundancy_beyond_its_bias(rng):
    noise, expected = rng.random(50_000), (8**2 - 1) * (8 - 1) / (2 * 50_000 * np.log(2))
    assert analysis.redundancy_bias(noise, 3) == pytest.approx(expected, rel=0.2)
    assert analysis.redundancy(noise, 3) == pytest.approx(expected, rel=0.2)
    assert analysis.block_entropy(noise, 2) == pytest.approx(6, abs=0.01)
    assert analysis.embedding_dimension(noise, most=3) is None


def test_too_small_a_sample_warns(rng):
    with pytest.warns(analysis.SmallSampleWarning, match="dimension 5"):
        analysis.redundancy(rng.random(1000), 5)


def test_mutual_information_agrees_with_scikit_learn(laser):
    symbols = laser // 32
    expected = mutual_info_score(symbols[3:], symbols[:-3]) / np.log(2)
    assert analysis.mutual_information(laser, 3) == pytest.approx(expected)


def test_the_logistic_map_needs_one_lag_and_forgets_within_a_few_steps():
    series = logistic(50_000)
    assert analysis.embedding_dimension(series, bins=32, most=4) == 1
    assert 4 <= analysis.prediction_horizon(series, 2, most=30) <= 8


def test_autocorrelation_agrees_with_statsmodels(rng):
    series = ar2(rng, 500)
    np.testing.assert_allclose(
        analysis.autocorrelation(series, 20), acf(series, nlags=20), atol=1e-12
    )


def test_the_spectrum_holds_the_variance_and_the_entropy_rate_is_the_innovations(rng):
    series = ar2(rng, 50_000)
    frequencies, power = analysis.spectrum(series)
    assert np.trapezoid(power, frequencies) == pytest.approx(series.var(), rel=0.03)
    assert analysis.linear_entropy_rate(series) == pytest.approx(
        0.5 * np.log2(2 * np.pi * np.e), abs=0.02
    )


def test_dvs_is_best_at_the_global_end_for_a_linear_process_and_at_the_local_end_for_a_map(rng):
    linear = analysis.dvs_curve(ar2(rng, 10_000), 4, queries=2000, most_neighbours=500)
    assert linear.best == linear.neighbours[-1]
    chaotic = analysis.dvs_curve(henon(3000), 2)
    assert chaotic.best <= chaotic.neighbours[1]


def test_the_delay_embedding_puts_the_newest_value_first():
    assert analysis.delay_embedding(range(6), 3, 2).tolist() == [[4, 2, 0], [5, 3, 1]]


def test_residual_checks_on_a_worked_example():
    check = analysis.check_residuals([0, 2, 0, 2], [0, 1, 0, -1], lags=1)
    assert check.sorted_errors.tolist() == [3, 1, 0, 0]
    assert (check.error_mean, check.r2, check.random_walk_ratio) == (1, -1.5, 10 / 12)


def test_the_design_procedure_takes_logs_of_growth_and_beats_ar_on_a_map(rng):
    growth = np.exp(np.cumsum(0.01 + 0.01 * rng.standard_normal(400)))
    design = analysis.design_network(growth, horizon=4, epochs=5)
    assert (design.net.transform, design.net.difference, 4 % design.net.rate) == ("log", True, 0)
    design = analysis.design_network(henon(800), max_order=4, epochs=1000)
    assert design.net_check.r2 > 0.9 > design.linear_check.r2
