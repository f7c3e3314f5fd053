import numpy as np
import pandas as pd
import pytest

import santafe
from santafe import Forecaster, InputError, Preprocessing
from santafe.methods import Persistence, SeasonalNaive, Tuned


def dated(values, frequency):
    return pd.Series(values, pd.date_range("2001", periods=len(values), freq=frequency))


@pytest.mark.parametrize(("rate", "seasons"), [(1, (24, 168)), (4, (6, 42)), (7, (24,))])
def test_every_fit_is_given_the_seasons_in_its_own_steps(rng, rate, seasons):
    seen = set()

    class Spy(Forecaster):
        preprocessing = Preprocessing(rate=rate)

        def learn(self, training):
            seen.add(training.seasons)

        def extend(self, past, horizon):
            return np.zeros((len(past.recent), horizon))

    Tuned(method=Spy(), grid={}).fit(dated(rng.standard_normal(400), "h"))
    assert seen == {seasons}


def test_two_years_are_a_season_only_with_their_calendar(rng):
    values = np.tile(rng.normal(0, 10, 12), 2) + rng.normal(0, 1, 24)
    assert SeasonalNaive().fit(values).describe() == "no season"
    assert SeasonalNaive().fit(dated(values, "MS")).describe() == "period 12"


def test_smoothing_tries_the_calendars_season(rng):
    values = np.tile(rng.normal(0, 10, 5), 40) + rng.normal(0, 1, 200)
    model = santafe.method("exponential-smoothing")
    assert "period 5" in model.fit(dated(values, "B"), 5).describe()
    assert "period 5" not in model.fit(values, 5).describe()


def test_four_years_of_months_are_enough_for_smoothing_to_find_their_season(rng):
    values = np.tile(rng.normal(0, 10, 12), 4) + rng.normal(0, 1, 48)
    assert "period 12" in santafe.method("exponential-smoothing").fit(values, 12).describe()


def test_seasonal_mase_divides_by_the_change_over_a_season():
    training = dated(np.tile([0.0, 10, 20, 10], 3) + np.repeat([0, 2, 4], 4), "QS")
    scores = santafe.score([6, 16], [7, 19], training=training)
    assert scores["sMASE"] == 2 / 2
    assert scores["MASE"] == santafe.score([6, 16], [7, 19], training=training.to_numpy())["MASE"]
    assert santafe.score([6, 16], [7, 19], training=list(training), season=8)["sMASE"] == 2 / 4
    assert "sMASE" not in santafe.score([6, 16], [7, 19], training=list(training))


def test_periods_go_on_and_an_index_without_order_gives_no_times(rng):
    values = rng.standard_normal(24)
    model = Persistence().fit(pd.Series(values, pd.period_range("2001-01", periods=24, freq="M")))
    assert model.future_times(1)[0] == pd.Timestamp("2003-01-01")
    shuffled = dated(values, "D").sample(frac=1, random_state=0)
    with pytest.warns(UserWarning, match="do not rise"):
        model.fit(shuffled)
    assert model.forecast(1).mean[0] == pytest.approx(shuffled.iloc[-1])
    with pytest.raises(InputError, match="no times"):
        model.future_times(1)
