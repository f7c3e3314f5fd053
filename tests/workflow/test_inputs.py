"""Tasks and commands with further channels."""

import numpy as np
import pandas as pd
import pytest
from support.projects import Finished, write
from support.running import edit, planned, run, santafe, scores

from santafe import load
from santafe.methods import AR
from santafe.storage import read_arrays
from santafe.tables import read_csv

CONFIG = """
claims: false
datasets: {river: {path: river.csv, column: flow}}
methods:
  ar1: {like: ar, params: {order: 1}, tasks: [helped]}
  echo: {class: echo.Echo}
tasks:
  alone: {dataset: river, train: 150, horizons: [1], methods: [ar, mean]}
  helped: {dataset: river, train: 150, horizons: [1], inputs: [rain], methods: [ar, mean, echo]}
"""
ECHO = """
class Echo:
    def fit(self, series, inputs=None):
        pass

    def predict(self, histories, horizon, inputs=None):
        return [[own[-1, 0]] * horizon for own in inputs]
"""


def river():
    """The flow is yesterday's rain."""
    rng = np.random.default_rng(0)
    rain = rng.exponential(size=200)
    flow = np.roll(rain, 1) + 0.05 * rng.standard_normal(200)
    days = pd.date_range("2020-01-01", periods=200)
    return pd.DataFrame({"day": days, "rain": rain, "flow": flow})


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    files = {"my.yaml": CONFIG, "echo.py": ECHO, "river.csv": river().to_csv(index=False)}
    return Finished(write(tmp_path_factory.mktemp("river"), files), tmp_path_factory.mktemp("kept"))


@pytest.fixture
def folder(finished):
    return finished.afresh()


def test_inputs_reach_the_methods_that_take_them(folder):
    errors = {
        (row["task"], row["method"]): float(row["value"])
        for row in scores(folder)
        if row["metric"] == "nSSE"
    }
    assert errors["helped", "ar"] < 0.02 and errors["helped", "echo"] < 0.02
    assert errors["alone", "ar"] > 0.8
    assert errors["helped", "mean"] == errors["alone", "mean"]
    assert len(list(folder.glob("results/fits/river/Mean-*"))) == 1


def test_the_board_marks_who_used_the_inputs(folder):
    def marks(task):
        rows = read_csv(folder / f"results/tables/tasks/{task}.csv")
        return {row["method"]: row["inputs"] for row in rows}

    assert marks("helped") == {"ar": "yes", "echo": "yes", "mean": "no"}
    assert set(marks("alone").values()) == {""}
    assert "also saw the past of: rain." in (folder / "results/report.html").read_text()


@pytest.mark.parametrize("file", ["river.csv", "-"])
def test_compare_takes_inputs_from_a_file_or_a_pipe(file, tmp_path):
    text = river()[:60].to_csv(index=False)
    arguments = file, "--horizon", 1, "--inputs", "rain", "--directory", "out"
    santafe(write(tmp_path, {"river.csv": text}), "compare", *arguments, input=text)
    (table,) = tmp_path.glob("out/results/tables/tasks/*.csv")
    best = read_csv(table)[0]
    assert (best["method"], best["inputs"]) == ("ar", "yes") and float(best["nSSE"]) < 0.05


def test_no_input_at_or_after_an_origin_reaches_its_forecast(folder):
    def forecasts():
        return read_arrays(folder / "results/forecasts/helped/ar.npz")["mean"][0, :, 0]

    before, table = forecasts(), river()
    table.loc[170:, "rain"] += 1
    table.to_csv(folder / "river.csv", index=False)
    run(folder, "results/forecasts/helped/ar.npz")
    unchanged = forecasts() == before
    assert unchanged[:21].all() and not unchanged[21:].any()  # Origins 150 to 170, and the rest.


def test_a_method_enters_only_its_own_tasks(folder):
    config = folder / "my.yaml"
    edit(config, ", methods: [ar, mean]", "")
    edit(config, ", methods: [ar, mean, echo]", "")
    everywhere = planned(folder)["forecast"]
    edit(config, ", tasks: [helped]", "")
    assert planned(folder)["forecast"] == everywhere + 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[rain]", "[rian]", "has no column 'rian'. Did you mean 'rain'?"),
        ("[rain]", "[flow]", "is what is forecast"),
        ("helped: {dataset: river", "helped: {dataset: laser", "laser has one channel only"),
        ("helped: {dataset: river", "helped: {dataset: nyse", "no further channel 'rain'"),
        ("helped: {dataset: river", "helped: {like: lazer", "tasks.helped"),
        ("tasks: [helped]", "tasks: [helpd]", "no task 'helpd'"),
    ],
)
def test_a_wrong_name_gets_a_clear_error(folder, old, new, words):
    edit(folder / "my.yaml", old, new)
    assert words in run(folder, "--dry-run", check=False).stderr


def test_forecast_takes_inputs_from_a_file_that_is_out_of_order_and_misses_some(tmp_path):
    table = river()
    table.loc[50, "rain"] = np.nan
    table.drop(index=80)[::-1].to_csv(tmp_path / "river.csv", index=False)
    done = santafe(
        tmp_path, "forecast", "river.csv", "--horizon", 1, "--method", "ar", "--inputs", "rain"
    )
    table.loc[80, ["rain", "flow"]] = np.nan
    expected = AR().fit(table.flow, inputs=table.rain).forecast(1).mean[0]
    assert float(done.stdout.split()[1].split(",")[1]) == pytest.approx(expected)
    assert expected == pytest.approx(table.rain.iloc[-1], abs=0.2)
    assert "input rain are missing on line 150" in done.stderr

    loaded = load(tmp_path / "river.csv", inputs=["rain"])
    assert loaded.channels == ("flow", "rain")
    np.testing.assert_allclose(loaded.values, table[["flow", "rain"]])


def test_forecast_refuses_inputs_for_a_method_that_would_ignore_them(folder):
    arguments = "river.csv", "--horizon", 1, "--inputs", "rain", "--method", "mean"
    assert "mean cannot use inputs" in santafe(folder, "forecast", *arguments, check=False).stderr


def test_export_writes_the_training_part_of_the_inputs(folder):
    santafe(folder, "export", "--task", "helped", "--configfile", "my.yaml")
    exported = pd.read_csv(folder / "helped-train.csv")
    np.testing.assert_allclose(exported[["value", "input1"]], river()[["flow", "rain"]][:150])
