import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from santafe import InputError
from santafe.data.reader import files
from santafe.data.reader.forecast import read_forecast
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import read_series

VALUES = [1.5, -2.25, 30.0, 0.125, 1250.5, 6.75, 7.5, 0.05, 9.5, 4.25, 3.5, 2.75, 8.5, 1.25]
DAYS = pd.date_range("2021-03-05", periods=len(VALUES))
NAN = np.nan


@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    above=st.sampled_from([[], ["# made on Monday"], ["River gauge, upper Rhône", ""]]),
    times=st.sampled_from(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%Y%m%d", "index", "years"]),
    flags=st.tuples(*[st.booleans()] * 4),
)
def test_the_same_series_however_it_was_saved(
    tmp_path_factory, encoding, newline, marks, above, times, flags
):
    (delimiter, decimal), (header, quoted, blanks, backwards) = marks, flags
    stamps = {"index": range(14), "years": range(1990, 2004)}.get(times) or DAYS.strftime(times)
    form = '"{}"' if quoted else "{}"
    rows = [
        f"{t}{delimiter}{form.format(str(v).replace('.', decimal))}"
        for t, v in zip(stamps, VALUES, strict=True)
    ]
    rows = rows[::-1] if backwards else rows
    lines = [*above, *[f"Time{delimiter}Débit"] * header, *rows[:5], *[""] * blanks, *rows[5:]]
    (path := tmp_path_factory.mktemp("saved") / "data").write_bytes(
        newline.join(lines).encode(encoding)
    )
    reading = read_series(path, ReadOptions(column="DÉBIT" if header else None))
    assert reading.series.tolist() == VALUES
    assert any("newest first" in notice for notice in reading.notices) == backwards


@pytest.mark.parametrize(
    "save",
    [
        lambda file: pd.Series(VALUES).to_csv(file),
        lambda file: pd.DataFrame({"date": DAYS, "flow": VALUES}).to_csv(file),
        lambda file: pd.DataFrame({"flow": VALUES}).to_csv(file, index=False, sep=";", decimal=","),
        lambda file: pd.DataFrame({"date": DAYS, "flow": VALUES}).to_excel(
            file, startrow=2, engine="openpyxl"
        ),
        lambda file: np.save(file, VALUES),
        lambda file: np.savetxt(file, np.column_stack([0.1 * np.arange(14), VALUES]), header="t x"),
        lambda file: file.write(
            b'"x"\n' + "".join(f'"{i + 1}" {v}\n' for i, v in enumerate(VALUES)).encode()
        ),
    ],
)
def test_what_pandas_numpy_and_r_write(read, save):
    save(file := io.BytesIO())
    assert read(file.getvalue()).series.tolist() == VALUES


@pytest.mark.parametrize(
    ("frequency", "form"),
    [
        *[("MS", form) for form in ("%Y-%m", "%b %Y", "%d/%m/%Y", "%m/%d/%Y", "%Y,%m", "%YM%m")],
        *[("D", form) for form in ("%d %B %Y", "%d-%b-%y", '"%b %d, %Y"', "%Y/%m/%d")],
        *[("h", form) for form in ("%Y-%m-%dT%H:%M:%SZ", "%d.%m.%Y %H:%M", "%Y-%m-%d,%H:%M")],
        ("ME", "%Y-%m-%d"),
        ("YS", "%Y-%m-%d"),
        ("B", "%Y-%m-%d"),
    ],
)
def test_even_calendar_steps_are_no_gaps(read, frequency, form):
    stamps = pd.date_range("2020-01-01", periods=14, freq=frequency).strftime(form)
    header = {"%Y,%m": "year,month,v\n", "%Y-%m-%d,%H:%M": "date,time,v\n"}.get(form, "when,v\n")
    assert (
        read(
            header + "".join(f"{t},{v}\n" for t, v in zip(stamps, VALUES, strict=True))
        ).series.tolist()
        == VALUES
    )


@pytest.mark.parametrize(
    ("text", "series", "notice"),
    [
        ("v\n1\nNA\n3\n", [1, NAN, 3], "missing on line 3"),
        ('v\n1\n""\n3\n', [1, NAN, 3], "missing on line 3"),
        ("year,v\n2000,5\n2001,\n2002,3\n", [5, NAN, 3], "missing on line 3"),
        ("year,v\n2000,5\n2001,1\n2004,3\n2005,4\n", [5, 1, NAN, NAN, 3, 4], "lines 3 and 4"),
        ("q,v\n2020Q3,5\n2020Q4,1\n2021Q2,3\n2021Q3,4\n", [5, 1, NAN, 3, 4], "lines 3 and 4"),
        ("year,v\n2001,1\n2000,5\n2002,3\n", [5, 1, 3], "out of order"),
        ("v\n1\n2\nNA\n", [1, 2], "ends before"),
        ("v\n1\n\n3\n", [1, 3], "blank"),
    ],
)
def test_gaps_are_kept_and_reported(read, text, series, notice):
    reading = read(text)
    np.testing.assert_equal(reading.series, series)
    assert notice in " ".join(reading.notices)


@pytest.mark.parametrize(
    ("text", "flag", "options", "series"),
    [
        ("a,b\n5,1\n2,7\n9,3\n", "--column", {"column": 2}, [1, 7, 3]),
        ('v\n"1,234"\n"2,500"\n', "--decimal", {"decimal": "."}, [1234, 2500]),
        ("v\n1,234\n2,500\n", "--decimal", {"decimal": ","}, [1.234, 2.5]),
        ("v\n1,234\n987\n2,500\n", "--decimal", {"decimal": "."}, [1234, 987, 2500]),
        ("3,5\n1,25\n4,5\n", "--decimal", {"decimal": ","}, [3.5, 1.25, 4.5]),
        ("t;v\n1;1.234\n2;2.500\n", "--decimal", {"decimal": ","}, [1234, 2500]),
        ("year,v\n2000,1\n2000,3\n2001,5\n", "--duplicates", {"duplicates": "mean"}, [2, 5]),
        ("year,v\n2000,1\n2000,3\n2001,5\n", "--time", {"time": "none"}, [1, 3, 5]),
        (
            "d,v\n01/02/2020,1\n02/02/2020,2\n03/02/2020,3\n05/02/2020,4\n",
            "--dates",
            {"dates": "day-first"},
            [1, 2, 3, NAN, 4],
        ),
    ],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(read, text, flag, options, series):
    with pytest.raises(InputError, match=flag):
        read(text)
    np.testing.assert_equal(read(text, **options).series, series)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "is empty"),
        ("v\nNA\nNA\n", "text or missing"),
        ("a\nb\nc\n", "no column of numbers"),
        ("year\n2000\n2001\n", "no column of values"),
        ("v\n1\n2\nabc\n4\n", "line 4: 'abc' is not a number"),
        ("v\n1x\n2\n3\n4\n", "line 2: '1x' is not a number"),
        ("d,v\n2020-01-01,about 1\n2020-01-02,2\n2020-01-03,3\n", "line 2: 'about 1' is not"),
        ("v\n1\ninf\n3\n", "line 3: the value is infinite"),
        ("v\ninf\n1\n3\n", "line 2: the value is infinite"),
        ("t,v\n1,5\n2,6,7\n3,8\n", "line 3 has 3 cells"),
        ("d,v\n2020-01-01,1\n2020-01-02,2\n2020-13-45,3\n", "line 4: cannot read"),
        ("t,v\n1,5\n2,6\n3,1\n99999999999,2\n", "jump so far"),
        (b"\xd0\xcf\x11\xe0\0\1\2\3\4\5\6\7", "Save it as CSV"),
        (b"PK\x03\x04junk", "not a readable xlsx"),
    ],
)
def test_a_bad_file_gets_a_clear_error(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_pickle_in_an_npy_file_is_not_run(read):
    np.save(file := io.BytesIO(), np.array([{}]))
    with pytest.raises(InputError, match="not a plain array"):
        read(file.getvalue())


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ROWS"])
def test_limits_are_enforced(read, monkeypatch, limit):
    monkeypatch.setattr(files, limit, 10)
    with pytest.raises(InputError, match="over the limit"):
        read("1\n" * 20)


@given(st.text(',;"\t\n .-0123456789eE#/:NAx', max_size=60))
def test_no_text_gives_a_traceback(tmp_path_factory, text):
    (path := tmp_path_factory.mktemp("fuzz") / "data").write_text(text)
    try:
        assert np.isfinite(read_series(path, ReadOptions()).series[[0, -1]]).all()
    except InputError as error:
        assert str(path) in str(error)


@given(st.data())
def test_no_damaged_table_gives_a_traceback(tmp_path_factory, data):
    form = data.draw(st.sampled_from(["a,{:%Y-%m-%d %H:%M},{}", "{:%Y %m %d}  {}", "{:%b-%y};{}"]))
    times = pd.date_range("2021-03-05", periods=14, freq=data.draw(st.sampled_from(["B", "MS"])))
    cells = re.split(r"([,; \n])", "\n".join(map(form.format, times, VALUES)))
    for _ in range(3):
        cells[data.draw(st.integers(0, len(cells) - 1))] = data.draw(
            st.text('019-.:"#*\n', max_size=5)
        )
    (path := tmp_path_factory.mktemp("fuzz") / "data").write_text("".join(cells))
    try:
        assert read_series(path, ReadOptions()).summary
    except InputError as error:
        assert str(path) in str(error)


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"3\n1\n2\n")))
    assert read_series(Path("-"), ReadOptions()).series.tolist() == [3, 1, 2]


@pytest.mark.parametrize(
    ("text", "sd"),
    [
        ("5\n1\n7\n3\n", None),
        ("5,0.5\n1,0.5\n7,0.5\n3,0.5\n", 0.5),
        (",Mean,SD\n0,5,2\n1,1,2\n2,7,2\n3,3,2\n", 2),
        ("step,origin,mean,sd\n2,20,3,\n1,20,7,\n1,10,5,\n2,10,1,\n", None),
    ],
)
def test_forecast_layouts(tmp_path, text, sd):
    (path := tmp_path / "f.csv").write_text(text)
    arrays, _ = read_forecast(path, np.array([10, 20]), 2)
    means, sds = arrays["mean"][0], arrays.get("sd")
    assert means.tolist() == [[5, 1], [7, 3]]
    assert sds is None if sd is None else (sds == sd).all()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1\n2\n3\n", "3 rows, and the task needs 2"),
        ("mean,sd\n1,1\n2,-1\n", "line 3: the sd is -1"),
        ("mean,sd\n1,1\n,1\n", "line 3: give the mean"),
        ("origin,step,mean\n10,1,5\n10,1,6\n", r"no row for \(origin, step\) = \(10, 2\)"),
    ],
)
def test_a_bad_forecast_gets_a_clear_error(tmp_path, text, words):
    (path := tmp_path / "f.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        read_forecast(path, np.array([10]), 2)


def test_a_file_whose_only_value_loses_to_a_missing_duplicate_is_refused(tmp_path):
    (path := tmp_path / "twice.csv").write_text("t,v\n1,NA\n1,5\n")
    with pytest.raises(InputError, match="every value is missing"):
        read_series(path, ReadOptions(time="t", duplicates="first"))
