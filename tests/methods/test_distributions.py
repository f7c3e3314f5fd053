"""Quantiles, sampled paths, and distributions that are no Gaussians."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from santafe import Forecaster, InputError, Mixture, Preprocessing, Traits, check_method
from santafe import methods as m
from santafe.evaluation.metrics import mixture_crps, mixture_log_score
from santafe.evaluation.mixtures import packed, unpacked
from santafe.methods.core.distribution import of_paths, quantiles_of
from santafe.methods.core.forecasting import guarded_prediction


@st.composite
def mixtures(draw):
    rng = np.random.default_rng(draw(st.integers(0, 1000)))
    count = draw(st.integers(1, 4))
    return Mixture(
        rng.dirichlet(np.ones(count)), rng.normal(0, 3, count), rng.uniform(0.3, 2, count)
    )


def cdf(mixture, x):
    return stats.norm.cdf(x, mixture.means, mixture.sds) @ mixture.weights


@given(mixtures(), st.floats(0.001, 0.999))
def test_a_quantile_has_its_share_below_it(mixture, level):
    assert cdf(mixture, quantiles_of(mixture, np.array(level))) == pytest.approx(level, abs=1e-9)


@given(mixtures(), st.floats(-8, 8))
def test_scores_equal_their_definitions(mixture, truth):
    below = integrate.quad(lambda x: cdf(mixture, x) ** 2, -40, truth)[0]
    above = integrate.quad(lambda x: (1 - cdf(mixture, x)) ** 2, truth, 40)[0]
    assert mixture_crps(np.array(truth), mixture) == pytest.approx(below + above, rel=1e-6)
    density = stats.norm.pdf(truth, mixture.means, mixture.sds) @ mixture.weights
    assert mixture_log_score(np.array(truth), mixture, None) == pytest.approx(-np.log(density))
    mass = cdf(mixture, truth + 0.25) - cdf(mixture, truth - 0.25)
    assert np.exp(-mixture_log_score(np.array(truth), mixture, 0.5)) == pytest.approx(
        mass, abs=1e-12
    )


def test_a_far_miss_has_a_finite_log_score():
    mixture = Mixture(np.array([0.5, 0.5, 0.0]), np.array([0.0, 1.0, 100.0]), np.ones(3))
    assert mixture_log_score(np.array(101.0), mixture, None) == pytest.approx(5001.61, abs=0.01)


def test_a_few_sharp_paths_score_nearly_as_the_distribution_that_they_come_from(rng):
    means, truth = rng.standard_normal((4000, 32)), rng.standard_normal(4000)
    mixture = of_paths(means, np.full(means.shape, 1e-3))
    assert mixture_log_score(truth, mixture, None).mean() < stats.norm.entropy() + 0.1
    np.testing.assert_allclose(mixture.moments().mean, means.mean(axis=1), atol=1e-12)
    np.testing.assert_allclose(mixture.moments().sd ** 2, means.var(axis=1) + 1e-6)


def test_stored_mixtures_keep_their_scores_at_any_level_and_with_any_number_of_components(rng):
    def mixture(count):
        shape = 2, 3, count
        weights = rng.dirichlet(np.ones(count), shape[:2])
        return Mixture(weights, 1e9 + rng.normal(size=shape), rng.uniform(0.5, 1, shape))

    seeds, truth = [mixture(2), mixture(4)], np.full((2, 3), 1e9)
    mean, sd = np.stack([own.moments() for own in seeds], axis=1)
    stored = unpacked(packed(seeds, mean, sd), mean, sd)
    expected = [mixture_crps(truth, own) for own in seeds]
    np.testing.assert_allclose(mixture_crps(truth, stored), expected, rtol=1e-5)


def autoregression(rng, length=6000):
    x = np.zeros(length)
    for t, shock in enumerate(rng.standard_normal(length - 1)):
        x[t + 1] = 0.8 * x[t] + shock
    return x


def test_without_a_distribution_of_its_own_a_method_gives_the_gaussians_quantiles(rng):
    model = m.AR(order=1).fit(autoregression(rng))
    expected = stats.norm.ppf([[0.1], [0.5], [0.99]], *model.forecast(4))
    np.testing.assert_allclose(model.quantiles(4, [0.1, 0.5, 0.99]), expected)
    np.testing.assert_allclose(model.quantiles(4, 0.1), expected[0])


@pytest.mark.parametrize(
    "method", [m.AR(order=1), m.ErrorBarNet(lags=1, epochs=20), m.KNN(lags=1, neighbours=100)]
)
def test_paths_of_an_autoregression_have_its_correlations(method, rng):
    """250 backtests leave a correlation uncertain by 0.06."""
    paths = method.fit(autoregression(rng)).sample(5, paths=4000)
    responses = np.tril(0.8 ** np.subtract.outer(np.arange(5), np.arange(5)))
    covariance = responses @ responses.T
    sds = np.sqrt(np.diag(covariance))
    np.testing.assert_allclose(np.corrcoef(paths.T), covariance / np.outer(sds, sds), atol=0.18)
    np.testing.assert_allclose(paths.std(axis=0), sds, rtol=0.25)


def test_a_seed_fixes_the_paths_and_they_reach_past_any_backtest(rng):
    model = m.Persistence().fit(rng.standard_normal(20))
    paths = model.sample(40, paths=2000, seed=3)
    np.testing.assert_array_equal(paths, model.sample(40, paths=2000, seed=3))
    assert not np.array_equal(paths, model.sample(40, paths=2000, seed=4))
    np.testing.assert_allclose(paths.std(axis=0), model.forecast(40).sd, rtol=0.1)


def test_the_density_net_keeps_two_modes_apart(rng):
    """After a 2 comes a 1 or a 3. The Gaussian would put most of its mass between them."""
    series = np.column_stack([rng.choice([1, 3], 300), np.full(300, 2)]).ravel()
    model = m.DensityNet(lags=1, bins=8, epochs=50).fit(series + rng.normal(0, 0.03, 600))
    assert model.quantiles(1, [0.25, 0.75])[:, 0] == pytest.approx([1, 3], abs=0.2)
    assert np.mean(np.abs(model.sample(1, paths=1000) - 2) < 0.5) < 0.15


@dataclass
class Coin(Forecaster):
    """One standard deviation up or down."""

    weight: float = 0.5
    rate: int = 1
    traits = Traits(own_error_bars=True)

    @property
    def preprocessing(self):
        return Preprocessing(rate=self.rate)

    def extend(self, past, horizon):
        shape = len(past.recent), horizon, 2
        return Mixture(np.full(shape, self.weight), np.ones(shape) * [-1, 1], np.full(shape, 0.01))


@pytest.mark.parametrize(
    "method", [Coin(), Coin(rate=2), m.Tuned(method=Coin(), grid={"rate": [1]})]
)
def test_a_users_mixture_comes_back_in_the_series_units(method):
    check_method(method)
    model = method.fit([10, 30] * 20)
    np.testing.assert_allclose(model.quantiles(3, [0.25, 0.75]), [[10] * 3, [30] * 3])
    np.testing.assert_allclose(model.forecast(3), [[20] * 3, [10] * 3], rtol=1e-3)


def test_a_mixture_widens_with_the_sd_after_a_short_history(rng):
    model = m.ErrorBarNet(lags=6, epochs=30).fit(np.sin(np.arange(400.0)))
    forecast, own, _ = guarded_prediction(model, [np.sin(np.arange(n)) for n in (2, 50)], 2)
    assert forecast.sd[0, 0] > 0.7 > 2 * forecast.sd[1, 0]
    np.testing.assert_allclose(own.moments(), forecast, atol=1e-7)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda model: model.quantiles(2, [80, 95]), "between 0 and 1"),
        (lambda model: model.quantiles(2, [0.5, 1.0]), "between 0 and 1"),
        (lambda model: model.quantiles(2, []), "between 0 and 1"),
        (lambda model: model.quantiles(0, 0.5), "horizon"),
        (lambda model: model.sample(2, paths=0), "paths cannot be 0"),
        (lambda model: model.sample(2, seed=-1), "seed cannot be -1"),
        (lambda model: m.AR().sample(2), "Call fit"),
        (lambda model: Coin(weight=0.7).fit([1, 2, 3]).forecast(1), "add up to one"),
    ],
)
def test_wrong_arguments_get_a_clear_error(call, words):
    with pytest.raises(InputError, match=words):
        call(m.Mean().fit([1.0, 2.0, 4.0, 3.0, 1.0, 2.0]))
