import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.files import lines, said, wave

import santafe


def with_code(values, code):
    cells = list(values)
    cells[3] = cells[7] = code
    return "v\n" + lines("{}", cells)


@pytest.mark.parametrize(
    "code",
    "-99.99 -999 -9999 999.9 9999.0 -99.9 99999 -32768 1e20 -1.0E30 9.96921e+36".split(),  # noqa: SIM905
)
def test_a_customary_code_far_outside_is_a_gap(read, code):
    reading = read(with_code(wave(20), code))
    assert np.flatnonzero(np.isnan(reading.series)).tolist() == [3, 7]
    assert "line 5, 9" in said(reading) and "--missing none" in said(reading)
    assert read(with_code(wave(20), code), missing="none").series[3] == float(code)


def test_a_negative_code_stands_out_among_flows_however_large(read):
    assert np.isnan(read(with_code(1000 * wave(20, 10), -999)).series[3])


def test_a_code_in_single_precision(tmp_path):
    np.save(tmp_path / "v.npy", np.insert(wave(20), 3, -99.99).astype(np.float32))
    assert np.isnan(santafe.load(tmp_path / "v.npy").series[3])


@pytest.mark.parametrize(
    ("values", "code"),
    [
        (wave(20), -1),
        (wave(20, 10).round(), -1),
        (wave(20, 1200), 999),
        (wave(20, 1000), 0),
        (wave(20), -200),
    ],
)
def test_a_doubtful_code_is_kept_and_the_flag_is_named(read, values, code):
    reading = read(with_code(values, code))
    assert reading.series[3] == code and f"--missing {code}" in said(reading)
    assert np.isnan(read(with_code(values, code), missing=code).series[3])


@pytest.mark.parametrize(
    ("values", "value"),
    [(wave(20, 1000), 999.9), (wave(20, 0), -1), (wave(20, 88), 99), (wave(20, 0), 0)],
)
def test_a_code_among_the_values_is_a_value(read, values, value):
    reading = read(with_code(values, value))
    assert reading.series[3] == value and not reading.notices


@pytest.mark.parametrize("missing", ["MM,-5", ["MM", -5]])
def test_codes_may_be_words_and_several(read, missing):
    np.testing.assert_equal(
        read("v\n1\nMM\n3\n-5\n4\n", missing=missing).series, [1, np.nan, 3, np.nan, 4]
    )


@pytest.mark.slow
@given(st.integers(0, 999), st.sampled_from([-100, 0, 100, 1000]), st.sampled_from([3, 30, 300]))
def test_whole_numbers_from_one_distribution_lose_none(tmp_path_factory, seed, level, sd):
    values = np.random.default_rng(seed).normal(level, sd, 200).round()
    np.savetxt(path := tmp_path_factory.mktemp("plain") / "v.txt", values)
    assert santafe.load(path).series.tolist() == values.tolist()


@pytest.mark.parametrize(("values", "code"), [([99.0] * 9, 99), ([0, 0, -9999, 0], -9999)])
def test_a_code_without_ordinary_values_beside_it_is_reported(read, values, code):
    reading = read(lines("{}", values))
    assert reading.series.tolist() == values and f"--missing {code} " in said(reading)
