import numpy as np
import pandas as pd
import pytest
from support.files import lines, next_times, said, wave

import santafe
from santafe import InputError

NORTH, SOUTH = wave(30, 10), wave(30, 1000)
DAYS = pd.date_range("2021-01-01", periods=60)


def long(header, first="north", second="south", later=0):
    form = "{},{:%Y-%m-%d},{}"
    return (
        f"{header}\n"
        + lines(form, [first] * 30, DAYS, NORTH)
        + lines(form, [second] * 30, DAYS[later:], SOUTH)
    )


FILES = {
    "the same days": (long("unique_id,ds,y"), "north"),
    "later days": (long("unique_id,ds,y", later=30), "north"),
    "any name": (long("Messort,Datum,Wert"), "NORTH"),
    "no header": (long(""), "north"),
    "numbers": (long("store,date,sales", "007", "12"), 7),
    "row by row": (
        "date,who,v\n" + lines("{0:%Y-%m-%d},a,{1}\n{0:%Y-%m-%d},b,{2}", DAYS, NORTH, SOUTH),
        "a",
    ),
    "no times": ("id,v\n" + lines("1,{}", NORTH) + lines("2,{}", SOUTH), 1),
    "two names for one": (long("Entity,Code,Day,v", "North,N", "South,S"), "N"),
}


@pytest.mark.parametrize(("text", "wanted"), FILES.values(), ids=FILES)
def test_several_series_are_listed_and_one_is_taken(read, text, wanted):
    with pytest.raises(InputError, match=r"holds 2 series \(\w+, \w+\).*--id") as refusal:
        read(text)
    assert "duplicates" not in str(refusal.value)
    assert read(text, id=wanted).series.tolist() == NORTH.tolist()


def test_the_chosen_series_has_its_own_times(read):
    reading = read(long("unique_id,ds,y", later=10), id="north")
    assert reading.summary == "30 daily values of y for north, 2021-01-01 to 2021-01-30, no gaps"
    assert next_times(reading) == ["2021-01-31"]


def test_two_columns_may_make_the_id(read):
    text = long("store,item,date,v", "1,1", "1,2") + long("", "2,2", "2,1")
    with pytest.raises(InputError, match="store with item holds 4 series"):
        read(text)
    assert read(text, id="2/1").series.tolist() == SOUTH.tolist()


@pytest.mark.parametrize("options", [{"duplicates": "mean"}, {"time": "none"}])
def test_merging_or_joining_series_is_never_silent(read, options):
    assert "unique_id holds 2 series" in said(read(long("unique_id,ds,y"), **options))


def test_series_under_an_unknown_name_show_by_their_jump(read):
    assert "jump where Messort changes" in said(read(long("Messort,Datum,Wert", later=30)))


def test_parts_of_one_series_can_be_joined(read):
    assert len(read(long("station,date,v", later=30), id="none").series) == 60


def test_a_flag_is_no_id(read):
    reading = read("date,v,code\n" + lines("{:%Y-%m-%d},{},{}", DAYS, NORTH, "A" * 20 + "P" * 10))
    assert len(reading.series) == 30 and not reading.notices


@pytest.mark.parametrize(
    ("text", "words"),
    [(long("id,ds,y"), "Did you mean 'north'"), ("v\n1\n2\n", "no column of ids")],
)
def test_a_wrong_id_is_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text, id="nort")


@pytest.mark.parametrize("column", ["slot", None])
def test_no_hint_averages_over_an_overlooked_part_of_the_time(read, column):
    rows = [
        f"{day:%Y-%m-%d},{slot}" if column else f"{day:%Y-%m-%d}"
        for day in DAYS[:3]
        for slot in range(48)
    ]
    text = lines("{},{}", rows, wave(144))
    with pytest.raises(InputError, match="--time none") as refusal:
        read(text)
    assert "--duplicates" not in str(refusal.value)
    assert read(text, time="none", column=3 if column else 2).series.tolist() == wave(144).tolist()


def tsf(frequency="weekly", start="2020-01-06"):
    rows = [f"T{i}:{start} 00-00-00:{i},{i + 1},?,{i + 3}" for i in range(1, 16)]
    declared = "@attribute series_name string\n@attribute start_timestamp date\n"
    return f"# made up\n@relation x\n{declared}@frequency {frequency}\n@data\n" + lines("{}", rows)


@pytest.mark.parametrize(
    ("frequency", "start", "following"),
    [
        ("weekly", "2020-01-06", "2020-02-03"),
        ("monthly", "2020-01-31", "2020-05-31"),
        ("10_minutes", "2020-01-06", "2020-01-06 00:40"),
    ],
)
def test_a_tsf_file_holds_a_series_on_each_line(read, frequency, start, following):
    with pytest.raises(InputError, match=r"holds 15 series \(T1, T2"):
        read(tsf(frequency, start), column=2)
    reading = read(tsf(frequency, start), id="T3")
    np.testing.assert_equal(reading.series, [3, 4, np.nan, 6])
    assert next_times(reading) == [following]


def test_a_damaged_tsf_line_is_named(read):
    with pytest.raises(InputError, match="line 8: give 2 attributes"):
        read(tsf().replace("T2:", ""))


def test_one_series_settles_dates_and_decimals_for_all_and_a_dead_one_stops_none(tmp_path):
    rows = [f"a;01/{day:02}/2020;{day},5" for day in range(1, 29)]
    rows += [f"b;01/{day:02}/2020;1.{day:02}0" for day in range(1, 11)]
    rows += [f"dead;01/{day:02}/2020;-999" for day in range(1, 11)]
    (tmp_path / "all.csv").write_text("\n".join(["id;date;value", *rows]))
    members = santafe.load(tmp_path / "all.csv", id="all", missing=-999)
    assert list(members) == ["a", "b"] and members["b"].series[0] == 1010
    assert str(members["b"].times[-1].date()) == "2020-01-10"


def test_without_times_a_state_that_keeps_changing_is_no_id(tmp_path):
    rows = [f"{'on' if n % 2 else 'off'},{n % 7}.5" for n in range(60)]
    (tmp_path / "switch.csv").write_text("\n".join(["state,value", *rows]))
    dataset = santafe.load(tmp_path / "switch.csv", column="value")
    assert len(dataset.series) == 60 and "state changes" in dataset.notices[0]


def test_a_tsf_file_marks_its_own_gaps(read):
    np.testing.assert_equal(
        read(tsf().replace("3,4,?", "3,999,?"), id="T3").series, [3, 999, np.nan, 6]
    )
