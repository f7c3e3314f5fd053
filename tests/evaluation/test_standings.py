"""Ranking methods over the series of a collection."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import santafe
from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.evaluation.collection.contests import contests_of
from santafe.evaluation.collection.forecasts import Failure, Forecasts, SeriesForecast
from santafe.evaluation.collection.standings import Standings
from santafe.evaluation.collection.ties import tied_in_rank
from santafe.evaluation.task import Task

TASK = Task("walks", train=-4, horizons=[2, 4], stride=4, start=-4)


def collection(series):
    members = {
        str(n): Dataset("", "", np.array(own, float)[:, None]) for n, own in enumerate(series)
    }
    return Collection(Dataset("walks", "walks"), members)


def walks(rng, count):
    series = [10.0 ** (n % 5) * rng.normal(size=20 + n % 7).cumsum() for n in range(count)]
    return contests_of(TASK, collection(series)).held


def noisy(contests, rng, size):
    """The truth, with errors of this size in units of each series' steps."""
    forecasts = Forecasts()
    for label, (dataset, _, _) in contests.items():
        errors = size * np.diff(dataset.series).std() * rng.normal(size=(1, 1, 4))
        forecasts.finished[label] = SeriesForecast(dataset.series[-4:] + errors)
    return forecasts


def standings(contests, **forecasts):
    return Standings(contests, forecasts, TASK.horizons, "MASE")


def summary(board, method, metric):
    key = method, metric, 4
    return next(r for r in board.summaries if (r["method"], r["metric"], r["horizon"]) == key)


def test_scores_ranks_and_tests_match_each_series_alone_and_scipy(rng):
    contests = walks(rng, 40)
    made = {"good": noisy(contests, rng, 0.7), "poor": noisy(contests, rng, 1)}
    board = standings(contests, **made)
    alone = {
        method: [
            santafe.score(
                data.series[-4:], own.finished[label].mean[0, 0], training=data.series[:-4]
            )
            for label, (data, _, _) in contests.items()
        ]
        for method, own in made.items()
    }
    for metric in ("MASE", "sMAPE", "nSSE"):
        each = [scores[metric] for scores in alone["good"]]
        assert summary(board, "good", metric)["value"] == pytest.approx(np.mean(each))
        assert summary(board, "good", f"median {metric}")["value"] == pytest.approx(np.median(each))
    mase = np.array([[scores["MASE"] for scores in own] for own in alone.values()])
    np.testing.assert_array_equal(list(board.ranks.values()), stats.rankdata(mase, axis=0))
    wins = int((mase[0] < mase[1]).sum())
    assert board.shares_won()["good"] == pytest.approx(wins / 40)
    assert board.comparisons[0]["p"] == pytest.approx(stats.binomtest(wins, 40).pvalue)
    interval = stats.bootstrap([mase[0]], np.mean, method="percentile", rng=rng).confidence_interval
    ours = summary(board, "good", "MASE")
    assert [ours["ci_low"], ours["ci_high"]] == pytest.approx(interval, rel=0.03)


def test_equal_methods_are_mostly_tied_and_a_poor_one_is_not(rng):
    contests = walks(rng, 30)
    ties = [
        standings(
            contests, **{name: noisy(contests, rng, 4 if name == "d" else 1) for name in "abcd"}
        ).tied_with_best()
        for _ in range(40)
    ]
    assert not any("d" in tied for tied in ties)
    assert np.mean([len(tied) == 3 for tied in ties]) >= 0.75


def test_a_few_series_get_no_test(rng):
    contests = walks(rng, 11)
    board = standings(contests, a=noisy(contests, rng, 1), b=noisy(contests, rng, 9))
    assert board.tied_with_best() == board.comparisons == []
    assert summary(board, "a", "MASE")["ci_low"] is None


@given(st.integers(0, 1000), st.sets(st.integers(0, 11), min_size=1, max_size=11))
def test_failing_never_helps(seed, failures):
    rng = np.random.default_rng(seed)
    contests = walks(rng, 12)
    rival, whole = noisy(contests, rng, 1), noisy(contests, rng, 3)
    kept = {key: own for key, own in whole.finished.items() if int(key) not in failures}
    board = standings(contests, rival=rival, whole=whole, failing=Forecasts(kept))
    for metric in ("MASE", "median MASE", "sMAPE"):
        assert (
            summary(board, "failing", metric)["value"] >= summary(board, "whole", metric)["value"]
        )
    assert (board.ranks["failing"][list(failures)] == 3).all()
    assert board.shares_won()["failing"] <= board.shares_won()["whole"]
    assert sum(board.shares_won().values()) == pytest.approx(1)


def test_a_median_is_scored_in_place_of_the_mean(rng):
    contests = walks(rng, 3)
    forecasts = noisy(contests, rng, 0)
    for label, own in forecasts.finished.items():
        forecasts.finished[label] = SeriesForecast(own.mean + 1, median=own.mean)
    board = standings(contests, skewed=forecasts)
    assert (
        summary(board, "skewed", "MASE")["value"] == 0 < summary(board, "skewed", "nSSE")["value"]
    )


def test_series_that_cannot_be_scored_are_left_out_with_a_reason():
    series = [range(10), [1, 2, 3], [5] * 6 + [1, 2, 3, 4], [*range(8), np.nan, 9]]
    contests = contests_of(TASK, collection(series))
    assert list(contests.held) == ["0"] and contests.held["0"].origins.tolist() == [6]
    for reason, words in zip(contests.left_out.values(), ["only 3", "never", "gap"], strict=True):
        assert words in reason


def test_batches_and_collections_survive_storage(rng, tmp_path):
    first, second = Forecasts(failed={"a/b": Failure("why", "log")}), noisy(walks(rng, 2), rng, 1)
    first.save(tmp_path / "0.npz")
    second.save(tmp_path / "1.npz")
    joined = Forecasts.open([tmp_path / "0.npz", tmp_path / "1.npz"])
    assert joined.failed == first.failed and joined.finished["1"].sd is None
    np.testing.assert_array_equal(joined.finished["1"].mean, second.finished["1"].mean)

    members = {"é": Dataset("", "", np.ones((3, 1)), seasons=(7, 365)), "b": Dataset("", "")}
    Collection(Dataset("two", "two"), members).save(tmp_path / "two.npz")
    stored = Collection.open(tmp_path / "two.npz").members
    assert {k: (len(own.series), own.seasons) for k, own in stored.items()} == {
        "é": (3, (7, 365)),
        "b": (0, ()),
    }


def test_an_order_that_is_the_same_on_every_series_has_no_ties(rng):
    ranks = np.tile(np.arange(1.0, 7)[:, None], 15)
    assert tied_in_rank(ranks, rng.integers(15, size=(500, 15))).tolist() == [True] + [False] * 5


def test_min_history_leaves_out_a_series_with_little_to_learn_from():
    task = Task("walks", train=-40, horizons=[4], stride=4, start=-40, min_history=15)
    assert list(contests_of(task, collection([range(60), range(44)])).held) == ["0"]
