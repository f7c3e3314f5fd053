import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import santafe
from santafe import analysis


def test_load_fit_forecast_score_gives_the_linear_baseline():
    laser = santafe.load("laser")
    forecast = santafe.method("ar25").fit(pd.Series(laser.series[:1000])).forecast(100)
    scores = santafe.score(laser.series[1000:1100], *forecast, step=laser.step)
    assert scores["nSSE"] == pytest.approx(0.908, abs=5e-4)
    assert set(scores) == {
        "nSSE",
        "ARV",
        "RMSE",
        "nalL",
        "CRPS",
        "coverage",
        "logS",
        "sMAPE",
        "pinball",
    }


def test_a_given_parameter_is_no_longer_tuned(rng):
    model = santafe.method("knn", lags=3).fit(rng.normal(size=200))
    assert model.best_.lags == 3
    assert "neighbours" in model.choice_ and "lags" not in model.choice_


def test_a_tuned_built_in_serves_where_its_class_does(laser):
    net = santafe.method("feedforward", epochs=3, hidden=[4]).fit(laser[:200])
    assert (net.epochs, net.get_params()["hidden"]) == (3, (4,))
    assert analysis.effective_rank(net) == analysis.effective_rank(net.best_)
    density = santafe.method("density-net", epochs=2, bins=5, difference=False).fit(laser[:200])
    assert density.densities([laser[:200]], 1)[1].sum() == pytest.approx(1)


def test_load_reads_a_file(tmp_path):
    (path := tmp_path / "flow.csv").write_text("a,b\n5,1\n3,2\n9,4\n")
    assert santafe.load(path, column="B").series.tolist() == [1, 2, 4]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: santafe.load("lazer"), "Did you mean 'laser'"),
        (lambda: santafe.load("apnea-x"), "Did you mean 'apnea'"),
        (lambda: santafe.method("ar", ordre=2), "Did you mean 'order'"),
        (lambda: santafe.method("knn", lag=2), "Did you mean 'lags'"),
        (lambda: santafe.method("ar").forecast(3), "Call fit"),
        (lambda: santafe.load(__file__, colum=2), "Did you mean 'column'"),
        (lambda: santafe.score([5000], [7000]), "this truth has none"),
        (lambda: santafe.score([5000], [7000], training=[1, 1]), "nor the training values"),
        (lambda: santafe.score([1, 2], [1]), "shape"),
        (lambda: santafe.score([1, 2], [1, 2], [1, -1]), "above 0"),
        (lambda: santafe.method("ar").fit(np.arange(50)).forecast(0), "horizon"),
    ],
)
def test_mistakes_get_a_clear_error(call, words):
    with pytest.raises(santafe.InputError, match=words):
        call()


def test_where_the_truth_is_flat_the_training_variance_stands_in():
    assert santafe.score([5000], [7000], training=[4000, 6000])["nSSE"] == 4


def test_a_constant_training_part_gives_no_metric_that_needs_its_scale():
    assert set(santafe.score([1, 2], [1, 1], training=[3, 3, 3])) == {
        "nSSE",
        "ARV",
        "RMSE",
        "sMAPE",
    }


WITHOUT_UNIX = """
import os, sys
import filelock, multiprocessing.connection, subprocess  # They choose imports by the platform.
sys.modules |= dict.fromkeys("fcntl grp pty pwd resource termios tty".split())
del os.fork, os.getsid
import santafe
from santafe.cli import main
santafe.method("knn").fit(santafe.load("wave.csv").series).forecast(3)
main(["forecast", "wave.csv", "--horizon", "3", "--plot", "wave.png"])
main(["score", "wave.csv", "--task", "laser-contest"])
"""


@pytest.mark.slow
def test_forecasts_and_scores_import_nothing_that_windows_lacks(tmp_path):
    np.savetxt(tmp_path / "wave.csv", np.sin(np.arange(100)))
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_UNIX],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0 and "nSSE" in done.stdout, done.stderr


def test_a_whole_distribution_is_scored_as_itself():
    truth, levels = np.array([[1.0, 9.0]]), np.arange(1, 10) / 10
    skewed = santafe.Quantiles(levels, np.tile(10 * levels**3, (1, 2, 1)))
    errors = truth[..., None] - skewed.values
    pinball = np.maximum(levels * errors, (levels - 1) * errors).mean()
    assert santafe.score(truth, skewed)["pinball"] == pytest.approx(pinball)
    gaussian = santafe.Forecast(np.array([2.0, 7.0]), np.array([1.0, 3.0]))
    assert santafe.score(truth[0], gaussian) == santafe.score(truth[0], *gaussian)
