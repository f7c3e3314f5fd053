import numpy as np
import pytest

from santafe.data.systems import SYSTEMS
from santafe.evaluation.metrics import Z95
from santafe.methods import AR, Auto
from santafe.series import futures_from, histories_before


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
