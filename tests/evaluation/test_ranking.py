import re

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests

from santafe import InputError, Metric
from santafe.data.collection import ONLY, Collection
from santafe.data.dataset import Dataset
from santafe.evaluation.board_tables import of_one_series
from santafe.evaluation.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.over_origins import OverOrigins
from santafe.evaluation.significance import block_length, diebold_mariano, holm
from santafe.evaluation.task import Task
from santafe.evaluation.windows import Windows
from santafe.series import futures_from
from santafe.studies.calibration import Case, simulate_case


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize("case", [Case(100), Case(200, horizon=5)])
def test_tests_hold_their_size_and_intervals_their_coverage(case):
    result = simulate_case(case, 1000)
    assert 0.02 <= result["size"] <= 0.075
    assert result["size of a board"] <= 0.075
    assert 0.915 <= result["coverage"] <= 0.975


def board(rng, origins, horizon=1, stride=1, ranked_by="nSSE"):
    """Two equal methods and a bad one, with an sd that suits the good ones; and a failed one."""
    series = rng.normal(size=10 + (origins - 1) * stride + horizon) / 100  # So logS is negative.
    task = Task("x", 10, [horizon], stride, 10)
    truth, forecasts = futures_from(series, task.origins(series), horizon), {}
    for method, size in {"bad": 3, "good": 1, "twin": 1}.items():
        mean = truth + size * rng.normal(size=(2, origins, horizon)) / 300
        made = SeriesForecast({"mean": mean, "sd": np.full(mean.shape, 1 / 300)})
        forecasts[method] = Forecasts({ONLY: made}, single=True, seeds=[0, 1])
    forecasts["broken"] = Forecasts(failed={ONLY: Failure("why")}, single=True)
    data = Collection.of_one(Dataset("x", "x", series[:, None]))
    return Leaderboard(task, data, forecasts, ranked_by=ranked_by)


def table(ranked):
    return of_one_series(ranked, {m: made.facts() for m, made in ranked.forecasts.items()})


def test_equal_methods_tie_and_a_worse_one_does_not(rng):
    ranked = board(rng, 300)
    assert set(ranked.ranking.tied) == {"good", "twin"}
    rows = ranked.summary_rows("good")
    assert rows and all(row["ci_low"] <= row["value"] <= row["ci_high"] for row in rows)
    wins = ranked.ranking.shares_won
    assert sum(wins.values()) == pytest.approx(1) and 0.05 < wins["bad"] < wins["good"]
    assert {row["status"] for row in ranked.score_rows() if row["method"] == "broken"} == {"failed"}


@pytest.mark.parametrize("metric", [name for name in METRICS if name != "sMASE"])
def test_any_metric_can_rank(rng, metric):
    rows = table(board(rng, 100, 5, 5, ranked_by=metric))
    assert [row["method"] for row in rows[2:]] == ["bad", "broken"]
    assert [row["tied with best"] for row in rows] == [True, True, False, None]
    best = rows[0]
    assert best["95% from"] < best[metric] < best["95% to"] and best["nSSE"] > 0
    assert metric == "coverage" or (best["best seed"] > best["worst seed"]) == (metric == "VPT")


def test_a_method_without_the_ranking_metric_is_scored_but_not_ranked(rng):
    ranked = board(rng, 50, ranked_by="CRPS")
    del ranked.forecasts["good"].finished[ONLY].arrays["sd"]
    unranked = table(ranked)[2]
    assert (unranked["method"], unranked["status"], unranked["CRPS"]) == ("good", "ok", None)
    assert unranked["nSSE"] and unranked["tied with best"] is None and "no CRPS" in unranked["note"]
    assert "No CRPS for" in ranked.notices()[0]
    with pytest.raises(InputError, match="No method can be ranked by sMASE"):
        table(board(rng, 50, ranked_by="sMASE"))


def equal_methods(rng, kind, shape):
    """A metric, and losses of shape (methods, origins) that have the same expected score."""
    shared = rng.normal(size=shape[1])
    errors = np.sqrt(0.5) * (shared + rng.normal(size=shape))
    if kind == "negative":
        return METRICS["logS"], errors**2 / 2 - 3
    if kind == "capped":
        return METRICS["VPT"], np.minimum(np.round(30 * np.exp(errors)), 20)
    if kind == "rare":
        return Metric(), 1.0 * (errors > 2)
    mirrored = 0.95 + 0.02 * (-1) ** np.arange(shape[0])[:, None]
    return METRICS["coverage"], 1.0 * (stats.norm.cdf(errors) < mirrored)


@pytest.mark.parametrize("kind", ["negative", "capped", "rare", "mirrored"])
def test_losses_that_are_no_errors_seldom_untie_equal_methods(rng, kind):
    alarms = []
    for _ in range(150):
        metric, losses = equal_methods(rng, kind, (4, 100))
        ranking = OverOrigins(100, 1, 1).ranking(metric, dict(enumerate(losses[:, None])))
        alarms.append(len(ranking.tied) < 4)
    assert np.mean(alarms) <= 0.1


def test_a_method_that_sometimes_diverges_is_not_tied_with_the_best(rng):
    ranked = board(rng, 90)
    mean = ranked.forecasts["bad"].finished[ONLY].mean
    mean[:, ::15] *= np.array([3000, 30, 30, 30, 30, 30])[:, None]
    assert ranked.ranking.comparisons[1]["p_holm"] > 0.05 and "bad" not in ranked.ranking.tied


@pytest.mark.parametrize("shape", [(1, 1, 1), (11, 1, 1), (26, 50, 1), (49, 11, 1), (11, 5, 100)])
def test_too_few_independent_windows_allow_no_test_and_no_interval(rng, shape):
    ranked = board(rng, *shape)
    assert ranked.ranking.tied == ranked.ranking.comparisons == []
    assert {row["ci_low"] for row in ranked.summary_rows("good")} == {None}
    assert ranked.notices()[0].startswith("No test and no interval")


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
