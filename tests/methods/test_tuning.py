"""The protocol under which every tuned method competes: folds, the race, and the budget."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter
from sklearn.dummy import DummyRegressor
from sklearn.model_selection import KFold, cross_val_predict

from santafe import Forecaster, InputError, Preprocessing, Training, Traits, Workload
from santafe.methods import AR, KNN, Mean, Persistence, Tuned
from santafe.methods.core.tuned import cap_of, shortfall_of
from santafe.model.stationarity import drifts
from santafe.protocol.budget import affordable
from santafe.protocol.cross_validation import CrossValidation, Folds
from santafe.protocol.subsample import subsample


@pytest.fixture
def fits():
    return []


@pytest.fixture
def constant(fits):
    @dataclass
    class Constant(Forecaster):
        """Forecasts `a + b`, and notes each fit. A value costs a millisecond for each epoch."""

        a: float = 0.0
        b: float = 0.0
        epochs: int = 100
        traits = Traits(epochs_parameter="epochs")

        preprocessing = Preprocessing(scale="none")

        def learn(self, training):
            if self.a < -100:
                raise InputError("a is too low.")
            fits.append((self, np.count_nonzero(~np.isnan(training.values))))

        def extend(self, past, horizon):
            return np.full((len(past.recent), horizon), self.a + self.b)

        def cost(self, work):
            return 1e-3 * self.epochs * work.values

    return Constant


def test_the_folds_errors_are_those_of_scikit_learns_cross_validation(rng):
    series = rng.standard_normal(400).cumsum()
    folds = Folds(Training(values=series, horizon=1))
    origins = folds.origins(1, 400)
    validation = CrossValidation(Mean(), folds, origins)
    validation.learn_all()
    misses = validation.errors(1).misses[:, 0]
    expected = series - cross_val_predict(DummyRegressor(), series[:, None], series, cv=KFold(4))
    assert len(misses) == 399
    np.testing.assert_allclose(misses, expected[np.concatenate(list(origins.values()))])


def test_the_search_outlasts_its_budget_only_while_its_best_runs_away(constant, rng):
    series, grid = rng.standard_normal(1000), {"a": [50.0, 60.0, 0.7, 0.0]}
    model = Tuned(method=constant(), grid=grid, steps=5, budget=1e-6).fit(series)
    assert model.choice_ == {"a": 0.7}


def test_a_winner_that_runs_away_with_more_data_gives_way(constant, rng):
    @dataclass
    class Overreaching(constant):
        def learn(self, training):
            learned = np.count_nonzero(~np.isnan(training.values))
            self.b = 50.0 if self.a == 0 and learned > 400 else 0.0

    series = rng.standard_normal(4000)
    method = Tuned(method=Overreaching(epochs=5), grid={"a": [0.5, 0.0]}, steps=5, budget=80)
    assert method.fit(series).choice_ == {"a": 0.5}
    assert method.set_params(budget=25).fit(series).choice_ == {"a": 0.0}


def test_running_away_to_the_naive_forecast_does_not_win_the_search(constant, rng):
    """On noise, 0.5 has 1.25 times the error of the mean, which stands in for 50."""
    model = Tuned(method=constant(), grid={"a": [50.0, 0.5]}, steps=5)
    assert model.fit(rng.standard_normal(1000)).choice_ == {"a": 0.5}


@pytest.mark.parametrize("tuned", [False, True])
@pytest.mark.parametrize("wild_quarter", range(4))
def test_error_bars_see_a_wild_stretch_wherever_it_lies(wild_quarter, tuned, rng):
    sds = np.repeat(np.where(np.arange(4) == wild_quarter, 10, 1), 1000)
    method = Tuned(method=Persistence(), grid={}, steps=1) if tuned else Persistence()
    model = method.fit((sds * rng.standard_normal(4000)).cumsum())
    assert model.forecast(1).sd[0] == pytest.approx(np.sqrt(np.mean(sds**2)), rel=0.2)


def test_a_method_that_copies_its_training_part_gets_honest_error_bars(rng):
    model = Tuned(method=KNN(neighbours=1), grid={"lags": [2, 4]}, steps=1)
    assert model.fit(rng.standard_normal(2000)).forecast(1).sd[0] == pytest.approx(2**0.5, rel=0.1)


def test_the_choice_is_made_at_the_horizon_of_the_fit(rng):
    """One step ahead, the last value beats the mean. Over fifty steps, the mean wins."""

    @dataclass
    class Flat(Forecaster):
        weight: float = 0.5

        def extend(self, past, horizon):
            return np.tile(self.weight * past.recent, horizon)

    series = lfilter([1], [1, -0.9], rng.standard_normal(3000))
    tuned = Tuned(method=Flat(), grid={"weight": [0.9, 0.2]}, steps=None)
    assert [tuned.fit(series, steps).weight for steps in (1, 50)] == [0.9, 0.2]


def test_a_hopeless_candidate_is_dropped_after_one_fold(constant, fits, rng):
    tuned = Tuned(method=constant(), grid={"a": [1, 2, 0]}).fit(rng.standard_normal(400))
    assert tuned.a == 0
    assert [model.a for model, _ in fits] == [1] * 4 + [2] + [0] * 5
    assert [values for _, values in fits] == [300] * 9 + [400]


def test_a_candidate_that_cannot_learn_is_passed_over_unless_all_fail(constant, rng):
    series = rng.standard_normal(400)
    assert Tuned(method=constant(), grid={"a": [-200, 1]}).fit(series).a == 1
    with pytest.raises(InputError, match="a is too low"):
        Tuned(method=constant(), grid={"a": [-200, -300]}).fit(series)


def test_without_a_budget_a_pair_of_settings_that_only_helps_together_is_found(constant):
    grid = {"a": [0, *range(20, 30)], "b": [1, *range(-24, -21)]}
    tuned = Tuned(method=constant(), grid=grid).fit(np.tile([-20.0, 20.0], 400))
    assert tuned.a + tuned.b == 0


@pytest.mark.parametrize("budget", [200, 1000])
def test_all_fits_together_keep_to_the_budget(budget, constant, fits, rng):
    grid = {"a": list(np.linspace(1, 0, 30))}  # Each beats the last, so none is dropped early.
    Tuned(method=constant(), grid=grid, budget=budget).fit(rng.standard_normal(5000))
    spent = sum(1e-3 * model.epochs * values for model, values in fits)
    assert 0.8 * budget < spent < 1.1 * budget


def test_a_search_says_what_its_budget_kept_it_from(constant, fits, rng):
    series, grid = rng.standard_normal(1000), {"a": [0.3, 0.2], "b": [0, 0.1]}
    assert shortfall_of(Tuned(method=constant(), grid=grid).fit(series)) == ""
    fits.clear()
    poor = Tuned(method=constant(), grid=grid, budget=1e-6).fit(series)
    assert {(model.a, model.b, model.epochs) for model, _ in fits} == {(0.3, 0, 5)}
    assert shortfall_of(poor) == (
        "the budget allowed only 5 epochs for a trial, and no trial of a 0.2 or b 0.1"
    )


def test_epochs_are_cut_before_data_and_given_epochs_are_kept(constant, rng):
    series = rng.standard_normal(5000)

    def final(budget, capped=True, **params):
        tuned = Tuned(method=constant(**params), grid={}, budget=budget, capped=capped).fit(series)
        return tuned.epochs, cap_of(tuned)

    # The final fit gets a quarter of the budget.
    assert final(4 * 500) == (100, None)
    assert final(4 * 50) == (10, None)
    assert final(4 * 10) == (5, 2000)
    assert final(4 * 10, capped=False) == (5, None)
    assert final(4 * 50, epochs=25) == (25, 2000)


@given(st.integers(300, 100_000), st.floats(1e-3, 1), st.floats(1, 10))
def test_a_larger_allowance_never_buys_less_data(values, seconds, factor):
    work = Workload(values=values, origins=100, horizon=10)
    less, more = (affordable(KNN(), work, s)[1] or values for s in (seconds, factor * seconds))
    assert 200 <= less <= more <= values


@given(st.integers(50, 3000), st.integers(20, 3000) | st.none(), st.floats(0, 0.7))
def test_a_subsample_joins_no_values_that_were_apart(length, cap, hidden_from):
    times = np.arange(float(length))
    allowed = (times < hidden_from * length) | (times > (hidden_from + 0.25) * length)
    training = Training(values=times, horizon=1, inputs=-times[:, None])
    taken = subsample(training, AR(order=2), allowed, cap)
    values, inputs = taken.values, taken.inputs
    kept = ~np.isnan(values)
    assert allowed[values[kept].astype(int)].all() and kept.sum() <= (cap or length)
    assert set(np.diff(values)[kept[1:] & kept[:-1]]) == {1}
    np.testing.assert_array_equal(inputs[kept, 0], -values[kept])
    assert values[-1] == length - 1


def test_a_capped_fit_learns_from_all_over_the_training_part():
    training = Training(values=np.arange(8000.0), horizon=1)
    values = subsample(training, AR(order=2), np.ones(8000, bool), 800).values
    assert np.histogram(values, 8, range=(0, 8000))[0].tolist() == [100] * 8


def test_a_level_drifts_in_a_trend_or_after_a_shift_and_not_in_a_slow_stationary_series():
    noises = [np.random.default_rng(seed).standard_normal(4000) for seed in range(20)]
    assert all(drifts(noise + np.arange(4000) / 100) for noise in noises)
    assert all(drifts(noise + 3 * (np.arange(4000) > 3700)) for noise in noises)
    assert not any(drifts(lfilter([1], [1, -0.9], noise)) for noise in noises)


def test_a_wandering_series_is_differenced_if_the_grid_allows_it(rng):
    noise = rng.standard_normal(2000)
    tuned = Tuned(method=AR(order=2), grid={"difference": [False, True]})
    assert not tuned.fit(noise).difference
    assert tuned.fit(noise + 3 * (np.arange(2000) > 1700)).difference
