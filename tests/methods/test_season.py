import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from santafe.methods import Persistence, SeasonalNaive
from santafe.methods.baselines.season import find_period
from santafe.series import join

TIME = np.arange(240.0)
# Each turns white noise into a series with no season.
BACKGROUNDS = {
    "noise": lambda shocks: shocks,
    "trend": lambda shocks: shocks + 0.5 * np.arange(len(shocks)),
    "curve": lambda shocks: shocks + np.linspace(0, 10, len(shocks)) ** 2,
    "walk": np.cumsum,
    "loose cycle": lambda shocks: lfilter([1], [1, -1.4, 0.8], shocks),
    "level shift": lambda shocks: shocks + 20 * (np.arange(len(shocks)) > 100),
}
every_background = pytest.mark.parametrize("background", BACKGROUNDS.values(), ids=BACKGROUNDS)


@pytest.mark.slow
@every_background
def test_a_series_without_a_season_seldom_gets_one(rng, background):
    found = [find_period(background(rng.standard_normal(240))) for _ in range(20)]
    assert found.count(1) >= 19


@every_background
@pytest.mark.parametrize("period", [2, 7, 12, 24])
def test_a_season_is_found_on_any_background(rng, background, period):
    pattern = rng.standard_normal(period)
    season = np.resize(2 * pattern / pattern.std(), 240)
    assert find_period(season + background(rng.standard_normal(240))) == period


@pytest.mark.parametrize(("period", "length"), [(12, 48), (52, 260), (365, 2200)])
def test_a_smooth_season_is_found_in_a_few_cycles(rng, period, length):
    wave = np.sin(2 * np.pi * np.arange(length) / period)
    assert find_period(wave + 0.2 * rng.standard_normal(length)) == pytest.approx(period, 0.005)


def test_a_season_weaker_than_the_noise_is_found(rng):
    assert find_period(np.resize([0.6, -0.6, -0.6, 0.6, 0], 600) + rng.standard_normal(600)) == 5


@given(st.integers(2, 30), st.sampled_from([0, 0.1]), st.sampled_from([1e-12, 1, 1e12]))
def test_a_noise_free_pattern_gets_its_own_period_and_no_multiple(period, slope, scale):
    pattern = np.random.default_rng(period).standard_normal(period)
    assert find_period(scale * (np.resize(pattern, 240) + slope * TIME)) == period


@pytest.mark.parametrize(
    "series",
    [
        np.full(50, 0.1),
        0.1 * TIME,
        TIME**2,
        TIME[:3],
        TIME[:5] % 2,
        1.0 * (TIME == 100),
        1.0 * (TIME > 120),
    ],
)
def test_constants_curves_scraps_spikes_and_steps_have_none(series):
    assert find_period(series) == 1


def test_outliers_and_the_lasers_collapses_make_no_season(rng, laser):
    assert find_period(laser[:1000]) == 1
    assert {find_period(rng.standard_normal(2000) ** 5) for _ in range(3)} == {1}


def test_the_phase_may_jump_at_each_gap(rng):
    series = np.resize([0, 0, 0, 0, 0, 3, 3], 400) + 0.5 * rng.standard_normal(400)
    assert find_period(join(series[start : start + 30] for start in range(0, 360, 40))) == 7


def test_only_candidates_are_chosen(rng):
    series = np.resize(rng.normal(0, 2, 500), 2000) + rng.standard_normal(2000)
    assert find_period(series, [1, 7, 500, 5000]) == 500
    assert find_period(series, [7]) == find_period(series, []) == 1


def test_seasonal_naive_repeats_each_historys_own_last_cycle(rng):
    series = rng.standard_normal(50)
    mean = SeasonalNaive(period=3).fit(series).predict([series[:10], series[4:21]], 7).mean
    np.testing.assert_allclose(mean, series[[[7, 8, 9, 7, 8, 9, 7], [18, 19, 20, 18, 19, 20, 18]]])


def test_without_a_season_seasonal_naive_is_persistence(rng):
    walk = rng.standard_normal(200).cumsum()
    model = SeasonalNaive().fit(walk)
    assert model.describe() == "no season"
    np.testing.assert_array_equal(model.forecast(5), Persistence().fit(walk).forecast(5))


def test_the_error_bars_of_a_seasonal_walk_grow_with_the_root_of_the_cycle(rng):
    series = rng.standard_normal((2000, 4)).cumsum(axis=0).ravel()
    model = SeasonalNaive().fit(series)
    assert model.describe() == "period 4"
    np.testing.assert_allclose(model.forecast(12).sd, np.sqrt(np.repeat([1, 2, 3], 4)), rtol=0.2)
