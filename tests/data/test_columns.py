"""Which columns tell the time, which name a series, and which rows are steps."""

import io

import numpy as np
import pandas as pd
import pytest
from support.files import lines, next_times, said, wave

import santafe
from santafe import InputError

V = wave(48)
HOURS = pd.date_range("2023-04-03", periods=48, freq="h")
MONTHS = pd.date_range("2010-01", periods=48, freq="MS")
WARMTH = (10 + 5 * np.sin(np.arange(48) / 4)).round(1)
COOLING = (20 + 60 * np.exp(-np.arange(48) / 12)).round(1)
SEASONS = "DJF JFM FMA MAM AMJ MJJ JJA JAS ASO SON OND NDJ".split()  # noqa: SIM905


@pytest.mark.parametrize(
    ("name", "measured"),
    [
        *[(name, WARMTH) for name in ("T", "t", "T (degC)", "T [K]", "Ts", "period", "hours")],
        ("T", WARMTH.round()),
        ("T", COOLING),
        ("steps", (1000 * WARMTH).astype(int)),
    ],
)
def test_a_measurement_with_the_name_of_a_time_is_a_value(read, name, measured):
    dated = f"date,{name},RH\n" + lines("{},{},{}", HOURS, measured, V)
    with pytest.raises(InputError, match="2 columns of values"):
        read(dated)
    assert read(dated, column=name).series.tolist() == measured.tolist()
    reading = read(f"{name},RH\n" + lines("{},{}", measured, V), column="RH")
    assert reading.series.tolist() == V.tolist() and reading.timeline is None
    assert "not taken for time" in said(reading)


@pytest.mark.parametrize("name", ["T", "t", "T (s)", "step"])
def test_a_t_that_rises_evenly_is_time(read, name):
    times = np.delete(np.arange(49) / 2, 20)
    reading = read(f"v,{name}\n" + lines("{},{}", V, times))
    assert np.flatnonzero(np.isnan(reading.series)).tolist() == [20]
    order = np.random.default_rng(0).permutation(48)
    assert read(f"{name},v\n" + lines("{},{}", order, V[order])).series.tolist() == V.tolist()
    panel = f"id,{name},v\n" + lines("a,{},{}", range(3), V) + lines("b,{},{}", range(5), V)
    assert next_times(read(panel, id="b")) == ["5"]


@pytest.mark.parametrize("name", ["jd", "MJD", "BJD_TDB", "HJD-2450000", "Julian Date"])
def test_julian_days_are_times(read, name):
    days = np.delete(1600 + np.arange(50) / 4, [20, 21])
    reading = read(f"mag,{name}\n" + lines("{},{}", V, days))
    assert np.flatnonzero(np.isnan(reading.series)).tolist() == [20, 21]
    assert next_times(reading) == ["1612.5"]


@pytest.mark.parametrize("name", ["Band", "filter", "passband"])
def test_bands_that_take_turns_are_series(read, name):
    days = 59000 + np.arange(48) // 2 + np.arange(48) % 2 / 1000
    text = f"mjd,mag,{name}\n" + lines("{},{},{}", days, V, "gr" * 24)
    with pytest.raises(InputError, match=r"holds 2 series \(g, r\)"):
        read(text)
    assert read(text, id="r").series.tolist() == V[1::2].tolist()


@pytest.mark.parametrize("name", ["unique_id", "depth"])
@pytest.mark.parametrize("wanted", ["2.50", 2.5])
def test_ids_may_have_decimals(read, name, wanted):
    rows = [lines(f"{depth:.2f},{{:%F}},{{}}", MONTHS, V + depth) for depth in (0.5, 2.5, 7.5)]
    assert read(f"{name},ds,y\n{''.join(rows)}", id=wanted).series.tolist() == (V + 2.5).tolist()


@pytest.mark.parametrize(
    ("step", "every", "following"),
    [("10min", 6, "2023-01-03 00:20"), ("D", 7, "2023-12-05"), ("MS", 3, "2035-03")],
)
@pytest.mark.parametrize("empty", ["", "-999"])
def test_a_column_may_have_a_slower_step_than_its_table(read, step, every, following, empty):
    cells = np.full(48 * every, empty, object)
    cells[2::every] = V
    cells[2 + 9 * every] = empty
    times = pd.date_range("2023-01-01", periods=len(cells), freq=step)
    expected = np.where(np.arange(48) == 9, np.nan, V)
    reading = read("time,wind,wave\n" + lines("{},5,{}", times, cells), column="wave")
    np.testing.assert_equal(reading.series, expected)
    assert next_times(reading) == [following] and "slower step" in said(reading)
    np.testing.assert_equal(read("a,b\n" + lines("5,{}", cells), column="b").series, expected)


@pytest.mark.parametrize(
    "is_filled", [np.random.default_rng(0).random(240) < 0.3, np.arange(240) % 6 < 2]
)
def test_scattered_or_paired_values_keep_the_step_of_their_table(read, is_filled):
    times = pd.date_range("2023", periods=240, freq="10min")
    reading = read("time,v\n" + lines("{},{}", times, np.where(is_filled, wave(240), np.nan)))
    assert "every 10 minutes" in reading.summary


@pytest.mark.parametrize("seconds", [0, 25, 1800, 3590])
def test_the_row_of_an_event_is_no_gap(read, seconds):
    rows = lines("{},{},", HOURS, V).splitlines()
    rows.insert(5, f"{HOURS[4] + pd.Timedelta(seconds=seconds)},,Logged")
    assert read("time,v,button\n" + lines("{}", rows)).series.tolist() == V.tolist()


def test_twice_a_month_is_uneven(read):
    days = pd.date_range("2019", periods=48, freq="SMS")
    reading = read(lines("{:%F},{}", days, V))
    assert reading.series.tolist() == V.tolist() and "times are approximate" in said(reading)


def test_inputs_beyond_the_last_value_are_said_to_be_unused():
    frame = pd.DataFrame({"flow": [*V[:45], None, None, None], "rain": WARMTH}, HOURS)
    dataset = santafe.load(frame, column="flow", inputs=["rain"])
    assert dataset.values.shape == (45, 2)
    assert "line 46-48 lie beyond the last value. Future inputs are not used" in said(dataset)
    assert "Future" not in said(santafe.load(frame, column="flow"))


@pytest.mark.parametrize("form", ["%d%b%Y", "%d%b%y", "%d%b%Y:%H:%M:%S", "%b%Y", "%Y%b%d"])
def test_dates_without_marks(read, form):
    reading = read("when,v\n" + lines("{},{}", MONTHS.strftime(form).str.upper(), V))
    assert reading.summary == "48 monthly values of v, 2010-01 to 2013-12, no gaps"


def test_times_in_an_unknown_form_are_reported(read):
    text = "date,v\n" + lines("{:%Yy%jd},{}", MONTHS, V)
    assert "--time date" in said(read(text))
    assert next_times(read(text, time="date", dates="%Yy%jd")) == ["2014-01"]


@pytest.mark.parametrize(
    "text",
    [
        "SEAS YR v\n" + lines("{} {} {}", SEASONS * 4, MONTHS.year, V),
        "year,part,v\n" + lines("{},{},{}", MONTHS.year, map(str.lower, SEASONS * 4), V),
        "season,v\n" + lines("{} {},{}", SEASONS * 4, MONTHS.year, V),
        f"Year,{','.join(SEASONS)}\n"
        + lines("{}" + ",{}" * 12, range(2010, 2014), *V.reshape(4, 12).T),
    ],
)
def test_three_months_go_by_the_middle_one(read, text):
    reading = read(text)
    assert reading.series.tolist() == V.tolist() and next_times(reading) == ["2014-01"]


def test_four_seasons_are_quarterly(read):
    text = "year,season,v\n" + lines("{},{},{}", 2000 + np.arange(48) // 4, SEASONS[::3] * 12, V)
    assert read(text).summary == "48 quarterly values of v, 2000-01 to 2011-10, no gaps"
    assert read(text, id="MAM").series.tolist() == V[1::4].tolist()


@pytest.mark.parametrize("minutes", [30, 10])
@pytest.mark.parametrize(
    ("header", "form", "unit"),
    [
        ("#YYYY MM DD hh.h v\n", "{0:%Y %m %d} {1:05.2f} {2}", "hour"),
        ("", "{0:%Y %m %d} {1:.3f} {2}", "hour"),
        ("date,hour,v\n", "{0:%F},{1:.4f},{2}", "hour"),
        ("year,doy,v\n", "{0:%Y},{1:.4f},{2}", "day"),
    ],
)
def test_hours_and_days_may_have_decimals(read, header, form, unit, minutes):
    times = pd.date_range("2024-02-28", "2024-03-03", freq=f"{minutes}min", inclusive="left")
    hours = times.hour + times.minute / 60
    parts = hours if unit == "hour" else times.day_of_year + hours / 24
    reading = read(header + lines(form, times, parts, wave(len(times))))
    assert reading.series.tolist() == wave(len(times)).tolist()
    assert reading.summary.endswith(f"every {minutes} minutes, no gaps")
    assert next_times(reading) == ["2024-03-03 00:00"]


def test_a_header_with_too_few_names_is_reported(read):
    rows = lines("{:%Y,%m},{},1.5,2.5", MONTHS, V)
    assert "names 3 of 5 columns" in said(read(f"year,month,probes\n{rows}", column=3))
    assert "names 4 of 5 columns" in said(read(f"year,month,a,b\n{rows}", column=3, time="none"))


def in_rows(names, delimiter=",", is_padded=True):
    series = [wave(48 - 3 * n, 100 * n) for n in range(1, 7)]
    rows = [[f"S{n}", *map(str, values)] for n, values in enumerate(series, 1)]
    rows = [row + [""] * (46 - len(row)) * is_padded for row in rows]
    return lines("{}", map(delimiter.join, [names, *rows] if names else rows))


@pytest.mark.parametrize(
    "text",
    [
        in_rows([f"V{n}" for n in range(1, 47)]),
        in_rows([f"V{n}" for n in range(1, 47)], is_padded=False),
        in_rows(["id", *(f"d_{n}" for n in range(1, 46))], ";"),
        in_rows(["name", *map(str, range(1, 46))], "\t"),
        in_rows(["name", *map(str, range(45))]),
        in_rows(["shop", *MONTHS[:45].strftime("%F")]),
        in_rows(["id", *(f"t{n:02}" for n in range(45))]).replace("\n", ",note\n"),
        in_rows([]),
        in_rows([], " ", is_padded=False),
    ],
    ids=range(9),
)
def test_series_in_rows_are_read_across(read, text, tmp_path):
    with pytest.raises(InputError, match=r"holds 6 series \(S1, S2"):
        read(text)
    assert read(text, id="S2").series.tolist() == wave(42, 200).tolist()
    assert "Each row looks like a series" in said(read(text, column=2))
    members = santafe.load(tmp_path / "data", id="all")
    assert [len(member.series) for member in members.values()] == [45, 42, 39, 36, 33, 30]


def test_dates_over_the_rows_are_their_times(read):
    text = in_rows(["shop", *MONTHS[:45].strftime("%F")])
    assert next_times(read(text, id="S1")) == ["2013-10"]


def test_numbered_columns_beside_dates_run_down(read):
    text = f"date,{','.join(f'V{n}' for n in range(1, 11))}\n" + lines(
        "{0}" + ",{1}" * 10, HOURS, V
    )
    reading = read(text, column="V2")
    assert reading.series.tolist() == V.tolist() and not reading.notices


@pytest.mark.parametrize("zone", ["Europe/Paris", "America/Toronto", "Asia/Kolkata"])
def test_a_named_zone_is_kept(read, zone):
    times = pd.date_range("2021-03-01", periods=48, freq="h", tz=zone)
    assert str(santafe.load(pd.Series(V, times)).times.tz) == zone
    pd.DataFrame({"id": "a", "when": times, "v": V}).to_parquet(file := io.BytesIO())
    following = read(file.getvalue()).timeline.following(1000).index()
    assert list(map(str, following)) == list(
        map(str, pd.date_range(times[-1], periods=1001, freq="h")[1:])
    )


@pytest.mark.parametrize("form", ["%Y%m", "%Y%m%d", "%b-%y", "X%Y.%m.%d"])
def test_a_series_in_a_row_goes_on_past_the_end_of_a_year(read, form):
    rows = [["id", *MONTHS.strftime(form)], ["a", *V], ["b", *WARMTH]]
    reading = read("".join(",".join(map(str, row)) + "\n" for row in rows), id="a")
    assert reading.series.tolist() == V.tolist() and next_times(reading) == ["2014-01"]


def test_a_skipped_number_over_a_series_in_a_row_is_a_gap(read):
    steps = [step for step in range(48) if step != 30]
    rows = [["id", *(f"d_{step}" for step in steps)], ["a", *V[steps]]]
    series = read("".join(",".join(map(str, row)) + "\n" for row in rows)).series
    assert np.isnan(series[30]) and series[steps].tolist() == V[steps].tolist()


def test_years_by_four_seasons_are_one_series(read):
    text = lines("{},{},{},{},{}", range(2000, 2012), *V.reshape(12, 4).T)
    assert read("year,DJF,MAM,JJA,SON\n" + text).series.tolist() == V.tolist()


def test_a_price_named_jd_is_no_julian_day(read):
    assert read("date,JD\n" + lines("{},{}", MONTHS, V)).series.tolist() == V.tolist()


@pytest.mark.parametrize(("name", "start"), [("obsmjd", 59_000), ("J.D.", 2.459e6), ("ts", 1.6e9)])
def test_large_times_are_found_in_any_order(read, name, start):
    order = np.random.default_rng(0).permutation(48)
    times = start + np.cumsum(np.resize([8, 10, 13], 48))
    reading = read(f"x,{name}\n" + lines("{},{}", V[order], times[order]))
    assert reading.series.tolist() == V.tolist()


def test_the_only_column_of_values_may_be_filled_on_every_sixth_row(read):
    cells = np.full(288, "", object)
    cells[1::6] = V
    times = pd.date_range("2023-04-03", periods=288, freq="10min")
    assert read("time,x\n" + lines("{},{}", times, cells)).series.tolist() == V.tolist()


@pytest.mark.parametrize(
    "text",
    [
        lines("{0:%Y %m %d %H} {1}", HOURS, V),
        "date,time,x\n" + lines("{0:%Y-%m-%d}T00:00:00,{0:%H:%M:%S},{1}", HOURS, V),
        "date,x\n" + lines("{:%Y-%m-%d}.{:07.0f},{}", HOURS, HOURS.hour / 24 * 1e7, V),
    ],
    ids=["unnamed parts within a month", "midnights beside a clock", "decimal days"],
)
def test_further_ways_to_write_hours(read, text):
    assert next_times(read(text)) == ["2023-04-05 00:00"]


def test_decimal_hours_may_have_a_comma(read):
    hours = [f"{hour / 2}".replace(".", ",") for hour in range(48)]
    reading = read("date;hour;x\n" + lines("2023-04-03;{};{}", hours, V))
    assert next_times(reading) == ["2023-04-04 00:00"]


@pytest.mark.parametrize("between", ["Page 1 of 2\n", "Table 1 (continued)\n"])
def test_the_mark_of_a_page_starts_no_second_table(read, between):
    first, second = (lines("{},{}", HOURS[at:], V[at : at + 24]) for at in (0, 24))
    assert read(f"time,x\n{first}{between}time,x\n{second}").series.tolist() == V.tolist()


def test_a_page_for_each_day_is_no_second_table(read):
    pages = ("time,x\n" + lines("{:%H:%M},{}", HOURS, day) for day in V.reshape(2, 24))
    assert read("".join(pages)).series.tolist() == V.tolist()


def test_dashes_for_units_are_no_time(read):
    assert read("t,x\n-,-\n" + lines("{},{}", range(48), V)).series.tolist() == V.tolist()
