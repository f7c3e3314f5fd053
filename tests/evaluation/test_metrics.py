import numpy as np
import pytest
from scipy import stats
from sklearn.metrics import r2_score

from santafe import Mixture
from santafe.data.dataset import Dataset
from santafe.evaluation.metrics import Scorer, combine, nsse
from santafe.evaluation.task import Task


def test_nsse_is_one_minus_r2(rng):
    truth, mean = rng.normal(size=(2, 50))
    assert nsse(truth, mean) == pytest.approx(1 - r2_score(truth, mean))


@pytest.mark.parametrize(
    ("variance", "expected"), [("all", 1 / 5), ("window", (1 + 1 / 9) / 2), ([1, 2], 1 / 4)]
)
def test_a_task_names_the_variance_that_divides_its_errors(variance, expected):
    series = np.array([0, 4, -1, 1, -3, 3.0])
    scorer = Scorer.of_task(
        Task("x", 2, [2], 2, 2, variance=variance), Dataset("x", "x", series[:, None])
    )
    assert combine("nSSE", scorer.by_origin(scorer.truth + 1, None, 2)["nSSE"]) == pytest.approx(
        expected
    )


def test_mase_coverage_and_valid_time_on_a_worked_example():
    scorer = Scorer(truth=np.zeros((1, 4)), training=np.array([-2, 2, -2, 2.0]))
    scores = scorer.by_origin(np.array([[0.5, 1, 3, 0]]), np.ones((1, 4)), 4)
    assert [scores[name][0] for name in ("MASE", "coverage", "VPT")] == [4.5 / 4 / 4, 0.75, 2]


def test_origins_avoid_gaps_and_keep_their_history():
    series = np.where(np.arange(20) == 11, np.nan, 0)
    assert Task("x", 5, [2], 1, 5, min_history=3).origins(series).tolist() == [
        5,
        6,
        7,
        8,
        9,
        15,
        16,
        17,
        18,
    ]


def test_smape_has_its_textbook_values_and_forgives_zero_for_zero():
    truth, point = np.array([[100.0, 0, 1, 0]]), np.array([[110.0, 0, -1, 3]])
    errors = Scorer(truth, np.arange(5.0)).absolute_errors(point)["sMAPE"]
    np.testing.assert_allclose(errors, [[200 / 21, 0, 200, 200]])


def test_absolute_errors_score_a_mixtures_median_and_squared_ones_its_mean():
    weights, means = np.array([[[0.75, 0.25]]]), np.array([[[0.0, 100.0]]])
    mixture = Mixture(weights, means, np.ones_like(means))
    scorer = Scorer(np.array([[2.0]]), np.arange(5.0))
    losses = scorer.by_origin(*mixture.moments(), 1, scorer.by_step(mixture))
    assert losses["MASE"] == pytest.approx(2 - stats.norm.ppf(2 / 3), abs=1e-3)
    assert losses["RMSE"] == pytest.approx(23**2)
