import numpy as np
import pytest
from statsmodels.tsa.forecasting.theta import ThetaModel

from santafe import InputError
from santafe.methods import Theta
from santafe.series import join

SEASON = np.array([0.8, 1.0, 1.3, 0.9])


@pytest.mark.parametrize("period", [1, 7, 12])
@pytest.mark.parametrize("offset", [0, 100], ids=["additive", "multiplicative"])
def test_forecasts_agree_with_statsmodels(rng, period, offset):
    level = np.cumsum(0.1 + 0.5 * rng.standard_normal(150)) + rng.standard_normal(150)
    series = offset + level - level.mean() + np.resize(rng.normal(0, 3, period), 150)
    theirs = ThetaModel(series, period=period, deseasonalize=period > 1, use_test=False).fit()
    ours = Theta(period=period).fit(series)
    np.testing.assert_allclose([ours.slope_, ours.alpha_], theirs.params, rtol=1e-3)
    np.testing.assert_allclose(ours.forecast(30).mean, theirs.forecast(30), atol=2e-3)


@pytest.mark.parametrize("alpha", [0.01, 0.6])
def test_it_is_the_mean_of_the_two_theta_lines(rng, alpha):
    """Assimakopoulos and Nikolopoulos's own construction."""
    series = np.cumsum(0.3 + rng.standard_normal(60))
    line = np.polyval(np.polyfit(np.arange(60), series, 1), np.arange(65))
    doubled = 2 * series - line[:60]
    level = doubled[0]
    for value in doubled:
        level += alpha * (value - level)
    model = Theta(period=1).fit(series)
    model.alpha_ = alpha
    np.testing.assert_allclose(model.forecast(5).mean, (line[60:] + level) / 2)


@pytest.mark.parametrize("start", range(4))
def test_a_history_may_begin_at_any_phase(start):
    series = 50 * np.resize(SEASON, 60)
    model = Theta().fit(join([series[:21], series[2:40]]))
    assert model.describe() == "period 4"
    history = join([series[:10], series[start:14]])
    np.testing.assert_allclose(model.predict([history], 6).mean[0], series[14:20])


def test_with_under_two_cycles_the_error_bars_admit_ignorance():
    series = 50 * np.resize(SEASON, 60)
    sd = Theta().fit(series).predict([series[:7], series[:8]], 1).sd
    assert sd[0] >= series.std() > 1000 * sd[1]


def test_a_jump_across_a_gap_is_no_trend():
    ramp = np.arange(30.0)
    assert Theta().fit(join([ramp, ramp - 500])).slope_ == pytest.approx(1)


def test_it_reads_no_more_values_than_it_learned_from(rng):
    series = rng.standard_normal(300)
    model = Theta(period=4).fit(series[:100])
    whole, window, shorter = model.predict([series, series[-100:], series[-99:]], 4).mean
    assert (whole == window).all() and (whole != shorter).all()


def test_a_period_needs_two_cycles(rng):
    with pytest.raises(InputError, match="24 values in a row"):
        Theta(period=12).fit(rng.standard_normal(23))


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_the_unit_does_not_matter(rng, scale):
    series = np.resize(SEASON, 80) * (50 + rng.standard_normal(80).cumsum())
    plain, scaled = (Theta().fit(series * s).forecast(5).mean / s for s in (1, scale))
    np.testing.assert_allclose(scaled, plain, rtol=1e-6)
