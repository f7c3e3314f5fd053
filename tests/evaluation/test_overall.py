import numpy as np
import pandas as pd
import pytest
from scipy.stats import bootstrap

from santafe.evaluation.overall import common_field, overall_ranking, overall_table
from santafe.evaluation.significance import widened_quantiles
from santafe.report import headlines
from santafe.report.summary_figures import cost_figures


def rows(**scores):
    """A leaderboard. A word in place of a score is the status. Scores up to 1 tie with the best."""
    return [
        {"method": method, "nSSE": None, "status": score, "tied with best": None}
        if isinstance(score, str)
        else {"method": method, "nSSE": score, "status": "ok", "tied with best": score <= 1}
        for method, score in scores.items()
    ]


def stored(name, leaderboard, seconds=1.0, origins=100):
    facts = {r["method"]: {"status": r["status"], "cpu_seconds": seconds} for r in leaderboard}
    task = {"origins": origins, "horizons": [1], "stride": 1, "testable": origins > 50}
    metrics = {"ranked_by": "nSSE", "metrics": {"nSSE": {"better": "lower"}}}
    return {"name": name, "leaderboard": leaderboard, "facts": facts, "task": task} | metrics


def standings(boards, *columns):
    return {row["method"]: tuple(row[c] for c in columns) for row in overall_ranking(boards)}


def headline(boards):
    ranking = overall_ranking([board["leaderboard"] for board in boards])
    return headlines.on_methods(ranking, boards)


def test_failing_counts_against_a_method():
    boards = [
        rows(fragile=0.25, ar=1.0, poor=4.0),
        rows(ar=1.0, poor=4.0, fragile="failed"),
        rows(ar="skipped", poor="skipped", fragile="skipped"),
    ]
    assert standings(boards, "mean rank", "skill", "failed", "skipped") == {
        "ar": (1.5, 0, 0, 1),
        "fragile": (2, pytest.approx(0), 1, 1),
        "poor": (2.5, -3, 0, 1),
    }


@pytest.mark.parametrize("guests", [1, 500])
def test_entries_on_one_task_get_no_rank_and_move_nobody(guests):
    boards = [rows(ar=1.0, net=2.0), rows(net=0.5, ar=1.0), rows(ar=1.0, net="failed")]
    alone = standings(boards, "mean rank", "skill", "tasks compared")
    boards[2] += rows(**{f"guest-{i}": 0.01 + i for i in range(guests)})
    together = standings(boards, "mean rank", "skill", "tasks compared")
    assert list(together.items())[:2] == list(alone.items())
    assert together["guest-0"] == (None, None, 0)
    assert standings(boards, "tasks entered", "wins", "skipped")["guest-0"] == (1, 1, 0)


def test_a_task_that_a_method_did_not_enter_is_left_out_for_all():
    boards = [rows(net=0.5, ar=1.0, mean=2.0)] * 4 + [rows(mean=0.5, ar=1.0)]
    assert standings(boards, "mean rank", "tasks entered", "tasks compared") == {
        "net": (1, 4, 4),
        "ar": (2, 5, 4),
        "mean": (3, 5, 4),
    }


@pytest.mark.parametrize("seed", range(30))
def test_mean_ranks_are_those_of_pandas_on_a_block_without_holes(seed):
    rng = np.random.default_rng(seed)
    scores = pd.DataFrame(rng.integers(1, 5, (8, 6)), columns=list("abcdef"), dtype=float)
    scores = scores.mask(rng.random(scores.shape) < [0, 0, 0.1, 0.1, 0.3, 0.8])
    boards = [rows(**task.dropna()) for _, task in scores.iterrows()]
    field = common_field(boards)
    block = scores.loc[field.tasks, field.methods]
    assert block.notna().all(axis=None) and len(block) > 4
    assert block.size >= scores.dropna(axis=1).size
    ranks = {method: rank for method, (rank,) in standings(boards, "mean rank").items() if rank}
    assert ranks == pytest.approx(block.rank(axis=1).mean().to_dict())


def test_methods_that_share_too_few_tasks_get_no_overall_ranking():
    boards = [stored("a", rows(ar=1.0, net=2.0)), stored("b", rows(knn=0.5, ar=1.0))]
    assert "too few tasks" in headline(boards)
    assert cost_figures(overall_ranking([b["leaderboard"] for b in boards]), boards) == []


def test_the_headline_and_the_cost_figure_keep_to_the_common_tasks():
    boards = [stored(name, rows(net=0.5, ar=1.5, mean=2.0)) for name in "abc"]
    boards.append(stored("short", rows(net=0.5, ar=1.5, mean=2.0, guest=3.0), origins=1))
    boards.append(stored("dear", rows(guest=0.1, ar=1.0, mean=2.0), seconds=1000.0))
    assert headline(boards) == (
        "net leads 3 methods on the 4 of 5 tasks that they all entered, with a mean rank of 1.0, "
        "ahead of ar (2.0) and mean (3.0). Of 3 tasks with a test, it is best or cannot be told "
        "apart from the best on 3; ar on 0. Not ranked overall, for want of common tasks: guest."
    )
    assert headlines.on_untested(boards).startswith("No test and no interval on short:")
    (figure,) = cost_figures(overall_ranking([b["leaderboard"] for b in boards]), boards)
    points = {mark.label: (*mark.x, *mark.y) for mark in figure.panels[0].marks}
    assert points == {"net": (1, 1), "ar": (1, 2), "mean": (1, 3)}


def test_the_headline_of_one_task_names_the_ties():
    boards = [stored("a", rows(net=0.9, ar=1.0, mean=2.0))]
    assert headline(boards).endswith("It cannot be told apart from ar.")
    assert headlines.on_untested(boards) == ""


def random_boards(rng, count):
    return [rows(ar=1.0, net=net, knn=knn) for net, knn in rng.lognormal(size=(count, 2))]


def test_the_interval_of_skill_is_that_of_scipys_bootstrap(rng):
    boards = random_boards(rng, 30)
    logs = np.log([board[1]["nSSE"] for board in boards])
    level = 1 - 2 * widened_quantiles(30)[0]
    theirs = bootstrap([logs], np.mean, method="percentile", confidence_level=level, rng=rng)
    ranking = overall_ranking(boards, [str(name) for name in range(30)])
    (net,) = (row for row in ranking if row["method"] == "net")
    ends = np.log(1 - net["skill to"]), np.log(1 - net["skill from"])
    assert ends == pytest.approx(theirs.confidence_interval, abs=0.2 * theirs.standard_error)
    assert net["median ratio"] == pytest.approx(np.median(np.exp(logs)))
    assert net["mean rank from"] < net["mean rank"] < net["mean rank to"]


def test_more_tasks_on_the_same_data_sets_narrow_no_interval(rng):
    def intervals(boards, datasets):
        ends = "mean rank from", "mean rank to", "skill from", "skill to"
        return np.array([[row[end] for end in ends] for row in overall_ranking(boards, datasets)])

    boards = random_boards(rng, 6)
    once = intervals(boards, list("abcdef"))
    np.testing.assert_allclose(intervals(boards * 4, list("abcdef") * 4), once, atol=1e-12)
    assert set(intervals(boards, list("aabbcc")).ravel()) == {None}


@pytest.mark.parametrize(
    ("seconds", "budgets", "warned"),
    [(7.0, {"knn": 1.0}, True), (1.0, {"knn": 1.0}, False), (7.0, {"net": 1.0, "knn": 1.0}, False)],
)
def test_the_headline_says_if_the_leader_takes_more_time_outside_the_budget(
    seconds, budgets, warned
):
    board = stored("a", rows(net=0.5, ar=1.5, knn=2.0)) | {"dataset": {"name": "a"}}
    board["facts"]["net"]["cpu_seconds"] = seconds
    table = overall_table([board], budgets)
    assert [row["CPU seconds"] for row in table] == [seconds, 1, 1]
    assert ("7.0 times the CPU time of knn" in headlines.on_methods(table, [board])) == warned


def test_ranks_and_wins_follow_a_tasks_metric_and_skill_stays_with_squared_error():
    leaderboard = rows(ar=1.0, long=2.0, lacking=0.5)
    for row, steps in zip(leaderboard, [3, 9, None], strict=True):
        row["VPT"] = steps
    ranking = overall_ranking([leaderboard], ranked_by=[("VPT", "higher")])
    found = [(row["method"], row["mean rank"], row["wins"], row["skill"]) for row in ranking]
    assert found == [("long", 1, 1, -1), ("ar", 2, 0, 0), ("lacking", 3, 0, 0.5)]
