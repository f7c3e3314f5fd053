"""The one rule for forecasts that run away."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from santafe import Forecaster, Preprocessing
from santafe.methods import AR
from santafe.methods.core.forecasting import guarded_prediction
from santafe.methods.core.runaway import Reins

ZIGZAG = np.tile([0.0, 10.0], 50)  # Its mean is a better forecast than its last value.
SLOW = 5 + 5 * np.sin(np.pi * np.arange(4000) / 60)  # Its last value is, for 19 steps.


@dataclass
class Doubling(Forecaster):
    preprocessing = Preprocessing(scale="none")

    def extend(self, past, horizon):
        return past.recent * 2.0 ** np.arange(1, horizon + 1)


def test_the_mean_takes_over_from_the_first_step_that_is_half_a_range_outside():
    paths = np.array([[14.9, -4.9, 3], [14, 15.1, 3], [-5.1, 0, 0], [1, np.nan, np.inf]])
    mean, replaced = Reins(ZIGZAG)(paths, [ZIGZAG] * 4)
    assert mean.tolist() == [[14.9, -4.9, 3], [14, 5, 5], [5, 5, 5], [1, 5, 5]]
    assert replaced.sum(axis=1).tolist() == [0, 2, 3, 2]


def test_the_last_value_takes_over_for_as_long_as_it_beats_the_mean():
    """A sine's autocorrelation falls to one half after a sixth of its period."""
    (mean,), _ = Reins(SLOW)(np.full((1, 30), 99.0), [SLOW[:31]])
    np.testing.assert_allclose(mean[:19], 10)
    np.testing.assert_allclose(mean[21:], 5, atol=0.1)


def test_a_history_that_has_left_the_range_widens_it_for_itself_alone():
    mean, _ = Reins(ZIGZAG)(np.full((2, 1), 40.0), [ZIGZAG, np.r_[ZIGZAG, 38]])
    assert mean.tolist() == [[5], [40]]


@pytest.mark.parametrize(
    "trend", [np.arange(400.0), 1.02 ** np.arange(400)], ids=["line", "growth"]
)
def test_a_trend_may_go_on_for_longer_than_it_has_been_seen(trend):
    mean, replaced = Reins(trend[:100])(trend[None, 100:], [trend[:100]])
    assert not replaced.any()
    np.testing.assert_array_equal(mean[0], trend[100:])


@pytest.mark.parametrize("first", [np.nan, np.inf, 1e12])
def test_a_broken_first_step_is_a_failure(first):
    with pytest.raises(ArithmeticError, match="diverged"):
        Reins(ZIGZAG)(np.array([[first, 5]]), [ZIGZAG])


@given(arrays(float, (3, 6), elements=st.floats(-30, 30)))
def test_reined_forecasts_are_in_range_and_stay_as_they_are(paths):
    reins = Reins(ZIGZAG)
    mean, replaced = reins(paths, [ZIGZAG] * 3)
    assert ((mean >= -5) & (mean <= 15)).all()
    np.testing.assert_array_equal(mean[~replaced], paths[~replaced])
    assert not reins(mean, [ZIGZAG] * 3).replaced.any()


def test_any_method_is_reined_and_claims_no_more_than_the_mean_there():
    model = Doubling().fit(ZIGZAG, 4)
    (mean, sd), _, ran_away = guarded_prediction(model, [np.array([0.5]), np.array([3.0])], 4)
    assert mean.tolist() == [[1, 2, 4, 8], [6, 12, 5, 5]]
    assert ran_away.tolist() == [False, True]
    assert (sd[1, 2:] >= ZIGZAG.std()).all()


def test_a_sound_method_is_left_alone_on_a_random_walk(rng):
    walk = rng.standard_normal(3000).cumsum()
    model = AR(order=2, difference=True).fit(walk[:300])
    histories = [walk[:origin] for origin in range(300, 3000, 50)]
    assert not guarded_prediction(model, histories, 50).ran_away.any()
