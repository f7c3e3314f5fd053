"""The one rule for forecasts that run away."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from santafe import DivergenceWarning, Forecaster, Preprocessing
from santafe.methods import AR
from santafe.protocol.guard import DivergenceGuard

ZIGZAG = np.tile([0.0, 10.0], 50)  # Its mean is a better forecast than its last value.
SLOW = 5 + 5 * np.sin(np.pi * np.arange(4000) / 60)  # Its last value is, for 19 steps.


@dataclass
class Doubling(Forecaster):
    preprocessing = Preprocessing(scale="none")

    def extend(self, past, horizon):
        return past.recent * 2.0 ** np.arange(1, horizon + 1)


def test_the_mean_takes_over_from_the_first_step_that_is_half_a_range_outside():
    paths = np.array([[14.9, -4.9, 3], [14, 15.1, 3], [-5.1, 0, 0], [1, np.nan, np.inf]])
    mean, replaced = DivergenceGuard(ZIGZAG)(paths, [ZIGZAG] * 4)
    assert mean.tolist() == [[14.9, -4.9, 3], [14, 5, 5], [5, 5, 5], [1, 5, 5]]
    assert replaced.sum(axis=1).tolist() == [0, 2, 3, 2]


def test_the_last_value_takes_over_for_as_long_as_it_beats_the_mean():
    """A sine's autocorrelation falls to one half after a sixth of its period."""
    (mean,), _ = DivergenceGuard(SLOW)(np.full((1, 30), 99.0), [SLOW[:31]])
    np.testing.assert_allclose(mean[:19], 10)
    np.testing.assert_allclose(mean[21:], 5, atol=0.1)


def test_a_history_that_has_left_the_range_widens_it_for_itself_alone():
    mean, _ = DivergenceGuard(ZIGZAG)(np.full((2, 1), 40.0), [ZIGZAG, np.r_[ZIGZAG, 38]])
    assert mean.tolist() == [[5], [40]]


@pytest.mark.parametrize(
    "trend", [np.arange(400.0), 1.02 ** np.arange(400)], ids=["line", "growth"]
)
def test_a_trend_may_go_on_for_longer_than_it_has_been_seen(trend):
    mean, replaced = DivergenceGuard(trend[:100])(trend[None, 100:], [trend[:100]])
    assert not replaced.any()
    np.testing.assert_array_equal(mean[0], trend[100:])


@pytest.mark.parametrize("first", [np.nan, np.inf, 1e12])
def test_a_broken_first_step_is_a_failure(first):
    with pytest.raises(ArithmeticError, match="diverged"):
        DivergenceGuard(ZIGZAG)(np.array([[first, 5]]), [ZIGZAG])


@given(arrays(float, (3, 6), elements=st.floats(-30, 30)))
def test_guarded_forecasts_are_in_range_and_stay_as_they_are(paths):
    guard = DivergenceGuard(ZIGZAG)
    mean, replaced = guard(paths, [ZIGZAG] * 3)
    assert ((mean >= -5) & (mean <= 15)).all()
    np.testing.assert_array_equal(mean[~replaced], paths[~replaced])
    assert not guard(mean, [ZIGZAG] * 3).replaced.any()


def test_any_method_is_guarded_and_claims_no_more_than_the_mean_there():
    model = Doubling().fit(ZIGZAG, 4)
    with pytest.warns(DivergenceWarning, match="1 of 2 forecasts.* step 3"):
        mean, sd = model.predict([[0.5], [3.0]], 4)
    assert mean.tolist() == [[1, 2, 4, 8], [6, 12, 5, 5]]
    assert (sd[1, 2:] >= ZIGZAG.std()).all()


def test_a_sound_method_is_left_alone_on_a_random_walk(rng):
    walk = rng.standard_normal(3000).cumsum()
    model = AR(order=2, difference=True).fit(walk[:300])
    histories = [walk[:origin] for origin in range(300, 3000, 50)]
    assert not model.protocol_.predict(histories, 50).replaced.any()


@pytest.mark.parametrize("call", ["forecast(9)", "quantiles(9, 0.5)", "sample(9)"])
def test_every_call_warns_at_the_users_line(call):
    model = Doubling().fit([*ZIGZAG, 3], 4)
    with pytest.warns(DivergenceWarning, match="at step 3.*guard=False") as caught:
        eval(f"model.{call}", {"model": model})
    assert [warning.filename for warning in caught] == ["<string>"]


@pytest.mark.filterwarnings("error")
def test_without_the_guard_the_forecast_is_the_models_whatever_it_is():
    model = Doubling().fit([*ZIGZAG, 3], 4)
    assert model.forecast(4, guard=False).mean.tolist() == [6, 12, 24, 48]
    assert model.predict([[1e308]], 2, guard=False).mean.tolist() == [[np.inf, np.inf]]


def test_a_gap_is_not_filled_by_the_guard_in_silence():
    model, history = Doubling().fit(ZIGZAG, 4), [3, np.nan, np.nan, np.nan]
    with pytest.warns(DivergenceWarning, match="inside a gap"):
        assert model.predict([history], 1).mean == 10
    assert model.predict([history], 1, guard=False).mean == model.simulate(1, history) == 48
