import sys

import numpy as np
import pytest
from scipy import stats
from sklearn.metrics import mean_pinball_loss, r2_score

import santafe
from santafe import Mixture
from santafe.data.dataset import Dataset
from santafe.distributions.stored import as_arrays
from santafe.evaluation.forecasts import SeriesForecast
from santafe.evaluation.metrics import METRICS, nsse
from santafe.evaluation.metrics.base import losses_of
from santafe.evaluation.series_tasks import SeriesTask
from santafe.evaluation.task import Task
from santafe.evaluation.truth import Truth


def scored(truth, metrics=METRICS, **arrays):
    """The mean loss by each metric, at the longest horizon."""
    found, _ = losses_of(truth, SeriesForecast(arrays), metrics, [truth.values.shape[1]])
    return {name: losses.mean() for name, losses in found.items()}


def test_nsse_is_one_minus_r2(rng):
    truth, mean = rng.normal(size=(2, 50))
    assert nsse(truth, mean) == pytest.approx(1 - r2_score(truth, mean))


@pytest.mark.parametrize(
    ("variance", "expected"), [("all", 1 / 5), ("window", (1 + 1 / 9) / 2), ([1, 2], 1 / 4)]
)
def test_a_task_names_the_variance_that_divides_its_errors(variance, expected):
    series = np.array([0, 4, -1, 1, -3, 3.0])
    task = Task("x", 2, [2], 2, 2, variance=variance)
    truth = Truth.of(SeriesTask(Dataset("x", "x", series[:, None]), task, task.origins(series)))
    assert scored(truth, mean=truth.values[None] + 1)["nSSE"] == pytest.approx(expected)


def test_mase_coverage_and_valid_time_on_a_worked_example():
    truth = Truth(np.zeros((1, 4)), training=np.array([-2, 2, -2, 2.0]))
    metrics = METRICS | {"strict": type(METRICS["VPT"])(threshold=0.3)}
    scores = scored(truth, metrics, mean=np.array([[[0.5, 1, 3, 0]]]), sd=np.ones((1, 1, 4)))
    wanted = {"MASE": 4.5 / 4 / 4, "coverage": 0.75, "VPT": 2, "strict": 1}
    assert {name: scores[name] for name in wanted} == wanted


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
    smape = santafe.score(truth, point)["sMAPE"]
    assert smape == pytest.approx(np.mean([200 / 21, 0, 200, 200]))


def test_absolute_errors_score_a_mixtures_median_and_squared_ones_its_mean():
    weights, means = np.array([[[0.75, 0.25]]]), np.array([[[0.0, 100.0]]])
    mixture = Mixture(weights, means, np.ones_like(means))
    mean, sd = (part[None] for part in mixture.moments())
    arrays = as_arrays([mixture], mean, sd)
    losses = scored(Truth(np.array([[2.0]]), np.arange(5.0)), mean=mean, sd=sd, **arrays)
    assert losses["MASE"] == pytest.approx(2 - stats.norm.ppf(2 / 3), abs=1e-3)
    assert losses["RMSE"] == pytest.approx(23**2)


def test_pinball_is_scikit_learns_over_the_deciles(rng):
    truth, mean = rng.normal(size=(2, 40))
    each = [
        mean_pinball_loss(truth, stats.norm.ppf(level, mean, 2), alpha=level)
        for level in np.arange(1, 10) / 10
    ]
    assert santafe.score(truth, mean, 2)["pinball"] == pytest.approx(np.mean(each))
    assert "pinball" not in santafe.score(truth, mean)


def test_a_floor_counts_in_all_but_the_gaussians_and_the_means_scores():
    truth, ones = Truth(np.zeros((1, 1)), np.arange(5.0)), np.ones((1, 1, 1))
    plain = scored(truth, mean=-3 * ones, sd=ones)
    floored = scored(truth, mean=-3 * ones, sd=ones, floor=0 * ones)
    assert [floored[name] for name in ("MASE", "pinball", "coverage")] == [0, 0, 1]
    assert floored["CRPS"] < 0.05 and floored["logS"] < 0.01 and plain["coverage"] == 0
    assert (floored["nalL"], floored["nSSE"]) == (plain["nalL"], plain["nSSE"])


class Crps(santafe.Metric):
    def loss(self, truth, forecast, training):
        return forecast.distribution.crps(truth).mean(axis=1)


@pytest.mark.parametrize("kind", ["gaussian", "mixture", "quantiles", "samples", "floor"])
def test_a_users_metric_sees_each_seed_and_horizon_of_any_distribution(rng, kind):
    shape = 2, 3, 4  # Seeds, origins and steps.
    arrays = {"mean": rng.normal(size=shape), "sd": rng.uniform(1, 2, shape)} | {
        "gaussian": {},
        "mixture": {"mixture": rng.dirichlet([1] * 5, (3, *shape))},
        "quantiles": {
            "levels": np.array([0.2, 0.7]),
            "quantiles": np.sort(rng.random((*shape, 2))),
        },
        "samples": {"samples": rng.normal(size=(2, 3, 7, 4))},
        "floor": {"floor": np.array([[[0.0]], [[-1.0]]])},
    }[kind]
    truth, metrics = Truth(rng.normal(size=(3, 4)), np.arange(5.0)), METRICS | {"mine": Crps()}
    found, _ = losses_of(truth, SeriesForecast(arrays), metrics, [1, 4])
    np.testing.assert_allclose(found["mine"], found["CRPS"])


class Given(santafe.Metric):
    def __init__(self, function):
        self.function = function

    def loss(self, truth, forecast, training):
        return self.function(truth, forecast)


def score_by(function):
    truth = Truth(np.ones((2, 3)), np.arange(5.0))
    forecast, metrics = SeriesForecast({"mean": np.ones((1, 2, 3))}), {"mine": Given(function)}
    return losses_of(truth, forecast, metrics | METRICS, [3])


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda *_: 1 / 0, r"mine raised ZeroDivisionError.*test_metrics.py, line"),
        (lambda *_: sys.exit(3), "mine raised SystemExit"),
        (lambda truth, _: truth.mean(), r"shape \(2,\), but gave a float64 of shape \(\)"),
        (lambda truth, _: truth, r"of shape \(2, 3\)"),
        (lambda *_: ["a", "b"], "must return a number"),
    ],
)
def test_a_faulty_metric_is_explained(function, words):
    with pytest.raises(santafe.InputError, match=words):
        score_by(function)


def test_a_metric_without_a_value_is_left_out_with_its_reason():
    assert "NaN" in score_by(lambda truth, _: np.log(-truth[:, 0])).undefined["mine"]
    assert "means alone" in score_by(lambda _, made: made.sd[:, 0]).undefined["mine"]


def test_a_metric_that_overwrites_its_arguments_spoils_no_other():
    def careless(truth, forecast):
        truth += 1
        forecast.mean[:] = 9
        return truth[:, 0]

    assert not score_by(careless).found["RMSE"].any()
