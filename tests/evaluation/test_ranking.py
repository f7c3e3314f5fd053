import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests

from santafe.evaluation.leaderboard import Entry, Leaderboard
from santafe.evaluation.metrics import Scorer
from santafe.evaluation.overall import overall_ranking
from santafe.evaluation.significance import block_length, diebold_mariano, holm
from santafe.evaluation.task import Task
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


@pytest.mark.parametrize("case", [Case(100), Case(200, overlap=5)])
def test_tests_hold_their_size_and_intervals_their_coverage(case):
    result = simulate_case(case, 1000)
    assert 0.02 <= result["size"] <= 0.075
    assert result["size of a board"] <= 0.075
    assert 0.915 <= result["coverage"] <= 0.975


def board(rng, origins):
    truth = rng.normal(size=(origins, 1))
    sizes = {"good": 1, "twin": 1, "bad": 3}
    entries = [
        Entry(m, "ok", [0, 1], truth + s * rng.normal(size=(2, origins, 1)))
        for m, s in sizes.items()
    ]
    entries.append(Entry("broken", "failed", [0]))
    return Leaderboard(Task("x", 10, [1], 1, 10), entries, Scorer(truth, rng.normal(size=10)))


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


def test_one_origin_allows_no_test_and_no_interval(rng):
    ranked = board(rng, 1)
    assert ranked.tied_with_best() == ranked.comparisons == []
    assert {row["ci_low"] for row in ranked.summaries} == {None}


def test_failing_counts_against_a_method():
    def row(method, score, status="ok"):
        return {"method": method, "nSSE": score, "status": status}

    boards = [
        [row("fragile", 0.25), row("ar", 1.0), row("poor", 4.0)],
        [row("ar", 1.0), row("poor", 4.0), row("fragile", None, "failed")],
        [row(method, None, "skipped") for method in ("ar", "poor", "fragile")],
    ]
    ranking = {
        r["method"]: (r["mean rank"], r["skill"], r["failed"], r["skipped"])
        for r in overall_ranking(boards)
    }
    assert ranking == {
        "ar": (1.5, 0, 0, 1),
        "fragile": (2, pytest.approx(0), 1, 1),
        "poor": (2.5, -3, 0, 1),
    }
