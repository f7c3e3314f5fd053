"""`characterise` on series whose answers are known from their equations."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter

from santafe import InputError
from santafe.analysis import characterise
from santafe.data.chaotic import DEVELOPMENT
from santafe.series import join

TIME = np.arange(1000)


def simulated(name, rng, length, noise=0.02):
    (clean,) = DEVELOPMENT[name].series(rng, 1, length)
    return clean + noise * clean.std() * rng.standard_normal(length)


def ar2(rng, length=1000):
    values = lfilter([1], [1, -1.6, 0.8], rng.standard_normal(length))
    return values / values.std()


def holds(estimate, truth):
    return estimate.low <= truth <= estimate.high


@pytest.mark.slow
def test_the_henon_map_has_its_exponent_its_noise_and_its_horizon(rng):
    found = characterise(simulated("Hénon map", rng, 1500))
    assert (found.verdict, found.stationary, found.p_nonlinear) == ("chaotic", True, 0.025)
    assert holds(found.lyapunov, 0.419) and found.lyapunov.high - found.lyapunov.low < 0.15
    assert found.embedding.value == 2
    assert found.noise.value == pytest.approx(0.02, rel=0.2)
    # An error of 2% grows to half a standard deviation in ln(25) / 0.419 steps.
    assert found.horizon.value == pytest.approx(7.7, rel=0.25)


@pytest.mark.slow
def test_a_finely_sampled_flow_is_answered_in_its_own_time(rng):
    found = characterise(simulated("Lorenz", rng, 3000, noise=0), dt=0.02)
    assert found.verdict == "chaotic" and holds(found.lyapunov, 0.906)
    assert found.dimension.value == pytest.approx(2.05, abs=0.25)
    assert 0.05 < found.delay < 0.3 and 2 < found.horizon.value < 10
    assert "per time unit" in str(found)


@pytest.mark.slow
@pytest.mark.parametrize("gaps", ["scattered", "breaks"])
def test_gaps_do_not_bend_the_exponent(gaps, rng):
    series = simulated("Hénon map", rng, 1000, noise=0)
    if gaps == "breaks":
        series = join(rng.permutation(np.split(series, 10)))
    else:
        series[rng.random(1000) < 0.1] = np.nan
    assert characterise(series).lyapunov.value == pytest.approx(0.419, rel=0.12)


@pytest.mark.slow
def test_a_glitch_is_named_and_left_out(rng):
    series = simulated("Hénon map", rng, 400)
    series[100] = 30
    found = characterise(series)
    assert found.verdict == "chaotic" and "30 at step 101" in found.notices[0]


@pytest.mark.parametrize("curve", [np.positive, np.exp, lambda x: x**3, lambda x: np.round(3 * x)])
def test_linear_noise_is_linear_through_any_curve(curve, rng):
    found = characterise(curve(ar2(rng)))
    assert (found.verdict, found.lyapunov, found.dimension) == ("linear", None, None)


def test_an_autoregression_has_its_order_and_its_shocks(rng):
    found = characterise(ar2(rng, 2000))
    assert found.embedding.value == 2
    shocks = np.sqrt(0.2 * (1.8**2 - 1.6**2) / 1.8)  # Over the sd of the process.
    assert found.noise.value == pytest.approx(shocks, rel=0.15)


@pytest.mark.parametrize("curve", [np.positive, lambda x: np.exp(2 * x), lambda x: x > 1.9])
def test_independent_values_have_no_embedding_and_no_horizon(curve, rng):
    found = characterise(curve(rng.standard_normal(1500)))
    assert found.embedding is None and found.horizon.value == 0


@pytest.mark.parametrize(
    ("series", "words"),
    [
        (np.sin(0.3 * TIME), "Periodic: it repeats itself every 20.9 steps"),
        (np.resize([3, 1, 4, 1, 5, 9, 2], 1000), "every 7 steps"),
        (0.6 * np.sin(np.pi * TIME / 12) + np.sin(5 * np.pi * TIME / 12), "every 24 steps"),
        (TIME / 17.3 % 1, "every 17.3 steps"),
        (np.sin(0.3 * TIME) + 0.7 * np.sin(0.3 * 2**0.5 * TIME), "Quasi-periodic"),
    ],
)
def test_cycles_are_named(series, words, rng):
    found = characterise(series + 0.02 * series.std() * rng.standard_normal(1000))
    assert (found.verdict, found.lyapunov, found.horizon) == ("periodic", None, None)
    assert words in found.summary


@pytest.mark.slow
@pytest.mark.parametrize("shape", [lambda x: np.exp(3 * np.sin(x)), lambda x: x % (2 * np.pi)])
def test_a_cycle_whose_phase_wanders_is_not_chaotic(shape, rng):
    phase = np.cumsum(rng.normal(0.5, 0.03, 2000))
    assert characterise(shape(phase)).verdict in ("nonlinear", "cannot tell")


@pytest.mark.parametrize(
    ("make", "trait"),
    [
        (lambda rng: ar2(rng) + TIME / 200, "level"),
        (lambda rng: ar2(rng) * (1 + TIME / 200), "spread"),
        (lambda rng: np.append(ar2(rng, 500), rng.standard_normal(500)), "smoothness"),
    ],
)
def test_a_drift_is_told_and_does_not_pass_for_nonlinearity(make, trait, rng):
    found = characterise(make(rng))
    assert found.stationary is False and trait in found.answers["Is it stationary?"]
    assert found.verdict in ("linear", "cannot tell") and "not stationary" in found.notices[0]


@pytest.mark.parametrize(
    ("series", "reason"),
    [
        ([1.0], "has only 1"),
        (np.ones(1000), "never changes"),
        (np.sin(TIME[:150]), "has only 150"),
        (np.where(TIME % 2, np.nan, np.sin(TIME)), "gaps"),
        (TIME > 500, "hardly ever changes"),
        (TIME**2, "too few swings"),
    ],
)
def test_a_hopeless_series_gets_the_reason(series, reason):
    found = characterise(series)
    assert (found.verdict, found.lyapunov) == ("cannot tell", None) and reason in found.summary


def test_the_units_change_nothing(rng):
    series = ar2(rng, 400)
    plain, other = characterise(series), characterise(1e200 * (series + 5), dt=0.5)
    assert other.verdict == plain.verdict and other.noise == pytest.approx(plain.noise)
    assert other.horizon.value == pytest.approx(plain.horizon.value / 2)


@pytest.mark.parametrize("dt", [0, -1, np.nan, np.inf, "1"])
def test_dt_is_checked(dt):
    with pytest.raises(InputError, match="Give a number"):
        characterise(TIME, dt)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    length=st.integers(190, 400),
    memory=st.sampled_from([0, 0.9, 1]),
    rounding=st.sampled_from([0.001, 1, 4]),
    missing=st.sampled_from([0, 0.05, 0.2]),
    flat=st.integers(0, 200),
    seed=st.integers(0, 99),
)
def test_any_series_gets_five_answers(length, memory, rounding, missing, flat, seed):
    rng = np.random.default_rng(seed)
    series = np.round(lfilter([1], [1, -memory], rng.standard_normal(length)) / rounding)
    series = np.append(np.where(rng.random(length) < missing, np.nan, series), np.zeros(flat))
    found = characterise(series)
    stored = json.loads(json.dumps(found.to_json(), allow_nan=False))
    assert len(stored["answers"]) == 5 and found.verdict != "chaotic"
    for estimate in filter(None, [found.gain, found.embedding, found.horizon, found.noise]):
        assert estimate.low <= estimate.value <= estimate.high
