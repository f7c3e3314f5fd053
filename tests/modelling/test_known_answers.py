"""The long runs' distances, test and fates, on series whose answer is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter, welch
from scipy.spatial.distance import cdist
from scipy.stats import entropy

from santafe.analysis.surrogates import surrogate
from santafe.data.families import FAMILIES
from santafe.data.systems import SYSTEMS
from santafe.evaluation.task import Task
from santafe.modelling import distances
from santafe.modelling.distances import Embedding, attractor_distance, hellinger_distance
from santafe.modelling.fate import Fates
from santafe.modelling.real_data import RealData
from santafe.modelling.runs import one_phase, run_origins
from santafe.studies.long_run_calibration import LongRunCalibration

STEPS = 600
TIME = np.arange(STEPS)


@pytest.fixture(scope="module")
def lorenz():
    """From scipy's integrator, and standardised."""
    series = SYSTEMS["lorenz"](np.random.default_rng(0), 8 * STEPS)
    return (series - series.mean()) / series.std()


def test_the_attractor_distance_is_that_of_the_exact_kernel_sums(lorenz, rng):
    """512 random features leave an error of about 0.03 at these distances."""
    embedding = Embedding.of(lorenz, STEPS, STEPS)
    real = lorenz[:1500]

    def overlap(a, b):
        squares = cdist(embedding.vectors(a), embedding.vectors(b), "sqeuclidean")
        return np.exp(-squares / (2 * distances.WIDTH**2)).mean()

    for run in (lorenz[2000:2600], 1.2 * lorenz[2000:2600], surrogate(real, rng), np.ones(99)):
        exact = np.sqrt(1 - 2 * overlap(real, run) / (overlap(real, real) + overlap(run, run)))
        ours = attractor_distance(embedding.cloud(real), embedding.cloud(run))
        assert ours == pytest.approx(exact, abs=0.07)


def test_the_kl_divergence_is_scipys_on_the_same_bins(lorenz):
    embedding = Embedding.of(lorenz, STEPS, STEPS)
    real, run = (embedding.cloud(part) for part in (lorenz[:3000], 1.5 * lorenz[3000:]))
    assert run.counts.sum() == 1800 - 4 * embedding.delay and run.counts[-2] > 0
    expected = entropy(real.counts + 1e-5, run.counts + 1e-5)
    assert distances.kl_divergence(real, run) == pytest.approx(expected)


def test_the_spectrum_distance_of_two_autoregressions_is_the_closed_form(rng):
    frequencies = np.fft.rfftfreq(128)
    exact = [1 / np.abs(1 - a * np.exp(2j * np.pi * frequencies)) ** 2 for a in (0.6, -0.3)]
    p, q = (np.sqrt(power / power.sum()) for power in exact)
    series = [lfilter([1], [1, -a], rng.normal(size=50_000)) for a in (0.6, -0.3)]
    ours = hellinger_distance(*(distances.power_shares(each, 128) for each in series))
    assert ours == pytest.approx(np.linalg.norm(p - q) / np.sqrt(2), abs=0.01)


@given(st.floats(1e-6, 1e6), st.floats(-1e3, 1e3))
def test_no_verdict_depends_on_the_units(factor, offset):
    series = np.random.default_rng(0).normal(size=500).cumsum() % 3
    plain, scaled = (
        RealData(x[:100], x[100:400], 100).verdict(x[400:], 0)
        for x in (series, factor * (series + offset))
    )
    assert scaled[:3] == pytest.approx(plain[:3], abs=1e-3) and scaled.fate == plain.fate


def test_a_surrogate_keeps_the_values_and_the_spectrum_and_loses_the_dynamics(rng):
    (series,) = FAMILIES["Hénon map"].simulate(1.4, rng, 1, 4096)
    shuffled = surrogate(series, rng)
    np.testing.assert_array_equal(np.sort(shuffled), np.sort(series))
    spectra = [
        welch(each - series.mean(), nperseg=32, detrend=False)[1] for each in (series, shuffled)
    ]
    np.testing.assert_allclose(*spectra, atol=0.05 * spectra[0].max())
    misses = [x[2:] - (1 - 1.4 * x[1:-1] ** 2 + 0.3 * x[:-2]) for x in (series, shuffled)]
    assert misses[0].std() < 1e-12 and misses[1].std() > 0.5


def test_the_simulated_lorenz_system_is_like_scipys(lorenz, rng):
    series = SYSTEMS["lorenz"](rng, 7000)
    real = RealData(series[:1000], series[1000:], 1000)
    runs = FAMILIES["Lorenz"].simulate(28, rng, 4, 1000)
    assert real.is_like([real.distance(run, 0) for run in runs])


@pytest.mark.slow
def test_only_the_true_equations_are_like_real_data():
    systems = ["Hénon map", "Lorenz", "Mackey-Glass"]
    (table,) = LongRunCalibration(boards=5, systems=systems).run({}, {}).tables
    assert np.mean([row["true equations"] for row in table.rows]) <= 2 / 15
    for row in table.rows:
        assert row["another parameter"] == row["autoregression"] == row["surrogate"] == 1
        assert row["wrong fate"] == 0


@pytest.mark.parametrize("lengths, tested", [(6, True), (5, True), (4.9, False), (0.5, False)])
def test_the_test_needs_enough_values_whatever_their_gaps(lorenz, lengths, tested):
    held_out = np.insert(lorenz[STEPS:][: int(lengths * STEPS)], [70, 200, 201], np.nan)
    real = RealData(lorenz[:STEPS], held_out, STEPS)
    verdict = real.verdict(real.stretch(0), 0, is_real=True)
    assert verdict.fate.name == "irregular" and 0 < verdict.attractor < 1
    assert real.is_like([verdict.attractor]) is (True if tested else None)


def test_one_odd_stretch_or_many_gaps_do_not_let_everything_pass(rng):
    wave = np.sin(np.arange(7000) / 40) + 0.05 * rng.normal(size=7000)
    odd, gapped = wave[1000:].copy(), wave[1000:].copy()
    odd[2000:3500] += 30
    gapped[60::60] = np.nan
    for held_out in (odd, gapped):
        real = RealData(wave[:1000], held_out, 1000)
        assert real.is_like([real.distance(wave[:1000], 0)])
        assert not real.is_like([real.distance(np.zeros(1000), 0)]) and not real.is_like([1.0])


def test_a_trend_gets_no_test_and_exploding_earns_nothing_there():
    trend = np.arange(7000.0) ** 2
    real = RealData(trend[:1000], trend[1000:], 1000)
    exploded, true = (real.verdict(run, 0) for run in (np.full(1000, np.nan), real.stretch(0)))
    assert real.limit is None and exploded.kl > 10 > true.kl


def test_tracking_the_truth_earns_a_run_nothing(lorenz):
    held_out = lorenz[STEPS:].copy()
    held_out[:STEPS] += 20  # A stretch that is like no other.
    assert RealData(lorenz[:STEPS], held_out, STEPS).distance(held_out[:STEPS], 0) > 0.95


def test_runs_start_in_the_held_out_values_and_never_just_after_a_gap():
    series = np.ones(4000)
    series[1660:1670] = np.nan
    origins = run_origins(Task("", 1000, [1], 1, 1000, end=3500), series, 500)
    assert len(origins) == 4 and (origins[0], origins[-1]) == (1000, 3000)
    assert all(np.isfinite(series[origin - 100 : origin]).all() for origin in origins)


def test_of_interleaved_runs_one_is_kept_and_joined_smoothly():
    wave = np.sin(np.arange(201) / 8)
    jittery = np.where(np.arange(201) % 4, 7.0, wave)[1:]
    np.testing.assert_allclose(one_phase(jittery, wave[0], 4), wave[1:], atol=2e-3)
    jittery[100:] = np.nan
    np.testing.assert_array_equal(np.isnan(one_phase(jittery, wave[0], 4)), np.isnan(jittery))


def after(start, run, rest):
    return np.where(start > TIME, run, rest)


WAVE = np.sin(TIME / 2.3)
RUNS = {
    "new values of the system": (lambda new, old: new, "irregular", STEPS),
    "noise": (lambda new, old: np.random.default_rng(0).normal(size=STEPS), "irregular", STEPS),
    "a wave": (lambda new, old: after(150, new, WAVE), "cycle", 150),
    "period two": (lambda new, old: (-1.0) ** TIME, "cycle", 0),
    "a sawtooth": (lambda new, old: TIME % 100 / 50, "cycle", 0),
    "a constant": (lambda new, old: after(200, new, 5.0), "fixed point", 200),
    "a dying wave": (lambda new, old: WAVE * np.exp(-TIME / 50), "fixed point", 95),
    "a slowly dying wave": (lambda new, old: WAVE * np.exp(-TIME / 400), "fixed point", STEPS),
    "a slow approach": (lambda new, old: 3 * np.exp(-TIME / 300), "fixed point", 447),
    "an explosion": (lambda new, old: after(420, new, np.nan), "diverges", 420),
    "a leap": (lambda new, old: after(30, new, 1e20), "diverges", 30),
    "a slow trend": (lambda new, old: TIME / 300, "diverges", STEPS),
    "a growing wave": (lambda new, old: WAVE * np.exp(TIME / 400), "diverges", STEPS),
    "a copy": (lambda new, old: old[300:900], "replay", 0),
    "a late copy": (lambda new, old: after(250, new, old[:STEPS]), "replay", 250),
    "a shifted copy": (lambda new, old: old[:STEPS] + 0.5, "replay", 0),
    "a copy in pieces": (lambda new, old: old.reshape(-1, 30)[::-2].ravel(), "replay", 0),
    "a blurred copy": (lambda new, old: old[:STEPS] + 0.02 * new, "replay", 0),
    "a loop of a copy": (lambda new, old: np.resize(old[:100], STEPS), "replay", 0),
}


@pytest.mark.parametrize("make, name, lasts", RUNS.values(), ids=RUNS)
def test_each_fate_is_told(lorenz, make, name, lasts):
    training, held_out, new = np.split(lorenz, [2 * STEPS, 7 * STEPS])
    fate = Fates(training, held_out, STEPS).of(make(new, training))
    assert fate.name == name and fate.lasts == pytest.approx(lasts, abs=STEPS / 10)


def test_a_system_that_repeats_itself_is_a_cycle_and_no_replay():
    series = np.resize(np.random.default_rng(0).normal(size=17), 3000)
    assert Fates(series[:1000], series[1000:], STEPS).of(series[:STEPS]).name == "cycle"
