"""A user's task with `free_run`, from the config to the report."""

import numpy as np
import pytest
from support.projects import write
from support.running import edit, planned, run

from santafe import InputError
from santafe.config.settings import Settings
from santafe.data.families import FAMILIES
from santafe.storage import read_arrays
from santafe.tables import read_csv

CLASSES = """
import numpy as np

class Henon:
    def __init__(self, a=1.4, b=0.3):
        self.a, self.b = a, b

    def fit(self, series):
        pass

    def predict(self, histories, horizon):
        path = list(np.array([history[-2:] for history in histories]).T)
        for _ in range(horizon):
            path.append(1 - self.a * path[-1] ** 2 + self.b * path[-2])
        return np.array(path[2:]).T

class Copy:
    strategy = "direct"

    def fit(self, series):
        self.series = series

    def predict(self, histories, horizon):
        starts = [len(history) % (len(self.series) - 100) for history in histories]
        return np.array([self.series[start : start + horizon] for start in starts])

class Tired(Henon):
    calls = 0

    def predict(self, histories, horizon):
        self.calls += 1
        assert self.calls < 20, "too many"
        return super().predict(histories, horizon)
"""
CONFIG = """
claims: false
datasets: {map: {path: map.csv}}
methods:
  truth: {class: henon.Henon}
  near: {class: henon.Henon, params: {a: 1.3}}
  wild: {class: henon.Henon, params: {a: 1.7}}
  tired: {class: henon.Tired}
  copy: {class: henon.Copy}
tasks:
  map:
    dataset: map
    train: 3000
    horizons: [5]
    stride: 25
    free_run: 500
    methods: [ar, truth, near, wild, tired, copy]
  short: {dataset: map, train: 3000, end: 3400, horizons: [5], free_run: 500, methods: [truth]}
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = write(tmp_path_factory.mktemp("runs"), {"my.yaml": CONFIG, "henon.py": CLASSES})
    (series,) = FAMILIES["Hénon map"].simulate(1.4, np.random.default_rng(0), 1, 6000)
    np.savetxt(folder / "map.csv", series)
    return folder, run(folder).stderr


def board(folder, task):
    return {row["method"]: row for row in read_csv(folder / f"results/tables/long-run/{task}.csv")}


def test_the_board_tells_who_is_like_real_data_and_what_became_of_the_others(project):
    folder, terminal = project
    rows = board(folder, "map")
    assert list(rows)[:3] == ["real data", "surrogate", "truth"]
    assert list(rows)[-2:] == ["copy", "tired"]
    columns = ["method", "fate", "attractor distance", "spectrum distance", "like real data"]
    assert list(rows["ar"])[:5] == columns
    assert {method: (row["fate"], row["like real data"]) for method, row in rows.items()} == {
        "real data": ("irregular", "yes"),
        "surrogate": ("irregular", "no"),
        "truth": ("irregular", "yes"),
        "near": ("cycle", "no"),  # At this parameter the map has a period of seven.
        "ar": ("fixed point", "no"),
        "wild": ("diverges", "no"),
        "copy": ("replay", "yes"),
        "tired": ("", ""),
    }
    assert float(rows["surrogate"]["spectrum distance"]) < float(rows["near"]["spectrum distance"])
    assert rows["copy"]["feeds on"] == "its means, block by block, 5 steps at a time"
    assert (rows["wild"]["diverges"], rows["truth"]["lasts"]) == ("1", "500")
    assert "1 of 5 methods behaves like the system: truth." in terminal
    assert "the free run of tired on map failed: AssertionError: too many" in terminal


def test_the_runs_are_stored_unguarded(project):
    folder, _ = project
    series, stored = np.loadtxt(folder / "map.csv"), folder / "results/free-runs/map"
    truth, wild = (read_arrays(stored / f"{method}.npz") for method in ("truth", "wild"))
    assert truth["runs"].shape == (1, 4, 500) and np.nanmax(np.abs(wild["runs"])) > 1e6
    for origin, values in zip(truth["origins"], truth["runs"][0], strict=True):
        np.testing.assert_allclose(values[:10], series[origin : origin + 10], atol=1e-9)


def test_too_few_values_give_no_test_and_say_so(project):
    folder, _ = project
    rows = board(folder, "short")
    assert len(rows) == 3 and {row["like real data"] for row in rows.values()} == {""}
    page = (folder / "results/report.html").read_text()
    assert "No test of whether a run is like real data" in page and "there are 400" in page
    assert page.count('class="portrait"') == 7 + 3


def test_another_length_reruns_no_fit_and_no_forecast(project):
    folder, _ = project
    edit(folder / "my.yaml", "    free_run: 500", "    free_run: 400")
    jobs = planned(folder)
    assert jobs["simulate"] == 6 and not jobs.keys() & {"fit", "forecast", "score"}


@pytest.mark.parametrize(
    "keys, words",
    [
        ("like: gilpin-15, free_run: 100", "is a collection"),
        ("like: nyse-inputs, free_run: 100", "no inputs to go on"),
        ("like: sunspots-1921, free_run: 100", "needs 50 held-out values"),
        ("like: laser-rolling, free_run: 3", "greater than or equal to 50"),
    ],
)
def test_a_task_that_cannot_run_free_says_why(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        settings = Settings(write(tmp_path, {"my.yaml": f"tasks: {{t: {{{keys}}}}}"}) / "my.yaml")
        settings.free_run("t", settings.task("t"))


def test_every_built_in_long_run_gets_the_test_and_other_data_inherit_none(tmp_path):
    from santafe.modelling.real_data import RUN_LENGTHS_FOR_A_TEST

    config = "tasks: {t: {like: laser-rolling, end: 1200}, u: {like: laser-rolling, stride: 7}}"
    settings = Settings(write(tmp_path, {"my.yaml": config}) / "my.yaml")
    tasks = {name: settings.task(name) for name in settings.task_names}
    steps = {name: n for name, task in tasks.items() if (n := settings.free_run(name, task))}
    assert len(steps) == 5 and "u" in steps
    for name, length in steps.items():
        values = len(settings.data.outline(tasks[name].dataset).about.series)
        assert values - tasks[name].train >= RUN_LENGTHS_FOR_A_TEST * length
