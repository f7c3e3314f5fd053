import runpy
import shutil

import pytest
from support.running import santafe, scores

from santafe import check_method, evaluate
from santafe.config.settings import Settings
from santafe.paths import ROOT


def statuses(example, tmp_path):
    folder = shutil.copytree(
        example, tmp_path / "example", ignore=shutil.ignore_patterns("results", ".*")
    )
    santafe(folder, "run", "--configfile", "config.yaml")
    return {row["method"]: row["status"] for row in scores(folder) if row["metric"] == "nSSE"}


def test_an_own_series_method_and_forecast_reach_the_leaderboard(tmp_path):
    expected = dict.fromkeys(["ar", "persistence", "seasonal-mean", "last-year"], "ok")
    assert statuses(ROOT / "examples", tmp_path) == expected


def test_the_own_method_keeps_the_contract():
    check_method(runpy.run_path(str(ROOT / "examples/seasonal_mean.py"))["SeasonalMean"], period=7)


def test_a_statsforecast_model_in_its_own_environment_reaches_the_leaderboard(tmp_path):
    if not (environment := ROOT / ".venv-statsforecast").is_dir():
        pytest.skip("make test-statsforecast runs this")
    (tmp_path / environment.name).symlink_to(environment)
    assert statuses(ROOT / "examples/statsforecast", tmp_path / "examples")["auto-theta"] == "ok"


def test_the_recurrent_net_beats_the_linear_model_on_the_laser():
    pytest.importorskip("torch")
    gru = Settings(ROOT / "examples/pytorch/config.yaml").method("gru").recipe.build()
    board = evaluate({"gru": gru.set_params(updates=150), "ar": "ar"}, "laser-one-step", seeds=1)
    assert list(board.method) == ["gru", "ar"]
