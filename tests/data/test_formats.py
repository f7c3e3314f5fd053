import gzip
import io
import re
import sys
import tracemalloc
import wave as wave_file
import zipfile
from unittest.mock import Mock

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat, wavfile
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


SOUND = np.append((300 * (V - 50)).round(), [32767, -32768]).astype("int16")


@pytest.mark.parametrize("samples", [SOUND, SOUND.astype("int32"), (SOUND / 2**15).astype("f4")])
def test_wav(read, samples):
    reading = read(saved(lambda file: wavfile.write(file, 8000, samples)))
    assert reading.series.tolist() == samples.tolist() and next_times(reading) == ["0.00775"]


def test_wav_with_two_channels_of_24_bits(read):
    frames = np.column_stack([np.arange(62), 200 * SOUND.astype(int)])
    with wave_file.open(file := io.BytesIO(), "wb") as sound:
        sound.setparams((2, 3, 44100, 0, "NONE", ""))
        sound.writeframes(b"".join(int(n).to_bytes(3, "little", signed=True) for n in frames.flat))
    with pytest.raises(InputError, match="2 columns of values: channel 1, channel 2"):
        read(file.getvalue())
    assert read(file.getvalue(), column=2).series.tolist() == frames[:, 1].tolist()
    with pytest.raises(InputError, match="not a readable WAV"):
        read(file.getvalue()[:30])


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        zipped({"a/": "", "a/v.csv": FRAME.to_csv(), "__MACOSX/._v.csv": "junk"}),
        zipped({"v.xlsx": saved(FRAME.to_excel)}),
        saved(lambda file: np.savez(file, level=V, date=DAYS.to_numpy(), rate=5)),
        saved(lambda file: np.savez_compressed(file, DAYS.to_numpy("datetime64[D]"), V[:, None])),
    ],
    ids=["zip", "zipped workbook", "npz", "npz without names"],
)
def test_archives(read, content):
    reading = read(content)
    assert reading.series.tolist() == V.tolist() and next_times(reading) == ["2021-03-02"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped({"a.csv": "1", "b.csv": "2"}), r"zip archive of 2 files \(a.csv, b.csv\)"),
        (zipped({"mimetype": "", "content.xml": ""}), "OpenDocument"),
        (saved(lambda file: np.savez(file, np.array([{}]))), "plain arrays"),
    ],
    ids=["two files", "ods", "pickle"],
)
def test_an_archive_that_cannot_be_read_is_called_what_it_is(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_far_stray_cell_costs_no_memory_and_columns_keep_their_numbers(read, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 10**6)  # So much is reserved for the file.
    book = openpyxl.Workbook()
    for row, value in enumerate(wave(500), 1):
        book.active.cell(row, 3, row * row)
        book.active.cell(row, 700, value)
    book.active["XFD1"] = "note"
    content = saved(book.save)
    tracemalloc.start()
    try:
        reading = read(content, column=700)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert reading.series.tolist() == wave(500).tolist() and peak < 20e6
    with pytest.raises(InputError, match="2 columns of values: 3, 700"):
        read(content)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_CELLS", FRAME.to_csv()),
        ("MAX_CELLS", FRAME.to_csv(sep=" ")),
        ("MAX_CELLS", saved(FRAME.to_excel)),
        ("MAX_CELLS", saved(FRAME.to_parquet)),
        ("MAX_WORKBOOK_BYTES", saved(FRAME.to_excel)),
    ],
    ids=range(5),
)
def test_limits_on_cells_and_workbooks(read, monkeypatch, limit, content):
    monkeypatch.setattr(files, limit, 50)
    with pytest.raises(InputError, match="over the limit"):
        read(content)


def test_only_a_large_file_may_unpack_to_a_large_workbook(read, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 10_000)
    workbook = io.BytesIO(saved(lambda file: FRAME.to_excel(file, index=False)))
    assert sum(files.zipped_sizes("", workbook.getvalue()).values()) > files.MAX_BYTES
    assert len(read(workbook.getvalue()).values) == 60
    with zipfile.ZipFile(workbook, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 10**6)
    with pytest.raises(InputError, match="unpacks to 1 MB"):
        read(workbook.getvalue())


def test_a_lack_of_memory_is_a_refusal(read, monkeypatch):
    monkeypatch.setattr(openpyxl, "load_workbook", Mock(side_effect=MemoryError))
    with pytest.raises(InputError, match="does not fit into memory"):
        read(saved(FRAME.to_excel))
