"""Noise on a data set, a task on some of its series, and the same leaderboard in a notebook."""

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import Ridge
from support.projects import write
from support.running import edit, planned, run

import santafe
from santafe import InputError
from santafe.config.settings import Settings
from santafe.data.collection import Collection
from santafe.methods import AR
from santafe.storage import read_arrays
from santafe.tables import read_csv

CONFIG = """
claims: false
seeds: 2
datasets:
  noisy-spots: {like: sunspots, noise: 0.2}
  waves: {path: waves.csv, id: all, noise: 0.5}
tasks:
  sunspots-rolling: {like: sunspots-rolling, methods: [ar, knn, esn]}
  noisy: {like: sunspots-1921, dataset: noisy-spots, methods: [persistence]}
  two: {dataset: waves, train: -3, horizons: [3], ids: [3, 1], methods: [ar, persistence]}
"""
WAVES = {f"{n}": n * np.sin(np.arange(400) / (1 + n)) for n in range(1, 5)}


def with_waves(folder, config=CONFIG):
    rows = [f"{label},{value}\n" for label, wave in WAVES.items() for value in wave]
    return write(folder, {"my.yaml": config, "waves.csv": "".join(["id,value\n", *rows])})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = with_waves(tmp_path_factory.mktemp("noise"))
    run(folder)
    return folder


def test_methods_see_the_noise_and_are_scored_against_the_clean_values(folder):
    clean = santafe.load("sunspots").series
    seen = Collection.open(folder / "results/data/noisy-spots.npz").about.series
    assert np.std(seen - clean) / clean.std() == pytest.approx(0.2, rel=0.1)
    errors = read_arrays(folder / "results/errors/noisy.npz")["errors/persistence"]
    np.testing.assert_allclose(errors.ravel(), clean[221:256] - seen[220:255])
    assert "Gaussian noise of 20%" in (folder / "results/report.html").read_text()


def test_each_series_has_its_own_noise_and_ids_pick_some(folder):
    members = Collection.open(folder / "results/data/waves.npz").members
    noises = [(members[label].series - wave) / wave.std() for label, wave in WAVES.items()]
    np.testing.assert_allclose(np.cov(noises), 0.25 * np.eye(4), atol=0.05)
    rows = read_csv(folder / "results/tables/series/two.csv")
    ours = {row["series"]: float(row["RMSE"]) for row in rows if row["method"] == "persistence"}
    misses = {label: WAVES[label][-3:] - members[label].series[-4] for label in "13"}
    assert ours == pytest.approx({label: np.sqrt(np.mean(e**2)) for label, e in misses.items()})


def test_evaluate_gives_the_workflows_table(folder):
    theirs = pd.read_csv(folder / "results/tables/tasks/sunspots-rolling.csv")
    ours = santafe.evaluate(["ar", "knn", "esn"], "sunspots-rolling", seeds=2)
    assert list(ours.columns) == list(theirs.columns) and list(ours.method) == list(theirs.method)
    for column in ("nSSE", "95% from", "best seed", "CRPS", "MASE"):
        np.testing.assert_allclose(ours[column].astype(float), theirs[column], rtol=1e-9)

    data = Settings(folder / "my.yaml").dataset_names
    waves = Settings(folder / "my.yaml").data.collection(data[-1]).members
    ours = santafe.evaluate([AR(order="aic"), "persistence"], waves, horizons=[3], ids=["1", "3"])
    theirs = pd.read_csv(folder / "results/tables/tasks/two.csv")
    np.testing.assert_allclose(ours["median MASE"], theirs["median MASE"], rtol=1e-9)


def test_other_noise_reruns_its_own_tasks_alone(folder):
    edit(folder / "my.yaml", "noise: 0.2", "noise: 0.3")
    assert planned(folder)["forecast"] == 1


def test_evaluate_takes_classes_and_a_series_and_writes_nothing(tmp_path, monkeypatch):
    class Broken:
        def fit(self, series):
            raise KeyError("no")

        def predict(self, histories, horizon):
            pass

    monkeypatch.chdir(tmp_path)
    wave = WAVES["2"] + np.random.default_rng(0).normal(0, 0.1, 400)
    series = pd.Series(wave, pd.date_range("2020", periods=400))
    with pytest.warns(UserWarning, match="Broken failed: KeyError"):
        board = santafe.evaluate([Broken, AR(order=1), AR(order=9)], series, horizons=np.array([2]))
    assert list(board.method) == ["AR 2", "AR", "Broken"] and board.status[2] == "failed"
    model = AR(order=9).fit(wave[:300], 2)
    means = model.predict([wave[:origin] for origin in range(300, 400, 2)], 2).mean
    assert board.RMSE[0] == pytest.approx(np.sqrt(np.mean((means.ravel() - wave[300:]) ** 2)))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "methods, task, keys, words",
    [
        (["ar"], "laser-roling", {}, "Did you mean 'laser-rolling'"),
        (["knm"], "laser-rolling", {}, "Did you mean 'knn'"),
        ([], "laser-rolling", {}, "at least one method"),
        ([Ridge()], "laser-rolling", {}, "through santafe.methods.Regressor"),
        (["ar"], "laser-rolling", {"dataset": "sunspots"}, "no option 'dataset'"),
        ([3], "laser-rolling", {}, "3 is no method"),
        (["ar"], WAVES["1"], {}, "how far to forecast"),
        (["ar"], WAVES["1"], {"horizon": 3}, "Did you mean 'horizons'"),
        (["ar"], WAVES["1"], {"horizons": [0]}, "horizons: Input should be greater"),
        (["ar"], WAVES["1"], {"horizons": [3], "ids": ["a"]}, "is for a collection"),
    ],
)
def test_evaluate_says_what_is_wrong(methods, task, keys, words):
    with pytest.raises(InputError, match=words):
        santafe.evaluate(methods, task, **keys)


@pytest.mark.parametrize(
    "config, words",
    [
        ("tasks: {t: {like: gilpin-15, ids: [Lorentz]}}", "Did you mean 'Lorenz'"),
        ("tasks: {t: {like: gilpin-15, dataset: gilpin-15-noisy}}", "come with forecasts"),
        ("datasets: {d: {noise: 1}}", "give either a file's `path`"),
        ("datasets: {d: {like: laser, column: 2}}", "`column` applies to a file only"),
        ("datasets: {d: {like: lazer}}\ntasks: {t: {like: laser-contest, dataset: d}}", "'laser'"),
    ],
)
def test_a_config_is_checked_before_any_file_is_fetched(tmp_path, config, words):
    with pytest.raises(InputError, match=words):
        Settings(write(tmp_path, {"my.yaml": config}) / "my.yaml").task("t")
