from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.stats import norm

from santafe import DivergenceWarning, Forecaster, InputError, Quantiles, Traits
from santafe.distributions.gaussian import Forecast
from santafe.distributions.mixture import Mixture
from santafe.distributions.pooling import condensed
from santafe.methods import AR, KNN, Ensemble, FIRNet, Mean, Persistence, Tuned
from santafe.methods.ensemble import weights as weighting


@pytest.fixture
def wave(rng):
    return np.sin(0.5 * np.arange(300)) + 0.1 * rng.standard_normal(300)


class Last:
    """A user's class, which knows nothing of santafe."""

    def fit(self, series):
        pass

    def predict(self, histories, horizon):
        return np.array([[history[-1]] * horizon for history in histories])


@dataclass
class Exploding(Forecaster):
    def extend(self, past, horizon):
        return past.recent + 100.0 ** np.arange(horizon) - 1


class Skewed(Forecaster):
    traits = Traits(own_error_bars=True)

    def extend(self, past, horizon):
        values = np.broadcast_to([-0.5, 0, 2.0], (len(past.recent), horizon, 3))
        return Quantiles([0.1, 0.5, 0.9], values)


def test_its_distribution_is_the_mixture_of_the_members_fitted_alone(wave):
    alone = [method.fit(wave, 4).forecast(4) for method in (AR(order=2), Persistence())]
    mixture = Ensemble([AR(order=2), Persistence()]).fit(wave, 4).distribution([wave], 4)
    values = np.array([-0.5, 0, 0.3, 1])
    expected = np.mean([norm.cdf(values, mean, sd) for mean, sd in alone], axis=0)
    np.testing.assert_allclose(mixture.mean[0], (alone[0].mean + alone[1].mean) / 2)
    # The intervals of each come from other origins of the same folds.
    np.testing.assert_allclose(mixture.cdf(values[None])[0], expected, atol=0.02)


def test_members_may_be_names_classes_objects_and_tuned_methods(wave):
    tuned = Tuned(method=KNN(), grid={"lags": [1, 8]})
    model = Ensemble(["ar", Last, Last(), tuned], "cross-validated").fit(wave, 3)
    assert [member.name for member in model.members_] == ["ar", "Last 1", "Last 2", "Tuned"]
    assert model.weights_[[0, 3]].sum(axis=0).min() > 0.95
    assert not hasattr(tuned, "best_")


def test_a_member_may_be_an_import_path(wave):
    mean = Ensemble(["santafe.methods.Persistence"]).fit(wave).forecast(1).mean
    np.testing.assert_allclose(mean, wave[-1])


def test_copies_are_the_members_seeds_and_each_seed_has_others(wave):
    def means(method):
        return method.fit(wave, 3).forecast(3).mean

    def net(seed=0):
        return FIRNet(epochs=5, candidates=1, seed=seed)

    expected = np.mean([means(net(seed)) for seed in (3, 4, 5)], axis=0)
    np.testing.assert_allclose(means(Ensemble([net()], copies=3, seed=1)), expected, atol=1e-5)
    assert Ensemble([net()]).traits.random and not Ensemble([AR()]).traits.random


def test_the_others_stand_in_where_a_member_diverges(wave):
    mean = Ensemble([Exploding(), Mean()]).fit(wave, 3).forecast(3).mean
    np.testing.assert_allclose(mean, [(wave[-1] + wave.mean()) / 2, wave.mean(), wave.mean()])


class Broken(Forecaster):
    traits = Traits(own_error_bars=True)

    def extend(self, past, horizon):
        return Forecast(*np.full((2, len(past.recent), horizon), np.nan))


def test_a_member_that_breaks_down_takes_no_other_with_it(wave):
    mean, _ = Ensemble([Broken(), Mean()]).fit(wave).forecast(2)
    np.testing.assert_allclose(mean, wave.mean(), atol=1e-8)


def test_if_all_members_diverge_the_ensemble_says_so(wave):
    with pytest.warns(DivergenceWarning, match="step 2"):
        Ensemble([Exploding()]).fit(wave, 3).forecast(3)
    with pytest.raises(ArithmeticError):
        Ensemble([Broken()]).fit(wave).forecast(1)


def test_a_member_without_weight_stands_in_for_a_history_too_short_for_the_rest(wave):
    model = Ensemble([AR(order=12), Persistence()], "cross-validated").fit(wave, 4)
    assert model.weights_[1].max() < 0.1
    np.testing.assert_allclose(model.predict([[0.3, 0.7]], 4).mean, 0.7)


def test_inputs_go_to_the_members_that_take_them(wave, rng):
    rain = rng.standard_normal(300)
    mean = Ensemble([AR(order=2), Mean()]).fit(wave, 1, rain).forecast(1).mean
    expected = (AR(order=2).fit(wave, 1, rain).forecast(1).mean + wave.mean()) / 2
    np.testing.assert_allclose(mean, expected)


def test_quantiles_keep_their_mean_and_their_skew(wave):
    alone, within = (m.fit(wave).distribution([wave], 1) for m in (Skewed(), Ensemble([Skewed()])))
    np.testing.assert_allclose([within.mean, within.sd], [alone.mean, alone.sd])
    levels = [0.1, 0.5, 0.9]
    np.testing.assert_allclose(within.quantiles(levels), alone.quantiles(levels), atol=0.06)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[]], "members cannot be"),
        ([[AR()], "best"], "weights cannot be 'best'"),
        ([["arr"]], "no method 'arr'"),
        ([[3]], "3 is no method"),
        ([{"long": AR(order=400)}], "Member long: The series is too short"),
    ],
)
def test_bad_members_and_weights_are_named(wave, arguments, message):
    with pytest.raises(InputError, match=message):
        Ensemble(*arguments).fit(wave)


@pytest.mark.parametrize("seed", range(3))
def test_the_least_squares_weights_are_those_of_a_general_optimiser(seed):
    rng = np.random.default_rng(seed)
    errors = rng.standard_normal((50, 4)) @ rng.standard_normal((4, 4))
    best = minimize(
        lambda weights: np.sum((errors @ weights) ** 2),
        np.full(4, 0.25),
        bounds=[(0, 1)] * 4,
        constraints={"type": "eq", "fun": lambda weights: weights.sum() - 1},
        tol=1e-12,
    )
    np.testing.assert_allclose(weighting._convex(errors), best.x, atol=1e-5)


def test_each_band_of_steps_goes_to_the_member_that_is_best_there(rng):
    misses = rng.standard_normal((2, 200, 15))
    misses[0, :, 1:] *= 5
    misses[1, :, :1] *= 5
    weights = weighting.cross_validated_weights(misses)
    assert weights[0, 0] > 0.95 and weights[1, -1] > 0.95


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(1, 5), st.integers(0, 30), st.integers(1, 20), st.integers(0, 99))
def test_weights_are_shares_whatever_the_errors(members, origins, steps, seed):
    rng = np.random.default_rng(seed)
    sizes = rng.choice([0, 1e-20, 1, 1e20], (members, 1, 1))
    misses = sizes * rng.standard_normal((members, origins, steps))
    misses[:, rng.random((origins, steps)) < 0.3] = np.nan
    weights = weighting.cross_validated_weights(misses)
    assert (weights >= 0).all()
    np.testing.assert_allclose(weights.sum(axis=0), 1)


@pytest.mark.parametrize("factor", [0.2, 1, 5])
def test_a_condensed_mixture_keeps_its_mean_and_takes_the_variance_asked_for(rng, factor):
    shape = (3, 2, 40)
    many = Mixture(rng.dirichlet(np.ones(40), shape[:2]), rng.normal(size=shape), rng.random(shape))
    few = condensed(many, factor * many.sd**2)
    np.testing.assert_allclose(few.moments(), Forecast(many.mean, np.sqrt(factor) * many.sd))
