"""Every kind of distribution against the definitions, by scipy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from santafe import Forecast, Mixture, Quantiles, Samples
from santafe.distributions.floored import Floored
from santafe.distributions.stored import as_arrays, from_arrays

misses, sds = st.floats(-6, 6), st.floats(0.05, 30)


@given(misses, sds, st.sampled_from([1, 0.001]))
def test_nall_is_the_integral_of_the_gaussian_over_one_step(z, sd, step):
    mass = integrate.quad(stats.norm(0, sd).pdf, z * sd - step / 2, z * sd + step / 2, epsabs=0)[0]
    assert Forecast(0, sd).log_score(z * sd, step) == pytest.approx(-np.log(mass), abs=1e-6)


@given(misses, sds)
def test_nall_without_a_step_is_the_density(z, sd):
    assert Forecast(0, sd).log_score(z * sd, None) == pytest.approx(
        -stats.norm(0, sd).logpdf(z * sd)
    )


def test_a_forty_sigma_miss_stays_finite_and_right():
    assert Forecast(0, 1).log_score(40.0, 1) == pytest.approx(-stats.norm.logsf(39.5))


def mixture(rng, shape=(1, 1)):
    shape = *shape, rng.integers(1, 5)
    weights = rng.dirichlet(np.ones(shape[-1]), shape[:-1])
    return Mixture(weights, rng.normal(0, 3, shape), rng.uniform(0.3, 2, shape))


def quantiles(rng, shape=(1, 1)):
    return Quantiles([0.05, 0.2, 0.5, 0.6, 0.9], rng.uniform(0.2, 2, (*shape, 5)).cumsum(-1) - 3)


def samples(rng, shape=(1, 1)):
    return Samples(rng.normal(0, 3, (shape[0], 7, shape[1])))


def floored(rng, shape=(1, 1)):
    weights, means, sds = mixture(rng, shape)
    return Floored(Mixture(weights, means.clip(-1), sds), np.array(-1.0))


def gaussian(rng, shape=(1, 1)):
    return Forecast(rng.normal(0, 3, shape), rng.uniform(0.3, 2, shape))


generators = st.integers(0, 1000).map(np.random.default_rng)
smooth = pytest.mark.parametrize("kind", [gaussian, mixture, quantiles])
every = pytest.mark.parametrize("kind", [gaussian, mixture, quantiles, samples, floored])
GRID = np.arange(-40, 40, 0.001)[:, None] + 0.0005


@given(generators, st.floats(-8, 8))
def test_a_mixtures_cdf_is_the_weighted_sum(rng, x):
    weights, means, sds = found = mixture(rng)
    assert found.cdf(np.array(x)) == pytest.approx((weights * stats.norm.cdf(x, means, sds)).sum())


@smooth
@given(generators, st.floats(1e-6, 1 - 1e-6))
def test_a_quantile_has_its_share_below_it(kind, rng, level):
    found = kind(rng, (2, 3))
    np.testing.assert_allclose(found.cdf(found.quantiles(level)), level, rtol=1e-8)


@given(generators, st.floats(0.01, 0.99))
def test_quantiles_are_found_among_narrow_components_that_lie_far_apart(rng, level):
    weights, means, sds = mixture(rng, (5, 5))
    found = Mixture(weights, means, sds * 10.0 ** rng.uniform(-6, 0, sds.shape))
    np.testing.assert_allclose(found.cdf(found.quantiles(level)), level, atol=1e-6)


@pytest.mark.parametrize("level", [0.3, 0.5])
def test_no_quantile_is_missed_among_many_lumpy_mixtures(rng, level):
    """On some dozens of these, Newton's steps alone go round in a circle."""
    shape = 1, 100_000, 11
    sds = rng.uniform(0.02, 0.5, shape)
    found = Mixture(np.full(shape, 1 / 11), rng.standard_normal(shape), sds)
    np.testing.assert_allclose(found.cdf(found.quantiles(level)), level, atol=1e-8)


@every
@given(generators, st.integers(-8, 8))
def test_crps_is_its_defining_integral(kind, rng, truth):
    found = kind(rng)
    expected = 0.001 * np.sum((found.cdf(GRID) - (truth <= GRID)) ** 2)
    assert found.crps(np.array(float(truth))) == pytest.approx(expected, abs=1e-3)


@smooth
@given(generators, st.floats(-4, 4))
def test_the_log_score_is_that_of_the_mass_or_of_the_density(kind, rng, truth):
    found, truth = kind(rng), np.array(truth + 0.0123)

    def mass(step):
        return found.cdf(truth + step / 2) - found.cdf(truth - step / 2)

    assert np.exp(-found.log_score(truth, 0.5)) == pytest.approx(mass(0.5), abs=1e-12)
    assert np.exp(-found.log_score(truth)) == pytest.approx(mass(1e-6) / 1e-6, abs=1e-6)


@smooth
@given(generators)
def test_the_moments_are_those_of_the_quantiles(kind, rng):
    found = kind(rng)
    values = found.inverse_cdf((np.arange(20_000)[:, None] + 0.5) / 20_000)
    assert found.mean == pytest.approx(values.mean(), abs=1e-3)
    assert found.sd == pytest.approx(values.std(), rel=1e-3)


def test_a_gaussians_quantiles_give_back_the_gaussian():
    levels, truth = [0.1, 0.3, 0.9], np.array(9.0)
    found, expected = Quantiles(levels, stats.norm.ppf([[levels]], 2, 3)), stats.norm(2, 3)
    np.testing.assert_allclose([found.mean, found.sd], [[[2]], [[3]]])
    assert found.quantiles(0.999) == pytest.approx(expected.ppf(0.999))
    assert found.log_score(truth) == pytest.approx(-expected.logpdf(9))


def test_given_quantiles_come_back_to_the_bit(rng):
    found = quantiles(rng, (3, 4))
    np.testing.assert_array_equal(found.quantiles(found.levels), found.values)


def test_equal_quantiles_are_a_lump_of_mass():
    counts = Quantiles([0.1, 0.3, 0.5, 0.9], [[[0.0, 0.0, 0.0, 2.0]]])
    assert counts.quantiles([0.001, 0.4]).tolist() == [[[0, 0]]]
    assert np.exp(-counts.log_score(np.array(0.0), 1)) == pytest.approx(counts.cdf(np.array(0.5)))
    assert counts.crps(np.array(-1.0)) == pytest.approx(counts.crps(np.array(0.0)) + 1)


def test_a_truth_beyond_equal_quantiles_gets_the_gaussians_log_score():
    counts = Quantiles([0.1, 0.5, 0.8, 0.9], [[[0.0, 0.0, 1.0, 1.0]]])
    for truth in (-1, 2):
        assert counts.log_score(truth) == pytest.approx(
            -stats.norm.logpdf(truth, counts.mean, counts.sd)
        )


def test_the_quantiles_of_samples_are_numpys(rng):
    found, levels = samples(rng, (3, 4)), [0.01, 0.5, 0.77]
    expected = np.moveaxis(np.quantile(found.paths, levels, axis=1), 0, -1)
    np.testing.assert_allclose(found.quantiles(levels), expected)


def test_a_far_miss_has_a_finite_log_score():
    found = Mixture(np.array([0.5, 0.5, 0.0]), np.array([0.0, 1.0, 100.0]), np.ones(3))
    assert found.log_score(np.array(101.0)) == pytest.approx(5001.61, abs=0.01)


def test_a_few_paths_score_nearly_as_the_distribution_that_they_come_from(rng):
    found, truth = Samples(rng.standard_normal((1, 32, 4000))), rng.standard_normal(4000)
    assert found.log_score(truth).mean() < stats.norm.entropy() + 0.1


def test_smoothing_keeps_the_moments_of_paths(rng):
    means = rng.standard_normal((40, 32))
    found = Mixture.of_paths(means, np.full(means.shape, 1e-3))
    np.testing.assert_allclose(found.mean, means.mean(axis=1), atol=1e-12)
    np.testing.assert_allclose(found.sd**2, means.var(axis=1) + 1e-6)


def test_the_chances_of_all_counts_add_up_to_one_above_a_floor():
    found = Floored(Forecast(np.array(0.5), np.array(1.0)), np.array(0.0))
    assert np.exp(-found.log_score(np.arange(12.0), 1)).sum() == pytest.approx(1)


@every
def test_stored_distributions_keep_their_scores(kind, rng):
    seeds, truth = [kind(rng, (2, 3)) for _ in range(4)], rng.normal(size=(2, 3))
    mean, sd = np.stack([(each.mean, each.sd) for each in seeds], axis=1)
    stored = from_arrays({"mean": mean, "sd": sd} | as_arrays(seeds, mean, sd))
    np.testing.assert_allclose(stored.crps(truth), [each.crps(truth) for each in seeds], rtol=1e-5)
    expected = [each.quantiles([0.02, 0.6]) for each in seeds]
    np.testing.assert_allclose(stored.quantiles([0.02, 0.6]), expected, atol=1e-5)


def test_a_stored_mixture_keeps_its_digits_at_any_level(rng):
    weights, means, sds = mixture(rng)
    far = Mixture(weights, means + 1e9, sds)
    arrays = {"mean": far.mean[None], "sd": far.sd[None]}
    stored = from_arrays(arrays | as_arrays([far], **arrays))
    np.testing.assert_allclose(stored.means[0], far.means, atol=1e-5, rtol=0)
