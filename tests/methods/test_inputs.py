"""Further channels, known up to each origin."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter
from statsmodels.tsa.api import VAR
from statsmodels.tsa.ar_model import AutoReg

import santafe
from santafe import InputError, Training, check_method
from santafe import methods as m
from santafe.methods.linear.armax import WithInputs
from santafe.series import as_inputs

TRAIN = 600
ORIGINS = range(TRAIN, 780, 3)
TAKERS = {
    "ar": m.AR(),
    "ar-burg": m.AR(order=2, estimator="burg"),
    "ar-direct": m.AR(strategy="direct"),
    "ar-log-differenced": m.AR(transform="log", difference=True),
    "arma": m.ARMA(p=2, q=1),
    "tar": m.TAR(lags=2),
    "knn": m.KNN(lags=2),
    "local-linear": m.LocalLinear(lags=2),
    "local-svd": m.LocalSVD(lags=2, discard=0, upsample=1, neighbours=30, directions=4),
    "ridge": m.Regressor(lags=2),
    "nvar": m.NVAR(lags=2),
    "tuned": m.Tuned(method=m.AR(), grid={"order": [1, 2]}),
    "fir": m.FIRNet(hidden=(6,), taps=(2, 2), epochs=40, candidates=1),
    "ar-seeded": m.ARSeededNet(order=2, epochs=10),
    "feedforward": m.FeedforwardNet(lags=2, epochs=30),
    "narma": m.NARMANet(p=2, q=1, epochs=60),
    "error-bar-net": m.ErrorBarNet(lags=2, epochs=40),
    "density-net": m.DensityNet(lags=2, epochs=40),
}
every_taker = pytest.mark.parametrize("method", TAKERS.values(), ids=TAKERS)


def driven(delay=2):
    """A series that repeats a white noise after a delay, and that noise in other units."""
    rng = np.random.default_rng(0)
    drive = rng.standard_normal(800)
    return 20 + np.roll(drive, delay) + 0.1 * rng.standard_normal(800), 500 + 40 * drive


def errors_by_step(method, series, inputs, horizon):
    model = replace(method).fit(series[:TRAIN], horizon, inputs[:TRAIN])
    mean, sd = model.predict([series[:o] for o in ORIGINS], horizon, [inputs[:o] for o in ORIGINS])
    truth = np.array([series[o : o + horizon] for o in ORIGINS])
    return np.sqrt(np.mean((mean - truth) ** 2, axis=0)), sd.mean(axis=0)


@every_taker
def test_an_input_helps_as_far_as_it_is_known_and_no_further(method):
    """Alone the series is white noise with an sd of 1. Its third step is still unknowable."""
    errors, sd = errors_by_step(method, *driven(), horizon=3)
    assert errors[0] < 0.6 and errors[1] < 0.6 and errors[2] > 0.8
    assert sd[0] < 0.7 < sd[2]


@every_taker
def test_the_contract_holds_with_inputs(method):
    check_method(method)


@every_taker
def test_gaps_missing_inputs_a_constant_input_and_short_histories(method):
    series, drive = driven()
    series[200:205] = drive[[0, 300, 301]] = np.nan
    inputs = np.column_stack([drive, np.ones(800)])
    model = replace(method).fit(series[:TRAIN], 2, inputs[:TRAIN])
    changed = inputs * [1, 1e6]
    usual, moved = (
        model.predict([series[:700], series[:2]], 2, [own[:700], own[:2]])
        for own in (inputs, changed)
    )
    assert np.isfinite(usual).all()
    if not isinstance(method, m.Tuned):
        np.testing.assert_array_equal(usual, moved)


def test_every_rate_keeps_the_inputs_in_step():
    errors, _ = errors_by_step(m.AR(order=2, rate=3), *driven(delay=6), horizon=8)
    assert errors[:6].max() < 0.2 and errors[6:].min() > 0.8


def coupled(rng, length=500):
    first, second = rng.uniform(-0.25, 0.25, (2, 3, 3))
    values = np.zeros((length, 3))
    for t in range(2, length):
        values[t] = first @ values[t - 1] + second @ values[t - 2] + rng.standard_normal(3)
    return values * [1, 10, 0.1] + [5, -20, 3]


@given(st.integers(0, 1000), st.integers(1, 4))
def test_ar_with_inputs_is_statsmodels_vector_autoregression(seed, order):
    values = coupled(np.random.default_rng(seed), 200)
    ours = m.AR(order=order).fit(values[:, 0], inputs=values[:, 1:]).forecast(12).mean
    np.testing.assert_allclose(ours, VAR(values).fit(order).forecast(values, 12)[:, 0], rtol=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_aic_counts_the_inputs_coefficients_as_statsmodels_does(seed):
    values = coupled(np.random.default_rng(seed))

    def aic(order):
        lagged = np.hstack([np.roll(values[:, 1:], lag, axis=0) for lag in range(1, order + 1)])
        return AutoReg(values[:, 0], order, exog=lagged, hold_back=8).fit().aic

    model = m.AR(max_order=8).fit(values[:, 0], inputs=values[:, 1:])
    assert model.describe() == f"order {min(range(1, 9), key=aic)}"


def test_five_lags_of_nyses_three_columns_explain_what_is_known():
    try:
        nyse = santafe.load("nyse")
    except InputError:
        pytest.skip("NYSE.csv is not at hand.")
    series, inputs, origins = nyse.series, nyse.values[:, 1:], range(4281, 6051)
    model = m.AR(order=5).fit(series[:4281], inputs=inputs[:4281])
    mean, _ = model.predict([series[:o] for o in origins], 1, [inputs[:o] for o in origins])
    assert 1 - santafe.score(series[4281:], mean[:, 0])["nSSE"] == pytest.approx(0.413, abs=5e-4)


@given(st.lists(st.sampled_from([np.nan, 1.0, 2.0, 3.0]), max_size=12))
def test_missing_inputs_are_filled_as_pandas_fills_them(values):
    frame = pd.DataFrame({"a": [*values, 4.0], "b": [5.0, *values]})
    np.testing.assert_array_equal(as_inputs(frame, len(frame)), frame.ffill().bfill())


class Echo:
    """Repeats the first input."""

    def fit(self, series, inputs=None):
        pass

    def predict(self, histories, horizon, inputs=None):
        known = histories if inputs is None else [own[:, 0] for own in inputs]
        return np.array([np.resize(own[-1], horizon) for own in known])


class PeekingAtInputs(Echo):
    def predict(self, histories, horizon, inputs=None):
        if inputs is None:
            return super().predict(histories, horizon)
        return np.array([np.resize(inputs[-1][len(own) :, 0], horizon) for own in inputs])


def test_the_contract_catches_a_class_that_reads_later_inputs():
    check_method(Echo)
    for method in (PeekingAtInputs, PeekingAtInputs()):
        with pytest.raises(AssertionError, match="after an origin"):
            check_method(method)


SERIES, DRIVE = driven()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: m.Mean().fit(SERIES, inputs=DRIVE), "cannot use inputs"),
        (lambda: m.FeedforwardNet(unroll=2).fit(SERIES, inputs=DRIVE), "cannot use inputs"),
        (lambda: m.AR().fit(SERIES, inputs=DRIVE[1:]), "a row for each"),
        (lambda: m.AR().fit(SERIES, inputs=["a"] * 800), "numbers only"),
        (lambda: m.AR().fit(SERIES, inputs=DRIVE * np.nan), "Input 1 has no values"),
        (lambda: m.AR().fit(SERIES, inputs=DRIVE * np.inf), "infinite"),
        (lambda: m.AR().fit(SERIES).predict([SERIES], 1, [DRIVE]), "Give them to fit"),
        (lambda: m.AR().fit(SERIES, inputs=DRIVE).predict([SERIES], 1), "for each history"),
        (
            lambda: m.AR().fit(SERIES, inputs=DRIVE).predict([SERIES], 1, [np.ones((800, 2))]),
            "as many inputs",
        ),
    ],
)
def test_wrong_inputs_get_a_clear_error(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_arma_with_an_input_recovers_the_coefficients_of_a_simulation(rng):
    drive, shocks = rng.standard_normal((2, 20_000))
    series = lfilter([0, 0.8], [1, -0.6], drive) + lfilter([1, 0.5], [1, -0.6], shocks)
    fitted = WithInputs.fitted(Training(values=series, horizon=1, inputs=drive[:, None]), 1, 1)
    np.testing.assert_allclose(fitted.coefficients, [0.8, 0.6, 0.5], atol=0.03)
