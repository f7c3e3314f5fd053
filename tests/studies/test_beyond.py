"""The studies that belong to no paper, each against something independent."""

import io
import re

import mido
import numpy as np
import pytest
from scipy.stats import norm
from support.studies import marks, miniature, perform, planted, row, rows, unexplained

from santafe.data.dataset import Dataset
from santafe.data.systems import SYSTEMS
from santafe.methods import AR, Auto
from santafe.studies.calibration import CASES, simulate_losses
from santafe.studies.fugue import as_midi
from santafe.studies.portrait import Portrait


def test_breathing_helps_just_as_far_ahead_as_it_was_planted(rng):
    chest, oxygen, noise = rng.normal(size=(3, 22_000))
    heart = 0.6 * np.roll(chest, 4) + 0.6 * np.roll(chest, 9) + np.sqrt(0.28) * noise
    source = planted(apnea=np.column_stack([heart, chest, oxygen]))
    findings = perform("apnea-breathing", source, seeds=1, epochs=2)

    # Alone, the heart rate is a moving average at lag 5. Its autocorrelation of 0.36 means a
    # coefficient of 0.425, which leaves 1 / (1 + 0.425²) of the variance.
    alone = {1: 0.847, 4: 0.847, 10: 1}
    helped = {1: 0.28, 4: 0.28, 10: 1}
    # 5,000 test values leave a sampling error of 2%, and online descent adds about as much.
    for cells in rows(findings, "breathing"):
        step = cells["steps ahead"]
        assert cells["nSSE alone"] == pytest.approx(alone[step], rel=0.1)
        assert cells["nSSE with breathing"] == pytest.approx(helped[step], rel=0.1)
        if step < 10:
            assert cells["p"] < 0.001
    # Ten steps ahead, two nets may differ by the luck of their training alone.
    assert re.search("Of 6 comparisons, breathing helps significantly in [45] ", findings.reading)


def bar(second, fourth):
    """Four quarter notes in each voice: its own pitch, one higher, a rest, and one higher."""
    pitches = np.array([60, 52, 46, 38])
    return np.repeat([pitches, pitches + second, np.zeros(4), pitches + fourth], 4, axis=0)


def test_a_fugue_of_one_repeated_bar_is_continued_exactly():
    source = planted(fugue=np.tile(bar(2, 5), (200, 1)))
    findings = perform("fugue-continuation", source, trees=3, bars=1)
    # Holding on is right for three sixteenths in four; held for a bar, on the last beat alone.
    for forecast, holding in [("one step", 0.75), ("one bar, iterated", 0.25)]:
        cells = row(findings, "accuracy", {"forecast": forecast, "voice": "all"})
        assert (cells["forest"], cells["holding the note"]) == (1, holding)
        assert findings.measured[forecast].value == 1 - holding
    soprano = marks(findings, "piano-roll")["soprano"]
    assert soprano.x[0] == 201
    np.testing.assert_array_equal(soprano.y, np.repeat([68, 70, np.nan, 73], 4))


def test_the_forests_do_not_learn_the_bars_that_test_them():
    score = np.vstack([np.tile(bar(2, 5), (190, 1)), np.tile(bar(3, 4), (30, 1))])
    findings = perform("fugue-continuation", planted(fugue=score), trees=3, bars=1)
    # Two moves in each bar never occur in the first 190.
    assert row(findings, "accuracy", {"forecast": "one step", "voice": "all"})["forest"] <= 14 / 16


def test_the_midi_file_holds_the_notes():
    piece = np.array([[52, 0, 0, 0], [52, 0, 0, 0], [0, 0, 0, 0], [54, 0, 0, 0]])
    track = mido.MidiFile(file=io.BytesIO(as_midi(piece))).tracks[0]
    events = [(m.type, m.note, m.time) for m in track if not m.is_meta]
    assert events == [
        ("note_on", 60, 0),
        ("note_off", 60, 48),
        ("note_on", 62, 24),
        ("note_off", 62, 24),
    ]


class WithoutNeighbours(Auto):
    def choose_members(self, training):
        members = super().choose_members(training)
        del members["neighbours"]
        return members


@pytest.mark.parametrize(("column", "method"), [("ar", AR), ("no neighbours", WithoutNeighbours)])
def test_autos_rivals_are_scored_on_the_same_hundred_windows(column, method):
    run = miniature("auto-parts")
    train = run.study.train
    x = SYSTEMS["arma"](np.random.default_rng(1000), train + 1000)
    histories = [x[:origin] for origin in range(train, len(x), 10)]
    mean, sd = method().fit(x[:train], 10).predict(histories, 10)
    truth = x[train:].reshape(100, 10)

    errors = row(run.findings, "errors", {"system": "arma"})
    nsse = np.mean((mean - truth) ** 2) / truth.var()
    assert errors[column] == pytest.approx(nsse / errors["auto's nSSE"])
    likelihoods = row(run.findings, "likelihoods", {"system": "arma"})
    nall = -norm.logpdf(truth, mean, sd).mean()
    assert likelihoods[column] == pytest.approx(nall - likelihoods["auto's nalL"])


@pytest.mark.parametrize(
    ("name", "correlation"),
    [
        ("independent", 0),
        ("overlapping windows", 4 / 5),  # Neighbours share four of their five errors.
        ("slowly varying", 0.8**2),  # Squaring Gaussians squares their correlation.
        ("heavy tails", 0),
        ("random walk, side by side", 0),
    ],
)
def test_simulated_losses_have_a_mean_of_1_and_the_dependence_of_their_case(name, correlation):
    losses = simulate_losses(CASES[name], 500)
    # Of 60,000 losses or more, so both sampling errors are 0.01 at most.
    assert losses.mean() == pytest.approx(1, abs=0.04)
    neighbours = np.corrcoef(losses[..., 1:].ravel(), losses[..., :-1].ravel())[0, 1]
    assert neighbours == pytest.approx(correlation, abs=0.03)


def test_simulated_random_walk_losses_are_those_of_persistence_on_a_random_walk(rng):
    losses = simulate_losses(CASES["random walk, overlapping"], 500)
    walk = rng.normal(size=500_000).cumsum()
    origins = np.arange(0, len(walk) - 16, 7)[:, None]
    real = np.mean((walk[origins + np.arange(1, 17)] - walk[origins]) ** 2, axis=1)
    assert losses.std() == pytest.approx(real.std() / real.mean(), rel=0.03)
    neighbours = np.corrcoef(losses[..., 1:].ravel(), losses[..., :-1].ravel())[0, 1]
    assert neighbours == pytest.approx(np.corrcoef(real[1:], real[:-1])[0, 1], abs=0.03)


def test_many_independent_origins_give_the_promised_size_and_coverage():
    findings = perform("test-calibration", runs=400)
    cells = row(findings, "calibration", {"case": "independent, many"})
    # Three to four binomial sds: of 400 tests, and of 800 intervals.
    assert cells["size"] == pytest.approx(0.05, abs=0.035)
    assert cells["size of a board"] <= 0.05 + 0.035
    assert cells["coverage"] == pytest.approx(0.95, abs=0.027)
    assert row(findings, "calibration", {"case": "random walk, too few"})["coverage"] is None


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda rng: SYSTEMS["lorenz"](rng, 600), "Chaotic"),
        (lambda rng: SYSTEMS["arma"](rng, 1000), "Linear"),
        (lambda rng: rng.normal(size=40), "Cannot tell"),
        (lambda rng: np.ones(500), "Cannot tell"),
    ],
)
def test_a_portrait_reads_known_systems_rightly(make, words, rng):
    data = {"x": Dataset("x", "x", make(rng)[:, None])}
    findings = Portrait(dataset="x").run(data, {})
    assert words in findings.reading and len(rows(findings, "answers")) == 5
    assert rows(findings, "estimates")[0]["verdict"] == words.lower()


def test_a_portrait_embeds_a_slow_wave_at_the_lag_where_it_has_begun_to_change(rng):
    # The autocorrelation is cos(2 pi lag / 44): 0.76 at lag 5, and 0.65 at lag 6.
    wave = np.sin(2 * np.pi * np.arange(880) / 44) + 0.01 * rng.normal(size=880)
    findings = Portrait(dataset="x").run({"x": Dataset("x", "x", wave[:, None])}, {})
    (embedding,) = (panel for panel in findings.figures[1].panels if panel.title == "embedding")
    np.testing.assert_array_equal(embedding.marks[0].x, wave[:-6])
    np.testing.assert_array_equal(embedding.marks[0].y, wave[6:])


def test_the_lucky_parrot_copies_what_followed_sample_545(laser):
    cells = row(miniature("laser-single-window").findings, "parrot", {"values compared": 32})
    assert cells["contest window"] == pytest.approx(unexplained(laser[1000:1100], laser[545:645]))
