"""Quantiles, sampled paths, and distributions that are no Gaussians."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

from santafe import (
    DivergenceWarning,
    Forecast,
    Forecaster,
    InputError,
    Mixture,
    Preprocessing,
    Quantiles,
    Samples,
    Traits,
    check_method,
)
from santafe import methods as m
from santafe.methods.core.adapter import adapted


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
    histories = [np.sin(np.arange(n)) for n in (2, 50)]
    forecast = model.predict(histories, 2)
    assert forecast.sd[0, 0] > 0.7 > 2 * forecast.sd[1, 0]
    np.testing.assert_allclose(model.distribution(histories, 2).moments(), forecast, atol=1e-7)


LEVELS = [0.025, 0.1, 0.5, 0.9, 0.975]
NODES = stats.norm.ppf((np.arange(2001) + 0.5) / 2001)
KINDS = {
    "gaussian": lambda mean, sd: Forecast(mean, np.full(mean.shape, sd)),
    "mixture": lambda mean, sd: Mixture(*np.broadcast_arrays([0.3, 0.7], mean[..., None], sd)),
    "quantiles": lambda mean, sd: Quantiles(LEVELS, stats.norm.ppf(LEVELS, mean[..., None], sd)),
    "samples": lambda mean, sd: Samples(mean[:, None] + sd * NODES[:, None]),
}
every_kind = pytest.mark.parametrize("kind", KINDS)


@dataclass
class Normal(Forecaster):
    """In the units that it sees, each step is normal around 0.1 with an sd of 0.5."""

    kind: str
    transform: str = "none"
    difference: bool = False
    rate: int = 1
    traits = Traits(own_error_bars=True)

    @property
    def preprocessing(self):
        return Preprocessing(self.transform, self.rate, self.difference, scale="none")

    def extend(self, past, horizon):
        return KINDS[self.kind](np.full((len(past.recent), horizon), 0.1), 0.5)


WIDE = np.tile([0.2, 1.0, 9.0, 3.0], 10)


@every_kind
@pytest.mark.parametrize("rate", [1, 2])
def test_a_methods_intervals_survive_a_log_transform(kind, rate):
    model = Normal(kind, "log", rate=rate).fit(WIDE)
    found, expected = model.distribution([WIDE], 3), stats.lognorm(0.5, scale=np.exp(0.1))
    np.testing.assert_allclose(found.quantiles(LEVELS)[0], [expected.ppf(LEVELS)] * 3, rtol=3e-3)
    np.testing.assert_allclose(found.mean, expected.mean(), rtol=1e-3)
    np.testing.assert_allclose(model.forecast(3).sd, expected.std(), rtol=5e-3)
    assert (model.sample(3, paths=500) > 0).all()


@every_kind
def test_intervals_that_widen_after_a_log_transform_stay_lognormal(kind):
    padded = Normal(kind, "log", rate=4).fit(WIDE).distribution([WIDE[:2]], 1)
    sigma = np.sqrt(np.log1p(WIDE.var() / padded.mean.item() ** 2))
    expected = stats.lognorm(sigma, scale=padded.mean.item() * np.exp(-(sigma**2) / 2))
    assert padded.sd == pytest.approx(WIDE.std())
    assert padded.quantiles(0.9) == pytest.approx(expected.ppf(0.9), rel=0.2)
    assert padded.quantiles(0.5) > 0


@pytest.mark.parametrize("transform", ["none", "log"])
def test_tuning_widens_a_gaussian_that_is_too_sure(transform):
    tuned = m.Tuned(method=Normal("gaussian", transform), grid={}).fit(WIDE)
    assert (tuned.forecast(2).sd > WIDE.std()).all()


@every_kind
def test_a_distribution_scores_a_list(kind):
    found = Normal(kind).fit(WIDE).distribution([WIDE], 2)
    np.testing.assert_allclose(
        found.log_score([[0, 1]]), [-stats.norm.logpdf([0, 1], 0.1, 0.5)], atol=0.02
    )
    assert found.crps([[0, 1]]).shape == found.cdf([[0, 1]]).shape == (1, 2)


@every_kind
def test_changes_add_up_as_independent_unless_they_are_paths(kind):
    found = Normal(kind, difference=True).fit(WIDE).distribution([WIDE], 4)
    steps = np.arange(1, 5)
    expected = stats.norm(3 + 0.1 * steps, 0.5 * (steps if kind == "samples" else np.sqrt(steps)))
    np.testing.assert_allclose(found.quantiles(0.9)[0], expected.ppf(0.9), rtol=2e-3)


@every_kind
def test_a_plain_class_may_return_any_kind(kind):
    class Plain:
        def fit(self, series):
            pass

        def predict(self, histories, horizon):
            return KINDS[kind](np.tile([[history[-1]] for history in histories], horizon), 2.0)

    check_method(Plain)
    found = adapted(Plain, {}).fit(WIDE, 2).distribution([WIDE], 2)
    np.testing.assert_allclose(found.quantiles(0.9), stats.norm.ppf(0.9, 3, 2), rtol=1e-3)


@pytest.mark.parametrize("kind", ["quantiles", "samples"])
def test_tuning_leaves_quantiles_and_samples_as_they_are(kind):
    alone = Normal(kind).fit(WIDE).quantiles(2, LEVELS)
    tuned = m.Tuned(method=Normal(kind), grid={"rate": [1]}).fit(WIDE)
    np.testing.assert_array_equal(tuned.quantiles(2, LEVELS), alone)


@every_kind
def test_steps_that_the_guard_replaces_become_the_naive_gaussian(kind):
    class Leaving(Normal):
        def extend(self, past, horizon):
            return KINDS[self.kind](np.array([[3.0, 500.0]]), 0.5)

    with pytest.warns(DivergenceWarning):
        found = Leaving(kind).fit(WIDE).quantiles(2, 0.9)
    expected = stats.norm.ppf(0.9, [3, WIDE.mean()], [0.5, WIDE.std()])
    np.testing.assert_allclose(found, expected, rtol=1e-3)


def test_samples_are_drawn_as_whole_paths():
    class Two(Normal):
        def extend(self, past, horizon):
            return Samples(np.tile([[1.0, 2.0], [2.0, 1.0]], (len(past.recent), 1, 1)))

    assert set(map(tuple, Two("").fit(WIDE).sample(2))) == {(1, 2), (2, 1)}


@pytest.mark.parametrize("method", [m.Auto(), m.Tuned(method=m.Auto(), grid={}, steps=2)])
def test_auto_gives_no_negative_count_in_any_form(method, rng):
    counts = rng.poisson(0.6, 80).astype(float)
    model = method.fit(counts, 2)
    found = model.distribution([counts], 2)
    assert (found.mean < 1.96 * found.sd).all()
    assert (found.quantiles(0.025) == 0).all() and (model.quantiles(2, 0.025) == 0).all()
    assert model.sample(2).min() == model.simulate(40).min() == 0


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
        (lambda model: Quantiles([0.5], [[[1.0]]]), "two levels"),
        (lambda model: Quantiles([0.9, 0.1], [[[1.0, 2.0]]]), "rising order"),
        (lambda model: Quantiles([0.1, 0.9], [[[2.0, 1.0]]]), "Sort them"),
        (lambda model: Quantiles([0.1, 0.9], np.ones((2, 1, 3))), "histories, horizon, 2"),
        (lambda model: Samples(np.ones((4, 3))), "histories, paths, horizon"),
    ],
)
def test_wrong_arguments_get_a_clear_error(call, words):
    with pytest.raises(InputError, match=words):
        call(m.Mean().fit([1.0, 2.0, 4.0, 3.0, 1.0, 2.0]))
