import numpy as np
import pytest

from santafe.methods import AR, Auto, ExponentialSmoothing, FeedforwardNet, Mean, Persistence


@pytest.fixture
def sawtooth(rng):
    return np.tile(np.arange(12.0), 9) + 0.05 * rng.standard_normal(108)


@pytest.mark.parametrize("method", [AR, Auto])
def test_right_after_a_gap_the_error_bars_admit_ignorance(method, sawtooth):
    sawtooth[94] = np.nan
    mean, sd = method().fit(sawtooth[:96], 12).forecast(12)
    assert (np.abs(mean - sawtooth[96:]) < 3 * sd).all() and (sd < 10).all()


def test_autos_error_bars_keep_growing_beyond_its_backtests(rng):
    sd = Auto().fit(rng.standard_normal(90).cumsum() + np.arange(90)).forecast(50).sd
    assert sd[-1] > 3 * sd[0]


@pytest.mark.parametrize("slope", [0, 0.2])
def test_seasonal_smoothing_on_a_short_series(sawtooth, slope):
    series = sawtooth + slope * np.arange(108)
    forecast = ExponentialSmoothing(period=12, trend=slope > 0).fit(series[:96]).forecast(12)
    np.testing.assert_allclose(forecast.mean, series[96:], atol=0.4)


def test_a_flat_end_does_not_make_a_method_certain(rng):
    assert Persistence().fit(np.r_[rng.normal(size=150), np.zeros(54)]).forecast(1).sd > 0.5


def test_a_flat_start_does_not_make_ar_explode(rng):
    for _ in range(10):
        assert (
            np.abs(AR().fit(np.r_[np.zeros(80), rng.normal(size=20)]).forecast(20).mean).max() < 5
        )


def test_a_constant_that_rounds_badly_is_still_constant():
    assert Mean().fit(np.full(50, 0.1)).predict([[0.1, 0.2]], 1).mean == pytest.approx(0.1)


def test_at_any_rate_the_holdout_is_the_end_of_the_series(monkeypatch):
    splits = []
    monkeypatch.setattr(FeedforwardNet, "train_on", lambda models, own: splits.extend(own))
    FeedforwardNet(rate=5, lags=2).fit(np.arange(500))
    training, held_out = splits[0]
    assert training.targets.max() < held_out.targets.min()
