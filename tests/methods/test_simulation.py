"""Free runs."""

from dataclasses import dataclass

import numpy as np
import pytest

from santafe import Forecast, Forecaster, InputError, Preprocessing, Quantiles, Samples, Traits
from santafe import methods as m
from santafe.methods.core.adapter import adapted
from santafe.protocol.simulation import free_runs

WAVE = np.sin(0.5 * np.arange(200))


@pytest.mark.parametrize(
    "method", [m.AR(order=2), m.AR(order=2, strategy="direct"), m.AR(order=2, rate=3)]
)
def test_a_model_of_a_wave_goes_on_with_it(method):
    model = method.fit(WAVE, horizon=7)
    np.testing.assert_allclose(model.simulate(300), np.sin(0.5 * np.arange(200, 500)), atol=1e-8)
    np.testing.assert_allclose(model.simulate(30, WAVE[:50]), WAVE[50:80], atol=1e-8)


class Doubler:
    """It repeats twice the last value, so it doubles once for each block."""

    def fit(self, series):
        pass

    def predict(self, histories, horizon):
        return np.tile([[2 * history[-1]] for history in histories], horizon)


def test_a_plain_class_goes_on_by_its_horizon_and_is_not_guarded():
    model = adapted(Doubler, {}).fit(WAVE, horizon=2)
    assert model.simulate(7, [1.0]).tolist() == [2, 2, 4, 4, 8, 8, 16]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", [adapted(Doubler, {}), m.AR(order=1)])
def test_a_run_that_explodes_ends_in_nan(method):
    run = method.fit(2.0 ** np.arange(20)).simulate(200, [1.0])
    np.testing.assert_allclose(run[:90], 2.0 ** np.arange(1, 91), rtol=1e-6)
    assert np.isnan(run[110:]).all()


def test_a_model_is_asked_no_further_than_the_horizon_that_it_needs():
    class Planned(Forecaster):
        traits = Traits(needs_horizon=True)

        def learn(self, training):
            self.rise_ = np.arange(1, training.horizon + 1)

        def extend(self, past, horizon):
            return past.recent + self.rise_[:horizon]

    np.testing.assert_allclose(np.diff(Planned().fit(WAVE, 5).simulate(12)), WAVE.std())


@dataclass
class Noisy(Forecaster):
    """0.8 of the last value, plus a standard normal shock."""

    preprocessing = Preprocessing(scale="none")
    traits = Traits(own_error_bars=True)

    def extend(self, past, horizon):
        decay = 0.8 ** np.arange(horizon)
        mean = 0.8 * past.recent * decay
        return Forecast(mean, np.broadcast_to(np.sqrt(np.cumsum(decay**2)), mean.shape))


def test_a_model_with_a_distribution_feeds_on_its_draws():
    """The standard errors are 0.011 and 0.013."""
    run = Noisy().fit(WAVE).simulate(3000)
    assert np.corrcoef(run[1:], run[:-1])[0, 1] == pytest.approx(0.8, abs=0.04)
    assert np.std(run[1:] - 0.8 * run[:-1]) == pytest.approx(1, abs=0.05)


def test_a_seed_fixes_a_run():
    model = Noisy().fit(WAVE)
    np.testing.assert_array_equal(model.simulate(9, seed=3), model.simulate(9, seed=3))
    assert not np.array_equal(model.simulate(9, seed=3), model.simulate(9, seed=4))


def test_a_draw_from_samples_is_one_of_them():
    class Step(Noisy):
        def extend(self, past, horizon):
            return Samples(past.recent[:, None] + np.array([[-1.0], [1.0]]) * np.ones(horizon))

    assert set(np.diff(Step().fit(WAVE).simulate(50, [0.0]))) == {-1, 1}


def test_a_gap_before_the_start_is_imputed():
    history = np.append(WAVE[:49], np.nan)
    np.testing.assert_allclose(m.AR(order=2).fit(WAVE).simulate(5, history), WAVE[50:55], atol=1e-8)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: m.AR().simulate(5), "Call fit"),
        (lambda: m.AR().fit(WAVE).simulate(0), "steps cannot be 0"),
        (lambda: m.AR().fit(WAVE).simulate(5, [WAVE, WAVE]), "one column"),
        (lambda: m.AR().fit(WAVE, inputs=WAVE**2).simulate(5), "no inputs"),
    ],
)
def test_wrong_arguments_get_a_clear_error(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_a_direct_model_with_a_distribution_goes_on_by_its_medians_or_a_whole_path():
    class Skewed(Forecaster):
        preprocessing = Preprocessing(scale="none")
        traits = Traits(strategy="direct", needs_horizon=True, own_error_bars=True)

        def extend(self, past, horizon):
            medians = past.recent + np.arange(1, horizon + 1)
            return Quantiles([0.1, 0.5, 0.9], medians[..., None] + [-1, 0, 9])

    class Paths(Skewed):
        def extend(self, past, horizon):
            return Samples(past.recent[:, None] + np.outer([-1, 1], np.arange(1, horizon + 1)))

    np.testing.assert_allclose(Skewed().fit(WAVE, 3).simulate(7, [0.0]), np.arange(1, 8))
    changes = np.diff(Paths().fit(WAVE, 3).simulate(60, [0.0]), prepend=0).reshape(-1, 3)
    assert set(changes.sum(axis=1)) == {-3, 3}


def test_runs_side_by_side_are_those_of_each_history_alone():
    model = adapted(Doubler, {}).fit(WAVE, horizon=2)
    histories = [np.array([1e20]), np.zeros(9), np.array([5.0, 1.0])]
    runs, _ = free_runs(model.protocol_, histories, 61, np.random.default_rng(0))
    np.testing.assert_array_equal(runs, [model.simulate(61, history) for history in histories])
    assert np.isnan(runs[:, -1]).tolist() == [True, False, False]
