import numpy as np
import pytest
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.holtwinters import ExponentialSmoothing as HoltWinters

from santafe.methods import ExponentialSmoothing
from santafe.methods.linear import smoothing
from santafe.methods.linear.smoothing import Constants, smoothing_filter
from santafe.series import histories_before, join

TIME = np.arange(310.0)


def seasonal_walk(rng, length, period):
    season = np.resize(rng.normal(0, 3, period), length)
    return 0.3 * rng.normal(size=length).cumsum() + season + rng.normal(size=length)


def statsmodels_forecast(values, constants, period, horizon):
    """With these constants, and the start at which statsmodels' errors are least.

    Its errors are linear in the start, so a regression finds that more exactly than its search.
    """
    trend = constants.damping > 0
    seasonal = period > 1
    model = ETSModel(
        values,
        trend="add" if trend else None,
        damped_trend=trend,
        seasonal="add" if seasonal else None,
        seasonal_periods=period if seasonal else None,
    )
    named = {
        "smoothing_level": constants.level,
        "smoothing_trend": constants.level * constants.trend,
        "smoothing_seasonal": constants.season,
        "damping_trend": constants.damping,
    }
    fixed = [named[name] for name in model.param_names if name in named]

    def smoothed(start):
        return model.smooth(np.r_[fixed, start])

    units = np.eye(len(model.param_names) - len(fixed))
    errors = smoothed(0 * units[0]).resid
    effects = np.column_stack([smoothed(unit).resid - errors for unit in units])
    return smoothed(np.linalg.lstsq(effects, -errors, rcond=1e-10)[0]).forecast(horizon)


@pytest.mark.parametrize(
    ("constants", "period"),
    [
        (Constants(0.5, 0, 0, 0), 1),
        (Constants(0.001, 0, 0, 0), 1),
        (Constants(0.003, 0.002, 0, 0.995), 1),
        (Constants(0.3, 0, 0.2, 0), 4),
        (Constants(0.999, 0, 0, 0), 4),
        (Constants(0.3, 0.1, 0.2, 0.9), 4),
        (Constants(0.002, 0.001, 0.005, 0.99), 7),
    ],
)
def test_every_origin_gets_statsmodels_forecast(rng, constants, period):
    series = seasonal_walk(rng, 1500, period)
    series[1400] = np.nan
    model = ExponentialSmoothing(period=period).fit(series[:100])
    model.filter_ = smoothing_filter(constants, period)
    histories = histories_before(series, np.array([31, 1400, 1450]))
    expected = [statsmodels_forecast(history, constants, period, 15) for history in histories]
    np.testing.assert_allclose(model.predict(histories, 15).mean, expected, atol=1e-5)


def test_the_fit_forecasts_as_statsmodels_fit(rng):
    series = seasonal_walk(rng, 400, 7) + 0.05 * np.arange(400)
    series = (series - series.mean()) / series.std()
    theirs = HoltWinters(series, "add", damped_trend=True, seasonal="add", seasonal_periods=7).fit()
    ours = ExponentialSmoothing(trend=True, period=7).fit(series)
    assert ours.describe() == ""
    np.testing.assert_allclose(ours.forecast(6).mean, theirs.forecast(6), atol=5e-3)


def test_constants_that_would_run_away_forecast_a_long_history(rng):
    level = 0.5 * rng.normal(size=20_000).cumsum().cumsum()
    series = level + rng.normal(size=(2000, 10)).cumsum(axis=0).ravel()
    model = ExponentialSmoothing(trend=True, period=10).fit(series[:100])
    model.filter_ = smoothing_filter(Constants(0.55, 0.5, 0.45, 0.995), 10)
    origins = np.arange(19_000, 20_000, 10)
    errors = model.predict(histories_before(series, origins), 1).mean[:, 0] - series[origins]
    assert np.sqrt(np.mean(errors**2)) < 5


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "series",
    [np.full(310, 0.1), TIME, np.sin(np.pi * TIME / 6), TIME % 4 + 0.01 * TIME],
    ids=["constant", "ramp", "wave", "rising sawtooth"],
)
def test_noise_free_series_are_continued(series):
    model = ExponentialSmoothing(trend=True, period=12).fit(series[:300])
    assert model.describe() == ""
    np.testing.assert_allclose(model.forecast(10).mean, series[300:], atol=0.01 * series.max())


@pytest.mark.parametrize("trend", [False, True])
def test_a_short_history_is_a_level_first_and_then_a_season(rng, trend):
    series = seasonal_walk(rng, 200, 4)
    model = ExponentialSmoothing(trend=trend, period=4).fit(series)
    one, cycle = model.predict([[5.0], join([series, np.array([1.0, 2, 4, 3])])], 4).mean
    np.testing.assert_allclose([one, cycle], [[5, 5, 5, 5], [1, 2, 4, 3]], atol=1e-3)


def test_a_search_that_is_cut_short_says_so(rng, monkeypatch):
    monkeypatch.setattr(smoothing, "_MOST_EVALUATIONS", 5)
    model = ExponentialSmoothing(period=4).fit(seasonal_walk(rng, 200, 4))
    assert model.describe() == "did not converge"
