"""Ranking methods over the series of a collection."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import santafe
from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.evaluation import board_tables
from santafe.evaluation.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.over_series import tied_in_rank
from santafe.evaluation.series_tasks import series_tasks
from santafe.evaluation.task import Task

TASK = Task("walks", train=-4, horizons=[2, 4], stride=4, start=-4)


def collection(series):
    members = {
        str(n): Dataset("", "", np.array(each, float)[:, None]) for n, each in enumerate(series)
    }
    return Collection(Dataset("walks", "walks"), members)


def walks(rng, count):
    series = [10.0 ** (n % 5) * rng.normal(size=20 + n % 7).cumsum() for n in range(count)]
    return collection(series)


def noisy(data_set, rng, size):
    """The truth, with errors of this size in units of each series' steps."""
    forecasts = Forecasts()
    for label, dataset in data_set.members.items():
        errors = size * np.diff(dataset.series).std() * rng.normal(size=(1, 1, 4))
        forecasts.finished[label] = SeriesForecast(
            {
                "mean": dataset.series[-4:] + errors,
                "sd": np.full((1, 1, 4), np.diff(dataset.series).std()),
            }
        )
    return forecasts


def leaderboard(data_set, ranked_by="MASE", **forecasts):
    return Leaderboard(TASK, data_set, forecasts, ranked_by=ranked_by)


def summary(board, method, metric):
    return [row for row in board.summary_rows(method) if row["metric"] == metric][-1]


def test_scores_ranks_and_tests_match_each_series_alone_and_scipy(rng):
    data_set = walks(rng, 40)
    made = {"good": noisy(data_set, rng, 0.7), "poor": noisy(data_set, rng, 1)}
    board = leaderboard(data_set, **made)
    alone = {
        method: [
            santafe.score(
                data.series[-4:],
                *(part[0, 0] for part in each.finished[label].arrays.values()),
                training=data.series[:-4],
            )
            for label, data in data_set.members.items()
        ]
        for method, each in made.items()
    }
    for metric in ("MASE", "sMAPE", "nSSE", "RMSE", "CRPS", "logS", "pinball", "coverage", "VPT"):
        each = [scores[metric] for scores in alone["good"]]
        assert summary(board, "good", metric)["value"] == pytest.approx(np.mean(each))
        assert summary(board, "good", f"median {metric}")["value"] == pytest.approx(np.median(each))
    mase = np.array([[scores["MASE"] for scores in rows] for rows in alone.values()])
    np.testing.assert_array_equal(list(board.ranking.ranks.values()), stats.rankdata(mase, axis=0))
    wins = int((mase[0] < mase[1]).sum())
    assert board.ranking.shares_won["good"] == pytest.approx(wins / 40)
    assert board.ranking.comparisons[0]["p"] == pytest.approx(stats.binomtest(wins, 40).pvalue)
    interval = stats.bootstrap([mase[0]], np.mean, method="percentile", rng=rng).confidence_interval
    ours = summary(board, "good", "MASE")
    assert [ours["ci_low"], ours["ci_high"]] == pytest.approx(interval, rel=0.03)


@pytest.mark.slow
def test_equal_methods_are_mostly_tied_and_a_poor_one_is_not(rng):
    data_set = walks(rng, 30)
    ties = [
        leaderboard(
            data_set, **{name: noisy(data_set, rng, 4 if name == "d" else 1) for name in "abcd"}
        ).ranking.tied
        for _ in range(40)
    ]
    assert not any("d" in tied for tied in ties)
    assert np.mean([len(tied) == 3 for tied in ties]) >= 0.75


@pytest.mark.parametrize("metric", ["CRPS", "logS", "VPT", "coverage"])
def test_any_metric_can_rank_a_collection(rng, metric):
    data_set = walks(rng, 30)
    made = {name: noisy(data_set, rng, size) for name, size in [("a", 9), ("b", 0.5), ("c", 0.1)]}
    for forecast in made["c"].finished.values():
        del forecast.arrays["sd"]
    board = leaderboard(data_set, metric, **made)
    rows = board_tables.of_collection(board, {m: each.facts() for m, each in made.items()})
    assert "".join(row["method"] for row in rows) == ("cba" if metric == "VPT" else "bac")
    assert [row["tied with best"] for row in rows] == [
        True,
        False,
        False if metric == "VPT" else None,
    ]


def test_a_few_series_get_no_test(rng):
    data_set = walks(rng, 11)
    board = leaderboard(data_set, a=noisy(data_set, rng, 1), b=noisy(data_set, rng, 9))
    assert board.ranking.tied == board.ranking.comparisons == []
    assert summary(board, "a", "MASE")["ci_low"] is None


@pytest.mark.slow
@given(st.integers(0, 1000), st.sets(st.integers(0, 11), min_size=1, max_size=11))
def test_failing_never_helps(seed, failures):
    rng = np.random.default_rng(seed)
    data_set = walks(rng, 12)
    rival, whole = noisy(data_set, rng, 1), noisy(data_set, rng, 3)
    kept = {key: each for key, each in whole.finished.items() if int(key) not in failures}
    board = leaderboard(data_set, rival=rival, whole=whole, failing=Forecasts(kept))
    for metric in ("MASE", "median MASE", "sMAPE", "CRPS", "logS"):
        assert (
            summary(board, "failing", metric)["value"] >= summary(board, "whole", metric)["value"]
        )
    assert summary(board, "failing", "VPT")["value"] <= summary(board, "whole", "VPT")["value"]
    assert (board.ranking.ranks["failing"][list(failures)] == 3).all()
    assert board.ranking.shares_won["failing"] <= board.ranking.shares_won["whole"]
    assert sum(board.ranking.shares_won.values()) == pytest.approx(1)


def test_failing_on_a_series_that_a_metric_cannot_score_wins_nothing(rng):
    class Percentage(santafe.Metric):
        def loss(self, truth, forecast, training):
            return np.abs(1 - forecast.mean / truth).mean(axis=1)

    data_set = walks(rng, 3)
    data_set.members["0"].values[-1] = 0
    made = {name: noisy(data_set, rng, 1) for name in ("whole", "failing")}
    del made["failing"].finished["0"]
    made["failing"].failed["0"] = Failure("It raised.")
    board = Leaderboard(TASK, data_set, made, METRICS | {"MAPE": Percentage()})
    assert all("MASE" in losses and "MAPE" not in losses for losses in board.losses.values())


def test_a_median_is_scored_in_place_of_the_mean(rng):
    data_set = walks(rng, 3)
    forecasts = noisy(data_set, rng, 0)
    for label, each in forecasts.finished.items():
        forecasts.finished[label] = SeriesForecast({"mean": each.mean + 1, "median": each.mean})
    board = leaderboard(data_set, skewed=forecasts)
    assert (
        summary(board, "skewed", "MASE")["value"] == 0 < summary(board, "skewed", "nSSE")["value"]
    )


def test_series_that_cannot_be_scored_are_left_out_with_a_reason():
    series = [range(10), [1, 2, 3], [5] * 6 + [1, 2, 3, 4], [*range(8), np.nan, 9]]
    tasks = series_tasks(TASK, collection(series))
    assert list(tasks.scored) == ["0"] and tasks.scored["0"].origins.tolist() == [6]
    for reason, words in zip(tasks.left_out.values(), ["only 3", "never", "gap"], strict=True):
        assert words in reason


def test_batches_and_collections_survive_storage(rng, tmp_path):
    first, second = Forecasts(failed={"a/b": Failure("why", "log")}), noisy(walks(rng, 2), rng, 1)
    first.save(tmp_path / "0.npz")
    second.save(tmp_path / "1.npz")
    joined = Forecasts.open([tmp_path / "0.npz", tmp_path / "1.npz"])
    assert joined.failed == first.failed
    np.testing.assert_array_equal(joined.finished["1"].mean, second.finished["1"].mean)

    members = {"é": Dataset("", "", np.ones((3, 1)), seasons=(7, 365)), "b": Dataset("", "")}
    Collection(Dataset("two", "two"), members).save(tmp_path / "two.npz")
    stored = Collection.open(tmp_path / "two.npz").members
    assert {k: (len(each.series), each.seasons) for k, each in stored.items()} == {
        "é": (3, (7, 365)),
        "b": (0, ()),
    }


def test_an_order_that_is_the_same_on_every_series_has_no_ties(rng):
    ranks = np.tile(np.arange(1.0, 7)[:, None], 15)
    assert tied_in_rank(ranks, rng.integers(15, size=(500, 15))).tolist() == [True] + [False] * 5


def test_min_history_leaves_out_a_series_with_little_to_learn_from():
    task = Task("walks", train=-40, horizons=[4], stride=4, start=-40, min_history=15)
    assert list(series_tasks(task, collection([range(60), range(44)])).scored) == ["0"]
