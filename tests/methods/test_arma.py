import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_generate_sample

from santafe import InputError, check_method
from santafe.methods import ARMA
from santafe.methods.linear import likelihood
from santafe.methods.linear.filtering import Filter
from santafe.series import histories_before, join

TIME = np.arange(310.0)
partials = st.lists(st.floats(-0.9, 0.9), max_size=3).map(np.array)


def simulate(rng, ar, ma, length):
    return arma_generate_sample(ar, ma, length, distrvs=rng.standard_normal, burnin=200)


def in_statsmodels(model, values):
    """statsmodels' Kalman filter of the same model, with no shortcut once it seems steady."""
    order = len(model.ar) - 1
    theirs = ARIMA(values, order=(order, 0, order), trend="n", concentrate_scale=True)
    theirs.ssm.tolerance = 0
    return theirs.filter(np.r_[-model.ar[1:], model.ma[1:]], cov_type="none")


def log_likelihood(model, stretches):
    count = sum(map(len, stretches))
    squares = np.sum(likelihood.scaled_errors(model, stretches) ** 2)
    return -count / 2 * (1 + np.log(2 * np.pi * squares / count))


@given(partials, partials, st.integers(2, 60) | st.integers(120, 700))
def test_any_models_likelihood_and_forecasts_are_statsmodels(ar, ma, length):
    values = np.random.default_rng(length).standard_normal(length)
    model = likelihood.stationary_filter(ar, ma)
    theirs = in_statsmodels(model, values)
    assert log_likelihood(model, [values]) == pytest.approx(theirs.llf, abs=1e-6)
    np.testing.assert_allclose(model.read(values)[0].forecast(6), theirs.forecast(6), atol=1e-6)


@pytest.mark.parametrize(
    ("ar", "ma"),
    [
        ([1, -0.7], [1, 0.4, 0.2]),
        ([1, -1.2, 0.6], [1]),
        ([1], [1, -0.99]),
        ([1, -0.5], [1, 0.995]),
    ],
)
def test_the_fit_is_as_likely_as_statsmodels_and_forecasts_the_same(rng, ar, ma):
    series = simulate(rng, ar, ma, 600)
    series = (series - series.mean()) / series.std()
    p, q = len(ar) - 1, len(ma) - 1
    theirs = ARIMA(series, order=(p, 0, q), trend="n").fit()
    ours = ARMA(p=p, q=q).fit(series)
    assert ours.describe() == ""
    assert log_likelihood(ours.filter_, [series]) > theirs.llf - 1e-3
    np.testing.assert_allclose(ours.forecast(5).mean, theirs.forecast(5), atol=5e-3)


def test_with_a_root_near_one_every_origin_gets_the_kalman_filters_forecast(rng):
    series = np.diff(rng.standard_normal(3001))
    series[2000] = np.nan
    model = ARMA(p=1, q=1).fit(series[:1000])
    assert model.filter_.ma[1] < -0.98
    centre = series[:1000].mean()
    histories = histories_before(series, np.array([1500, 2, 2003, 40, 3000, 2000, 40, 2500]))
    expected = [centre + in_statsmodels(model.filter_, h - centre).forecast(3) for h in histories]
    np.testing.assert_allclose(model.predict(histories, 3).mean, expected, atol=1e-7)


@pytest.mark.parametrize("difference", [False, True])
def test_a_forecast_is_the_same_in_any_company(rng, difference):
    series = simulate(rng, [1, -0.5], [1, -0.95], 300)
    forked = np.r_[series[:100], -series[100:]]
    forked[149] = series[149]  # It begins and ends like one of the others.
    histories = [series[:200], forked[:150], series[:1], series[:150], series[5:90], series[:2]]
    model = ARMA(p=1, q=1, difference=difference).fit(series)
    alone = [model.predict([history], 4).mean[0] for history in histories]
    np.testing.assert_allclose(model.predict(histories, 4).mean, alone, atol=1e-10)


def test_overlapping_histories_are_read_once(rng, monkeypatch):
    series = simulate(rng, [1, -0.5], [1, 0.5], 5000)
    model = ARMA(p=1, q=1).fit(series[:200])
    model.forecast(1)  # The backtests behind the error bars are then done.
    counts = []
    read = Filter.read
    monkeypatch.setattr(Filter, "read", lambda self, x: counts.append(len(x)) or read(self, x))
    model.predict(histories_before(series, np.arange(5000, 200, -50)), 1)
    assert sum(counts) == 5000


def test_logs_and_differences_give_statsmodels_arima_with_a_drift(rng):
    logs = np.cumsum(0.01 + 0.02 * simulate(rng, [1, -0.6], [1, 0.3], 400))
    drift = np.diff(logs).mean() * np.arange(405)
    theirs = ARIMA(50 * (logs - drift[:400]), order=(1, 1, 1)).fit()
    ours = ARMA(p=1, q=1, transform="log", difference=True).fit(np.exp(logs))
    expected = np.exp(theirs.forecast(5) / 50 + drift[400:])
    np.testing.assert_allclose(ours.forecast(5).mean, expected, rtol=1e-4)
    check_method(ours)


def test_with_no_terms_it_is_the_mean_or_a_walk_with_a_drift():
    series = [1.0, 4.0, 3.0, 8.0, 9.0]
    np.testing.assert_allclose(ARMA(p=0, q=0).fit(series).forecast(2).mean, [5, 5])
    walk = ARMA(p=0, q=0, difference=True).fit(series)
    np.testing.assert_allclose(walk.forecast(2).mean, [11, 13])


def test_nothing_crosses_a_gap(rng):
    a, b = simulate(rng, [1, -0.98], [1, 0.5], 400).reshape(2, -1)
    one, other = (ARMA(p=1, q=1).fit(join(parts)) for parts in ([a, b], [b, a]))
    np.testing.assert_allclose(one.predict([b], 5).mean[0], one.forecast(5).mean)
    np.testing.assert_allclose(other.predict([b], 5).mean[0], one.forecast(5).mean, atol=1e-3)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_values_that_all_stand_alone_have_no_changes_to_model():
    with pytest.raises(InputError, match="too short"):
        ARMA(difference=True).fit(np.tile([1.0, np.nan, 2.0, np.nan], 10))


@pytest.mark.slow
@pytest.mark.parametrize("difference", [False, True])
@pytest.mark.parametrize(
    "series",
    [TIME, 0.1 * TIME, TIME**2, np.sin(0.5 * TIME), (-1) ** TIME, np.exp(TIME / 100)],
    ids=["ramp", "rounded ramp", "parabola", "wave", "zigzag", "growth"],
)
def test_noise_free_series_are_continued(series, difference):
    model = ARMA(difference=difference).fit(series[:300])
    np.testing.assert_allclose(model.forecast(10).mean, series[300:], atol=1e-3 * series.std())


def test_the_laser_is_fitted(laser):
    model = ARMA().fit(laser[:1000])
    assert model.describe() == ""
    assert model.forecast(1).sd < 0.6 * laser[:1000].std()


def test_a_search_that_is_cut_short_says_so(laser, monkeypatch):
    monkeypatch.setattr(likelihood, "_MOST_STEPS", 2)
    assert ARMA().fit(laser[:1000]).describe() == "did not converge"
