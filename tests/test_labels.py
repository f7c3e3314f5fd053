"""Masks and pandas' labels are honoured or refused, and never dropped."""

import numpy as np
import pandas as pd
import pytest

import santafe
from santafe import InputError, analysis
from santafe.methods import AR, DensityNet, FeedforwardNet, Persistence, SeasonalNaive

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def masked(rng):
    values = 50 + rng.standard_normal(200)
    values[[20, 90, 198]] = -999
    return np.ma.masked_values(values, -999)


@pytest.fixture
def river(rng):
    """Tomorrow's flow is twice today's rain."""
    rain, wind = rng.standard_normal((2, 200))
    flow = 2 * np.roll(rain, 1) + 0.01 * rng.standard_normal(200)
    days = pd.date_range("2020-01-01", periods=200)
    return pd.DataFrame({"flow": flow, "rain": rain, "wind": wind}, days)


@pytest.mark.parametrize(
    "use",
    [
        lambda x: AR(order=2).fit(x).forecast(2),
        lambda x: AR(order=2).fit(np.arange(50.0) % 7).predict([x], 2),
        lambda x: AR(order=2).fit(np.arange(200.0) % 7, inputs=x).forecast(2),
        lambda x: santafe.score([1, 2], [2, 2], training=x)["MASE"],
        lambda x: analysis.autocorrelation(x, 3),
        lambda x: analysis.mutual_information(x, bins=2),
        lambda x: analysis.check_residuals(x, np.full(200, 50)).r2,
    ],
)
def test_a_masked_value_is_a_gap(use, masked):
    np.testing.assert_array_equal(use(masked), use(masked.filled(np.nan)))
    assert not np.array_equal(use(masked), use(masked.data))


def test_a_masked_truth_is_refused_as_a_gap_is(masked):
    for truth in (masked, [masked, masked]):
        with pytest.raises(InputError, match="without gaps"):
            santafe.score(truth, np.ones(np.shape(truth)))


def test_inputs_are_matched_by_name_and_by_date(river):
    model = AR(order=1).fit(river.flow, inputs=river[["rain", "wind"]][::-1])
    expected = pytest.approx(2 * river.rain.iloc[-1], abs=0.02)
    assert model.forecast(1).mean[0] == expected
    for inputs in (river[["wind", "rain"]], river[["wind", "rain"]][::-1], river.to_numpy()[:, 1:]):
        assert model.predict([river.flow], 1, [inputs]).mean[0, 0] == expected


def test_the_density_net_matches_its_inputs_too(river):
    net = DensityNet(epochs=2).fit(river.flow, inputs=river[["rain", "wind"]])
    usual, swapped = (
        net.densities([river.flow], 1, [river[names]])[1]
        for names in (["rain", "wind"], ["wind", "rain"])
    )
    np.testing.assert_array_equal(usual, swapped)


def test_other_names_and_other_dates_are_refused(river):
    model = AR(order=1).fit(river.flow, inputs=river.rain)
    with pytest.raises(InputError, match=r"are \['wind'\], but fit was given \['rain'\]"):
        model.predict([river.flow], 1, [river.wind])
    with pytest.raises(InputError, match=r"index of the inputs .* from 2020-01-02"):
        AR().fit(river.flow, inputs=river.rain.shift(freq="D"))


def test_a_forecast_is_scored_at_its_dates_or_by_position_if_it_has_none(river):
    truth = river.flow[100:]
    for mean in (truth[::-1], truth.reset_index(drop=True)):
        assert santafe.score(truth, mean)["nSSE"] == 0
        assert analysis.check_residuals(truth, mean).r2 == 1
    with pytest.raises(InputError, match="index of the mean"):
        santafe.score(truth, river.flow[99:-1])


def test_row_numbers_in_another_order_are_refused_since_either_may_be_meant(river):
    newest_first = river[::-1].reset_index(names="date")
    in_order = newest_first.sort_values("date")
    for series, inputs in [
        (in_order.flow.reset_index(drop=True), in_order.rain),
        (in_order.flow, newest_first.rain),
        (santafe.load(newest_first, column="flow"), newest_first.rain),
        (newest_first.flow[:-1], newest_first.rain[1:]),
    ]:
        with pytest.raises(InputError, match="index of the inputs"):
            AR().fit(series, inputs=inputs)


def test_steps_periods_and_levels_are_no_mismatch(river):
    values = river.flow.to_numpy()[:12]
    months = pd.period_range("2020-01", periods=12, freq="M")
    levels = pd.MultiIndex.from_product([["a"], months])
    for first, second in [
        (months, months.to_timestamp()),
        (months, range(1, 13)),
        (range(12), range(190, 202)),
        (range(5, 17), range(12)),
        (levels, range(12)),
    ]:
        assert santafe.score(pd.Series(values, first), pd.Series(values, second))["nSSE"] == 0


def test_tables_and_lists_of_series_are_scored_by_their_labels(river):
    assert santafe.score(river, river.iloc[::-1, ::-1])["nSSE"] == 0
    assert santafe.score([river.flow], [river.flow[::-1]])["nSSE"] == 0


def test_histories_may_come_from_a_generator(river):
    model = AR(order=1).fit(river.flow, inputs=river.rain)
    assert model.predict(iter([river.flow]), 1, [river.rain]).mean[0] == model.forecast(1).mean


@pytest.mark.parametrize("written", [str, lambda day: day, lambda day: day.date()])
def test_falling_dates_get_a_warning_at_the_users_line_and_stay_as_they_stand(river, written):
    river.index = river.index.map(written)
    with pytest.warns(UserWarning, match=r"do not rise.*santafe\.load") as caught:
        model = Persistence().fit(river.flow[::-1])
    assert caught[0].filename == __file__
    assert model.forecast(1).mean[0] == pytest.approx(river.flow.iloc[0])


def test_fit_takes_what_load_returns(river):
    weekly = pd.Series(np.arange(200.0) % 7, river.index)
    model = SeasonalNaive().fit(santafe.load(weekly.drop(weekly.index[50])))
    assert model.forecast(7).mean == pytest.approx(np.arange(200, 207) % 7)
    assert model.future_times(1)[0] == pd.Timestamp("2020-07-19")
    laser = santafe.load("laser")
    assert Persistence().fit(laser).forecast(1).mean[0] == pytest.approx(laser.series[-1])
    with pytest.warns(UserWarning, match=r"does not use \['rain'\]"):
        AR().fit(santafe.load(river, column="flow", inputs=["rain"]))
    with pytest.raises(InputError, match="one of its series"):
        AR().fit({"a": laser})


def test_the_exponents_of_a_net_that_has_learned_nothing_come_with_a_warning():
    x = [0.1, 0.1]
    for _ in range(1000):
        x.append(1 - 1.4 * x[-1] ** 2 + 0.3 * x[-2])
    learned = FeedforwardNet(lags=2).fit(x)
    assert analysis.lyapunov_exponents(learned)[0] == pytest.approx(0.42, abs=0.07)
    with pytest.warns(UserWarning, match="does not clearly beat a linear model"):
        analysis.lyapunov_exponents(FeedforwardNet(epochs=5).fit(x))
