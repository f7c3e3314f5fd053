import gzip
import io
import re
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat
from support.files import lines, next_times, said, wave

import santafe
from santafe import InputError
from santafe.data.dataset import Dataset
from santafe.data.reader import files

V = wave(60)
DAYS = pd.date_range("2021-01-01", periods=60)
FRAME = pd.DataFrame({"date": DAYS, "level": V})


def saved(save):
    save(file := io.BytesIO())
    return file.getvalue()


def test_a_workbook_is_read_beyond_its_declared_dimension(read):
    book = zipfile.ZipFile(io.BytesIO(saved(lambda file: FRAME.to_excel(file, index=False))))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in book.namelist():
            copy.writestr(
                name, re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:B9"', book.read(name))
            )
    assert read(file.getvalue()).series.tolist() == V.tolist()


@pytest.mark.parametrize(
    "frame", [FRAME, FRAME.set_index("date"), FRAME.set_index("date").tz_localize("Asia/Tokyo")]
)
def test_parquet(read, frame):
    reading = read(saved(frame.to_parquet))
    assert reading.series.tolist() == V.tolist() and next_times(reading) == ["2021-03-02"]


def test_parquet_without_its_library_names_the_extra(read, monkeypatch):
    content = saved(FRAME.to_parquet)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"santafe-bench\[parquet\]"):
        read(content)


@pytest.mark.parametrize(
    ("variables", "column"),
    [
        ({"x": V, "fs": 360, "note": "lead II"}, None),
        ({"t": np.arange(60) / 10, "x": V[:, None]}, None),
        ({"val": np.array([0 * V, V])}, 2),
        ({"record": {"x": V}}, "record.x"),
        ({"long": np.ones(99), "x": V}, "x"),
    ],
)
def test_matlab(read, variables, column):
    assert (
        read(saved(lambda file: savemat(file, variables)), column=column).series.tolist()
        == V.tolist()
    )


def test_matlab_names_the_variables_that_it_leaves_out(read):
    assert "short" in said(read(saved(lambda file: savemat(file, {"x": V, "short": V[:9]}))))


@pytest.mark.parametrize("content", [lines("{}", V).encode(), saved(lambda file: np.save(file, V))])
def test_gzip(read, content):
    assert read(gzip.compress(content)).series.tolist() == V.tolist()


def test_the_limit_holds_for_what_is_unpacked(read, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="over the limit"):
        read(gzip.compress(b"1\n" * 5000))


@pytest.mark.parametrize(
    "whole",
    [
        gzip.compress(lines("{}", V).encode()),
        saved(FRAME.to_parquet),
        saved(lambda file: savemat(file, {"x": V})),
    ],
    ids=["gzip", "Parquet", "MATLAB"],
)
def test_half_a_file_gets_a_clear_error(read, whole):
    with pytest.raises(InputError, match=r"damaged|not a readable"):
        read(whole[: len(whole) // 2])


@pytest.mark.parametrize(
    "index",
    [
        DAYS,
        pd.date_range("2021-03-27", periods=60, freq="h", tz="Europe/Berlin"),
        pd.date_range("2021-03-27", periods=60, freq="h", tz="Asia/Kolkata"),
        pd.Index(range(1950, 2010)),
    ],
)
def test_a_series_keeps_its_times_and_gains_its_gaps(index, tmp_path):
    dataset = santafe.load(pd.Series(V, index).drop(index[30]))
    assert np.flatnonzero(np.isnan(dataset.series)).tolist() == [30]
    dataset.save(tmp_path / "stored.npz")
    stored = Dataset.open(tmp_path / "stored.npz")
    assert list(map(str, stored.times)) == list(map(str, index))
    assert stored.seasons == dataset.seasons


def test_rows_that_are_only_counted_have_no_times(tmp_path):
    pd.Series(V).to_csv(tmp_path / "v.csv")
    assert santafe.load(tmp_path / "v.csv").times is None
    assert santafe.load(pd.Series(V)).times is None
    assert santafe.load("laser").times is None
    assert santafe.load("sunspots").times[[0, -1]].tolist() == [1700, 1979]
