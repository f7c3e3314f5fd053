"""Times in files, and the calendars that they follow. pandas' own ranges are the truth."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.tseries import holiday, offsets
from support.files import lines, next_times, said, wave

import santafe
from santafe import InputError
from santafe.methods import Persistence


def file_of(times, form="{}"):
    return "time,v\n" + lines(form + ",{}", times, wave(len(times)))


def assert_continues(reading, times, ahead):
    assert reading.summary.endswith("no gaps") and "uneven" not in said(reading)
    assert reading.timeline.stamps.index().tolist() == times[:-ahead].tolist()
    assert reading.timeline.following(ahead).index().tolist() == times[-ahead:].tolist()


FREQUENCIES = [
    *["250ms", "15min", "h", "6h", "D", "30D", "W-WED", "4W", "6W"],
    *["MS", "ME", "BMS", "BME", "QS", "QE", "2MS", "YS", "YE", "B"],
    offsets.DateOffset(months=1),
    offsets.CustomBusinessDay(weekmask="Sun Mon Tue Wed Thu"),
    offsets.CustomBusinessDay(weekmask="Mon Tue Wed Thu Fri Sat"),
    offsets.CustomBusinessDay(weekmask="Mon Wed Fri"),
    offsets.BusinessHour(),
    offsets.BusinessHour(start=["09:00", "14:00"], end=["12:00", "18:00"]),
]


@pytest.mark.slow
@given(
    frequency=st.sampled_from(FREQUENCIES),
    start=st.dates(pd.Timestamp("1990").date(), pd.Timestamp("2020").date()).filter(
        lambda d: d.day < 29
    ),
    zone=st.sampled_from([None, "Asia/Tokyo", "Europe/London", "America/New_York"]),
)
def test_any_regular_calendar_has_no_gaps_and_goes_on(tmp_path_factory, frequency, start, zone):
    times = pd.date_range(start, periods=110, freq=frequency, tz=zone)
    if (zone and times[-20].utcoffset() != times[-1].utcoffset()) or len(
        {t.utcoffset() for t in times[-21:]}
    ) > 1:
        times = (
            times.tz_localize(None)
            if frequency not in ("15min", "h", "6h")
            else times.tz_convert("UTC")
        )
    (path := tmp_path_factory.mktemp("times") / "t.csv").write_text(file_of(times[:-20]))
    dataset = santafe.load(path)
    assert dataset.times.tolist() == times[:-20].tolist()
    model = Persistence().fit(pd.Series(dataset.series, dataset.times))
    assert model.future_times(20).tolist() == times[-20:].tolist()


@pytest.mark.parametrize(
    ("frequency", "zone", "pace", "seasons"),
    [
        ("MS", "Europe/London", "monthly", (12,)),
        ("B", "Asia/Tokyo", "daily", (5,)),
        ("D", "America/New_York", "daily", (7, 365)),
        ("h", "Australia/Sydney", "hourly", (24, 168)),
        ("QE", None, "quarterly", (4,)),
        ("W", None, "weekly", (52,)),
        ("30D", None, "every 30 days", ()),
        ("6W", None, "every 6 weeks", ()),
        ("30min", None, "every 30 minutes", (48, 336)),
        ("bh", None, "hourly", (8, 40)),
    ],
)
def test_the_calendar_is_found_in_local_time(read, frequency, zone, pace, seasons):
    times = pd.date_range("2020-03-30", periods=400, freq=frequency, tz=zone)
    reading = read(file_of(times[:-150]))
    assert_continues(reading, times, 150)
    assert (reading.timeline.calendar.frequency, reading.seasons) == (pace, seasons)


@pytest.mark.slow
@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Chicago", "Australia/Sydney"])
@pytest.mark.parametrize("frequency", ["h", "15min"])
@pytest.mark.parametrize("order", ["as it came", "newest first", "sorted"])
def test_a_clock_change_without_offsets_is_no_gap(read, zone, frequency, order):
    times = pd.date_range("2021-03-01", "2021-11-20", freq=frequency, tz=zone).tz_localize(None)
    rows = pd.Series(np.arange(len(times)) + 0.5, times)
    ordered = {"newest first": rows[::-1], "sorted": rows.sort_index(kind="stable")}.get(
        order, rows
    )
    reading = read(ordered.to_csv(header=False))
    assert reading.series.tolist() == rows.tolist()
    assert "clocks change" in said(reading)


def test_an_hour_lost_on_another_night_is_a_gap(read):
    times = pd.date_range("2021-03-18", periods=240, freq="h").drop("2021-03-21 02:00")
    assert read(file_of(times)).summary.endswith("1 missing in 1 gap")


class Exchange(holiday.AbstractHolidayCalendar):
    rules = (
        holiday.Holiday("New Year", month=1, day=1),
        holiday.GoodFriday,
        holiday.USThanksgivingDay,
        holiday.Holiday("Its own", month=8, day=9),
        holiday.Holiday("Christmas", month=12, day=25, observance=holiday.nearest_workday),
    )


def test_holidays_are_closures_and_come_again(read):
    times = pd.date_range("2016-01-04", "2019-12-31", freq=offsets.CDay(calendar=Exchange()))
    reading = read(file_of(times[:-200]))
    assert_continues(reading, times, 200)
    assert "weekends and 14 holidays" in said(reading)


def test_holidays_may_be_listed_with_empty_values(read):
    weekdays = pd.bdate_range("2016-01-04", "2018-12-31")
    rows = pd.Series(wave(len(weekdays)), weekdays)
    is_holiday = weekdays.isin(Exchange().holidays())
    reading = read(rows.mask(is_holiday).to_csv(na_rep="."))
    assert reading.series.tolist() == rows[~is_holiday].tolist()
    assert np.isnan(read(rows.mask(weekdays.day == 14).to_csv(na_rep=".")).series).sum() > 20


@pytest.mark.parametrize("lost", [[32], [32, 33, 61], list(range(40, 55))])
def test_lost_weekdays_stay_gaps_and_get_their_dates(read, lost):
    times = pd.bdate_range("2021-07-07", periods=90)
    reading = read(file_of(times.delete(lost)))
    assert np.flatnonzero(np.isnan(reading.series)).tolist() == lost
    assert reading.timeline.stamps.index().tolist() == times.tolist()


@given(
    st.integers(0, 999),
    st.sampled_from(["h", "D"]),
    st.sampled_from([60, 400]),
    st.sampled_from([0.02, 0.2]),
)
def test_rows_lost_at_random_are_no_closures(seed, frequency, count, share):
    times = pd.date_range("2021-05-01", periods=count, freq=frequency)
    is_lost = np.random.default_rng(seed).random(count) < share
    is_lost[[0, -1]] = False
    dataset = santafe.load(pd.Series(wave(count), times)[~is_lost])
    assert np.isnan(dataset.series).tolist() == is_lost.tolist()


def test_a_short_saturday_and_one_open_sunday(read):
    hours = pd.date_range("2021-05-03", periods=24 * 7 * 13, freq="h")
    closing = np.where(hours.day_of_week == 5, 13, 18)
    times = hours[(hours.day_of_week < 6) & (hours.hour >= 9) & (hours.hour < closing)]
    times = times.union([pd.Timestamp("2021-05-09 10:00")])
    assert_continues(read(file_of(times[:-60])), times, 60)


@pytest.mark.parametrize(
    ("header", "form", "frequency"),
    [
        ("year,month,day,hour,v", "{0:%Y},{0.month},{0.day},{0.hour}", "h"),
        ("No,YEAR,MO,DY,HR,MN,v", "{1},{0:%Y,%m,%d,%H,%M}", "30min"),
        ("Day,Month,Year,v", "{0:%d,%b,%Y}", "D"),
        ("Jahr,Monat,v", "{0:%Y,%m}", "MS"),
        ("Year,Period,v", "{0:%Y,M%m}", "MS"),
        ("year,quarter,v", "{0:%Y},Q{0.quarter}", "QS"),
        ("year,week,v", "{0:%G,%V}", "W-MON"),
        ("Year,doy,v", "{0:%Y,%j}", "D"),
        ("Date,Hour,v", "{0:%Y-%m-%d},{0.hour}", "h"),
        ("date,time,v", "{0:%Y%m%d,%H%M}", "30min"),
        ("year,month,day,time,v", "{0:%Y,%m,%d,%H:%M}", "h"),
        ("Date,Time,v", "{0:%d/%m/%Y,%H.%M.%S}", "h"),
        ("MESS_DATUM,v", "{0:%Y%m%d%H}", "h"),
        ("week,v", "{0:%G-W%V}", "W-MON"),
        ("", "{0:%Y,%m}", "MS"),
        ("", "{0:%Y},{0.quarter}", "QS"),
        ("", "{0:%Y,%m,%d}", "W"),
        ("", "{0:%Y,%m,%d,%H}", "h"),
        ("", "{0:%Y,%j}", "D"),
        ("", "{0:%Y,%j,%H}", "h"),
        ("", "{0:%m,%d,%Y}", "D"),
        ("", "{0:%Y-%m-%d,%H}", "3h"),
    ],
)
def test_a_time_in_parts(read, header, form, frequency):
    times = pd.date_range("2020-12-29", periods=101, freq=frequency)
    rows = [form.format(time, number) for number, time in enumerate(times[:-1])]
    reading = read(f"{header}\n" + lines("{},{}", rows, wave(100)))
    assert reading.series.tolist() == wave(100).tolist()
    assert_continues(reading, times, 1)


@pytest.mark.parametrize("form", ["{:%Y-%m-%d},{}", "{:%Y-%m-%d} {:02}:00"])
def test_hour_24_ends_its_day(read, form):
    rows = [
        form.format(day, hour)
        for day in pd.date_range("2021-05-01", periods=3)
        for hour in range(1, 25)
    ]
    assert next_times(read(lines("{},{}", rows, wave(72)))) == ["2021-05-04 01:00"]


def test_a_day_that_does_not_exist_is_named(read):
    with pytest.raises(InputError, match="line 4: cannot read '2021 2 30'"):
        read("year,month,day,v\n2021,2,27,1\n2021,2,28,2\n2021,2,30,3\n")


@pytest.mark.parametrize(
    ("start", "years", "form"),
    [
        ("1965", 8, "%b-%y"),
        ("1949", 12, "%d/%m/%y"),
        ("1995", 10, "%b-%y"),
        ("1880", 130, "%d-%b-%y"),
    ],
)
def test_two_digit_years_stay_in_order(read, start, years, form):
    times = pd.date_range(start, periods=12 * years + 1, freq="MS")
    assert_continues(read(file_of(times[:-1].strftime(form))), times, 1)


@pytest.mark.parametrize(
    ("times", "following"),
    [
        ([f"{1949 + month / 12:.2f}" for month in range(24)], "1951-01"),
        ([f"{2001 + (month + 0.5) / 12:.4f}" for month in range(24)], "2003-01"),
        (1_600_041_600 + 3600 * np.arange(24), "2020-09-15 00:00+00:00"),
        (range(1990, 2014), "2014"),
        ([f"{year}-{(year + 1) % 100:02}" for year in range(1990, 2014)], "2014"),
        ([f"{2015 + month // 12 + (month % 12 + 1) / 100:g}" for month in range(24)], "2017-01"),
        ([f"{2000 + quarter // 4}{quarter % 4 + 1}" for quarter in range(24)], "2006-01"),
        (pd.date_range("2020-11-02", periods=24, freq="W-MON").strftime("%G%V"), "2021-04-19"),
        (pd.date_range("2020-01-01 10:00", periods=30, freq="10s").strftime("%H%M%S"), "10:05:00"),
        (["1/13/2021", *(f"1/13/2021 {hour}:00" for hour in range(1, 24))], "2021-01-14 00:00"),
        (
            [f"20.10.2021 {h:02}:00 - 20.10.2021 {h + 1:02}:00" for h in range(9)],
            "2021-10-20 09:00",
        ),
        (np.arange(24) / 4, "6"),
        ([f"{hour % 24}:30" for hour in range(20, 30)], "1 day, 6:30:00"),
    ],
)
def test_other_ways_to_tell_the_time(read, times, following):
    assert next_times(read(file_of(times))) == [following]


def test_dates_that_are_even_either_way_get_a_notice(read):
    text = file_of([f"{number:02}/01/2020" for number in range(1, 13)])
    assert "--dates month-first" in said(read(text))
    assert next_times(read(text, dates="month-first")) == ["2021-01"]


def test_the_summary(read):
    months = pd.date_range("1949", periods=144, freq="MS")
    text = "Month,Passengers\n" + lines("{:%Y-%m},{}", months, wave(144))
    assert read(text).summary == "144 monthly values of Passengers, 1949-01 to 1960-12, no gaps"
    assert read("1\nNA\nNA\n4\n").summary == "2 values, no times, 2 missing in 1 gap"
