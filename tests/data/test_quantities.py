"""Values with a bound or a unit, and durations."""

import io
from datetime import datetime, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from support.files import lines, next_times, said, wave

from santafe import InputError

V = wave(30)
DAYS = pd.date_range("2021-01-01", periods=30)


@pytest.mark.parametrize(
    ("cell", "value"), [("<1", 0.5), ("< 0.5", 0.25), ("≤2", 1), (">100", 100), (">= 90", 90)]
)
@pytest.mark.parametrize("form", ["{0:%F},{1}", "{0:%F} {1}", "{1}", "{0:%j};{1}"])
@pytest.mark.parametrize("count", [2, 20])
def test_a_bound_is_a_value_with_a_notice(read, cell, value, form, count):
    reading = read(lines(form, DAYS, [cell] * count + [*V[count:-1], cell]))
    assert reading.series.tolist() == [value] * count + [*V[count:-1], value]
    assert f"{cell} is read as {value}" in said(reading)


def test_a_bound_may_be_called_missing_or_have_a_decimal_comma(read):
    np.testing.assert_equal(read("v\n3\n<1\n2\n", missing="<1").series, [3, np.nan, 2])
    assert read("t;v\n1;3,5\n2;<0,5\n3;2\n").series.tolist() == [3.5, 0.25, 2]


@pytest.mark.parametrize("unit", ["C", " °C", "kWh", " m/s", "µg/m3"])
@pytest.mark.parametrize("form", ["{0:%F},{1}", "{0:%F}\t{1}\tok", "{1};ok"])
def test_a_unit_after_each_number_is_left_out(read, unit, form):
    reading = read(lines(form, DAYS, [f"{value}{unit}" for value in V]))
    assert reading.series.tolist() == V.tolist()
    assert f"The {unit.strip()} after each number" in said(reading)


def test_mixed_units_are_refused(read):
    with pytest.raises(InputError, match=r"line 3: '1\.1V' lacks the unit mV"):
        read("v\n900mV\n1.1V\n950mV\n")


def test_a_space_after_the_time_and_commas_between_the_values(read):
    reading = read(lines("{:%d/%m/%Y %H:%M:%S} {}C, 7.5C", DAYS, V), column=3)
    assert reading.series.tolist() == V.tolist() and next_times(reading) == ["2021-01-31"]


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("minutes", [5, 180, 1440])
def test_rising_durations_in_a_workbook_are_times(read, minutes):
    rows = [(timedelta(minutes=minutes * n), value) for n, value in enumerate(V) if n != 9]
    reading = read(workbook(("run", "v"), *rows))
    np.testing.assert_equal(reading.series, np.where(np.arange(30) == 9, np.nan, V))
    assert next_times(reading) == [str(timedelta(minutes=30 * minutes))]


@pytest.mark.parametrize("scale", [100, 2000])
def test_measured_durations_in_a_workbook_are_values(read, scale):
    seconds = (scale * V).round()
    rows = [(day, timedelta(seconds=n), 5) for day, n in zip(DAYS, seconds, strict=True)]
    content = workbook(("date", "lap", "km"), *rows)
    with pytest.raises(InputError, match="2 columns of values: lap, km"):
        read(content)
    reading = read(content, column="lap")
    assert reading.series.tolist() == seconds.tolist() and "as seconds" in said(reading)


def test_durations_that_look_like_times_of_day(read):
    laps = [time(0, int(value) % 60) for value in V]
    seconds = [60 * lap.minute for lap in laps]
    rows = [(datetime(2021, 1, day + 1), lap) for day, lap in enumerate(laps)]
    assert read(workbook(("date", "lap"), *rows)).series.tolist() == seconds
    text = "date,lap,km\n" + lines("{:%F},{},5", DAYS, laps)
    assert read(text, column="lap").series.tolist() == seconds


@pytest.mark.parametrize("unit", ["%RH", " m3/s", " W/m^2", " m s-1", " deg C", "℃", " dB(A)"])
def test_a_unit_may_have_signs_powers_and_words(read, unit):
    text = "day,x\n" + lines("{},{}" + unit, DAYS, V)
    assert read(text).series.tolist() == V.tolist()


def test_a_code_needs_no_unit(read):
    cells = ["-999" if row == 5 else f"{value}C" for row, value in enumerate(V)]
    assert np.isnan(read("day,x\n" + lines("{},{}", DAYS, cells)).series[5])


def test_durations_may_be_the_only_numbers(read):
    text = "day,run\n" + lines("{:%Y-%m-%d},0:{:.0f}:30", DAYS, V / 2)
    assert read(text, column="run").series[0] == 25 * 60 + 30
