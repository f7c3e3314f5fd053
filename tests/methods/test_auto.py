import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from santafe.data.systems import SYSTEMS, mackey_glass
from santafe.distributions.interface import Z95
from santafe.methods import AR, Auto
from santafe.series import BREAK, futures_from, histories_before, join


def backtest(system, horizon, train=600):
    series = SYSTEMS[system](np.random.default_rng(100), train + 200 * horizon)
    origins = np.arange(train, len(series) - horizon, horizon)
    histories, model = histories_before(series, origins), Auto().fit(series[:train], horizon)
    truth, forecast = futures_from(series, origins, horizon), model.predict(histories, horizon)
    linear = AR().fit(series[:train]).predict(histories, horizon)
    ratio = np.mean((forecast.mean - truth) ** 2) / np.mean((linear.mean - truth) ** 2)
    return model, forecast, truth, ratio


def test_on_chaos_it_is_far_better_than_linear_and_says_why():
    model, _, _, ratio = backtest("lorenz", 5)
    assert ratio < 0.01
    assert "Gaussian processes" in model.describe().split(" + ")[0]


def test_on_a_linear_process_it_keeps_up_with_ar_and_covers_the_truth():
    _, (mean, sd), truth, ratio = backtest("arma", 5)
    assert ratio < 1.05
    assert 0.92 < np.mean(np.abs(mean - truth) <= Z95 * sd) < 0.98


def test_far_ahead_it_falls_back_to_the_mean_and_its_error_bars_widen():
    _, (mean, sd), truth, _ = backtest("ikeda", 30)
    assert mean[:, -1].std() < 0.3 * truth.std() < mean[:, 0].std()
    assert sd[:, -1].mean() == pytest.approx(truth.std(), rel=0.2)
    assert sd[:, 0].mean() < sd[:, -1].mean() / 2
    assert sd[:, 2].max() > 1.5 * sd[:, 2].min()


def test_a_short_trend_is_continued(rng):
    line = 0.5 * np.arange(45)
    forecast = Auto().fit(line[:40] + 0.1 * rng.standard_normal(40), 5).forecast(5)
    np.testing.assert_allclose(forecast.mean, line[40:], atol=0.5)


@pytest.mark.slow
def test_a_finely_sampled_series_gets_delays():
    series = mackey_glass(30, length=2600, start=0.7)
    model = Auto().fit(series[:2000], 60)
    origins = np.arange(2000, 2540, 60)
    mean = model.predict(histories_before(series, origins), 60).mean
    assert np.mean((mean - futures_from(series, origins, 60)) ** 2) < 0.02 * series.var()
    assert "apart" in model.describe()


def test_a_few_years_of_months_keep_their_peak(rng):
    year = np.array([30, 28, 33, 35, 38, 40, 33, 15, 45, 60, 95, 120.0])
    model = Auto().fit(np.tile(year, 4) + rng.normal(0, 1.5, 48), 12)
    assert np.abs(model.forecast(12).mean - year).mean() < 3
    assert "season of 12" in model.describe()


def test_undated_hours_show_their_day_and_their_week(rng):
    hours = np.arange(7 * 168)
    clean = 50 + 20 * np.sin(2 * np.pi * hours / 24) * np.where(hours % 168 < 120, 1, 0.2)
    model = Auto().fit(clean[:-168] + rng.normal(0, 2, 6 * 168), 168)
    assert np.abs(model.forecast(168).mean - clean[-168:]).mean() < 2
    assert "seasons of 24 and 168" in model.describe()


def test_counts_that_fall_to_zero_stay_there(rng):
    model = Auto().fit(rng.poisson(np.linspace(120, 1, 40)), 12)
    assert model.forecast(12).mean.min() >= 0
    assert model.quantiles(12, 0.01).min() == 0 == model.sample(12).min()


def test_short_trends_are_covered_by_their_intervals():
    inside = []
    for seed in range(40):
        rng = np.random.default_rng(seed)
        slopes = 1 + 0.2 * rng.standard_normal(36).cumsum()
        series = 100 + slopes.cumsum() + rng.standard_normal(36)
        mean, sd = Auto().fit(series[:30], 6).forecast(6)
        inside.append(np.abs(mean - series[30:]) <= Z95 * sd)
    assert 0.9 < np.mean(inside) < 0.995


def test_a_jump_in_the_last_two_values_is_not_taken_for_a_trend(rng):
    series = np.r_[50 + rng.standard_normal(88), 5000, 5000]
    assert Auto().fit(series, 40).forecast(40).mean.max() < 7000


@settings(max_examples=25, deadline=None, derandomize=True)
@given(arrays(float, st.integers(3, 40), elements=st.floats(0, 1e6)), st.integers(1, 15))
def test_it_always_answers_and_keeps_to_the_sign_of_the_values(series, horizon):
    mean, sd = Auto().fit(series, horizon).forecast(horizon)
    assert np.isfinite([mean, sd]).all() and (mean >= 0).all() and (sd > 0).all()


def test_a_training_part_may_end_with_a_break(rng):
    days = [
        np.sin(np.arange(length) * np.pi / 6) + rng.normal(0, 0.1, length) for length in (150, 30)
    ]
    model = Auto().fit(np.append(join(days), BREAK), 3)
    mean = model.predict([days[0][:-3]], 3).mean[0]
    np.testing.assert_allclose(mean, days[0][-3:], atol=0.4)
