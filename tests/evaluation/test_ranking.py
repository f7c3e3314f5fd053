import re

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests

from santafe.evaluation.leaderboard import Entry, Leaderboard
from santafe.evaluation.metrics import Scorer
from santafe.evaluation.significance import block_length, diebold_mariano, holm
from santafe.evaluation.task import Task
from santafe.evaluation.windows import Windows
from santafe.studies.calibration import Case, simulate_case


@given(st.lists(st.floats(0, 1), min_size=1, max_size=12))
def test_holm_agrees_with_statsmodels(p_values):
    np.testing.assert_allclose(holm(np.array(p_values)), multipletests(p_values, method="holm")[1])


def test_the_statistic_is_statsmodels_hac_t_with_the_small_sample_correction(rng):
    differences, n = rng.normal(0.2, 1, 100), 100
    h = block_length(n, 1)
    t = sm.OLS(differences, np.ones(n)).fit(cov_type="HAC", cov_kwds={"maxlags": h - 1}).tvalues[0]
    corrected = t * np.sqrt((n + 1 - 2 * h + h * (h - 1) / n) / n)
    assert diebold_mariano(differences, 1) == pytest.approx(
        2 * stats.t(1.5 * n / h).sf(abs(corrected))
    )


@pytest.mark.parametrize("case", [Case(100), Case(200, horizon=5)])
def test_tests_hold_their_size_and_intervals_their_coverage(case):
    result = simulate_case(case, 1000)
    assert 0.02 <= result["size"] <= 0.075
    assert result["size of a board"] <= 0.075
    assert 0.915 <= result["coverage"] <= 0.975


def board(rng, origins, horizon=1, stride=1):
    truth = rng.normal(size=(origins, horizon))
    sizes = {"good": 1, "twin": 1, "bad": 3}
    entries = [
        Entry(m, "ok", [0, 1], truth + s * rng.normal(size=(2, origins, horizon)))
        for m, s in sizes.items()
    ]
    entries.append(Entry("broken", "failed", [0]))
    task = Task("x", 10, [horizon], stride, 10)
    return Leaderboard(task, entries, Scorer(truth, rng.normal(size=10)))


def test_equal_methods_tie_and_a_worse_one_does_not(rng):
    ranked = board(rng, 300)
    assert set(ranked.tied_with_best()) == {"good", "twin"}
    assert all(row["ci_low"] <= row["value"] <= row["ci_high"] for row in ranked.summaries)
    wins = ranked.single_window_wins()
    assert sum(wins.values()) == pytest.approx(1) and 0.05 < wins["bad"] < wins["good"]
    assert {row["status"] for row in ranked.scores() if row["method"] == "broken"} == {"failed"}


def test_a_method_that_sometimes_runs_away_is_not_tied_with_the_best(rng):
    ranked = board(rng, 90)
    ranked.entries[2].mean[:, ::15] *= np.array([3000, 30, 30, 30, 30, 30])[:, None]
    assert ranked.comparisons[1]["p_holm"] > 0.05 and "bad" not in ranked.tied_with_best()


@pytest.mark.parametrize("shape", [(1, 1, 1), (11, 1, 1), (26, 50, 1), (49, 11, 1), (11, 5, 100)])
def test_too_few_independent_windows_allow_no_test_and_no_interval(rng, shape):
    ranked = board(rng, *shape)
    assert ranked.tied_with_best() == ranked.comparisons == []
    assert {row["ci_low"] for row in ranked.summaries} == {None}
    assert ranked.windows.notice().startswith("No test and no interval")


@given(st.integers(1, 300), st.integers(1, 60), st.integers(1, 70))
def test_windows_are_counted_from_the_values_that_are_scored(origins, horizon, stride):
    scored = {origin * stride + step for origin in range(origins) for step in range(horizon)}
    windows = Windows(origins, horizon, stride)
    assert windows.independent == len(scored) // horizon
    assert bool(windows.notice()) == (len(scored) < 12 * horizon)


@pytest.mark.parametrize("seed", range(20))
def test_following_the_advice_brings_a_test(seed):
    rng = np.random.default_rng(seed)
    horizon = int(rng.integers(12, 60))
    stride = int(rng.integers(1, horizon + 1))
    notice = Windows(int(rng.integers(1, 11)), horizon, stride).notice().replace(",", "")
    needed, scored, shorter = map(int, re.findall(r"\d+", notice.partition("help")[2]))

    def testable(values, horizon, stride):
        origins = Task("x", 10, [horizon], stride, 10).origins(np.zeros(10 + values))
        return Windows(len(origins), horizon, stride).testable

    assert testable(needed, horizon, stride) and not testable(needed - 1, horizon, stride)
    assert testable(scored, shorter, shorter if "stride" in notice else stride)
