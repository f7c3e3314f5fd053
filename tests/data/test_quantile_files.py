"""Forecasts that were made elsewhere, and come as quantiles."""

import numpy as np
import pytest
from scipy import stats

import santafe
from santafe.data.reader.forecast import read_forecast
from santafe.evaluation.forecasts import SeriesForecast
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.metrics.base import losses_of
from santafe.evaluation.truth import Truth

TRUTH, TRAINING = np.array([[1.0, 4.0]]), np.arange(5.0)


@pytest.fixture
def scores(tmp_path):
    def of_text(text):
        (tmp_path / "f.csv").write_text(text)
        arrays, _ = read_forecast(tmp_path / "f.csv", np.array([5]), 2)
        found, _ = losses_of(Truth(TRUTH, TRAINING), SeriesForecast(arrays), METRICS, [2])
        return {name: METRICS[name].from_mean(each.mean()) for name, each in found.items()}

    return of_text


def test_a_gaussians_quantiles_score_as_its_mean_and_sd(scores):
    row = ",".join(map(str, stats.norm.ppf([0.9, 0.25, 0.6], 2, 3)))
    expected = santafe.score(TRUTH, [[2, 2]], 3, training=TRAINING)
    assert scores(f"Q0.9,q.25,q0.6,mean,sd\n{row},,\n{row},,\n") == pytest.approx(expected)


def test_a_given_mean_is_the_point_forecast_and_the_median_is_the_quantiles(scores):
    found = scores("mean,q0.1,q0.5,q0.9\n1,0,2,9\n4,0,5,9\n")
    assert (found["nSSE"], found["MASE"]) == (0, 1)


def test_a_lone_median_is_a_point_forecast(scores):
    assert scores("q0.5\n2\n3\n") == scores("mean\n2\n3\n")


@pytest.mark.filterwarnings("error")
def test_equal_quantiles_score_as_a_point(scores):
    found = scores("q0.1,q0.9\n1,1\n2,2\n")
    assert np.isfinite(list(found.values())).all()
    assert [found[name] for name in ("CRPS", "pinball", "coverage")] == pytest.approx([1, 0.5, 0.5])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("q0.1,q0.9\n1,2\n3,2\n", "line 3: q0.9 is 2, below q0.1 at 3"),
        ("q0.1,q0.9\n1,2\n3,\n", "line 3: give the q0.9"),
        ("q0.1,q0.9\n1,2\n3,inf\n", "line 3"),
        ("q10,q90\n1,2\n1,2\n", "column q10: a level lies between 0 and 1"),
        ("q0,q0.5\n1,2\n1,2\n", "column q0: a level"),
        ("q0.1,q0.10\n1,1\n1,1\n", "two columns"),
        ("q0.9\n1\n1\n", "two levels or more"),
    ],
)
def test_faulty_quantiles_are_explained(scores, text, words):
    with pytest.raises(santafe.InputError, match=words):
        scores(text)


def test_columns_that_are_not_scored_are_named(tmp_path):
    (tmp_path / "f.csv").write_text("step,q_0.1,mean\n1,0,1\n2,1,2\n")
    assert "not scored: q_0.1." in read_forecast(tmp_path / "f.csv", np.array([9]), 2).summary
