import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from santafe import InputError
from santafe.series import (
    as_series,
    futures_from,
    histories_before,
    lag_windows,
    last_values,
    upsampled_phases,
)

NAN = np.nan


@given(st.lists(st.booleans(), min_size=30, max_size=60), st.integers(1, 3), st.integers(1, 2))
def test_windows_are_exactly_those_that_cross_no_gap(present, lags, delay):
    present = np.repeat([True] * 4 + present, 3)
    series, span = np.where(present, np.arange(len(present)), NAN), lags * delay + 1
    starts = [t for t in range(len(series) - span + 1) if present[t : t + span].all()]
    windows, targets = lag_windows(series, lags, 1, delay)
    assert np.hstack([windows, targets]).tolist() == [
        list(range(t, t + span, delay)) for t in starts
    ]


def test_histories_and_futures_stop_at_gaps():
    series = np.array([1, 2, NAN, 4, 5, 6, NAN, 8])
    assert histories_before(series, np.array([5]))[0].tolist() == [4, 5]
    np.testing.assert_equal(futures_from(series, np.array([5]), 4), [[6, NAN, NAN, NAN]])
    assert last_values([series[:5]], 4).tolist() == [[4, 4, 4, 5]]


def test_upsampling_recovers_a_band_limited_signal():
    def signal(t):
        return np.sin(0.9 * t) + np.cos(0.31 * t)

    phases, t = upsampled_phases(signal(np.arange(400)), 4), np.arange(50, 350)
    np.testing.assert_allclose(phases[:, t], signal(t + np.arange(4)[:, None] / 4), atol=5e-3)


@pytest.mark.parametrize("values", [[1, 2], np.array([[1], [2]]), pd.Series([1, 2], index=[7, 3])])
def test_lists_arrays_and_pandas_series_are_accepted(values):
    assert as_series(values).tolist() == [1, 2]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (["a"], "numbers only"),
        ([1, np.inf], "Value 2 is infinite"),
        ([NAN], "no values"),
        (np.eye(2), "one column"),
    ],
)
def test_what_is_no_series_is_refused(values, words):
    with pytest.raises(InputError, match=words):
        as_series(values)
