"""Methods with an interpreter, threads or a time limit of their own, and pretrained ones."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest
from support.pretrained import TINY, TINY_COMMIT, tiny
from support.projects import small_project, write
from support.running import edit, planned, run, santafe

from santafe.storage import read_json
from santafe.tables import read_csv

GUEST = """
import os
import time

import only_there

class Guest:
    def __init__(self, pause=0):
        self.pause = pause

    def fit(self, series):
        time.sleep(self.pause)

    def predict(self, histories, horizon):
        return [[history[-1]] * horizon for history in histories]

    def describe(self):
        return f"{only_there.WORD} on {os.environ['OMP_NUM_THREADS']} threads"
"""
HEAVY = """
import numpy as np

class Heavy:
    def fit(self, series):
        self.weights = np.ones(3_000_000)

    def predict(self, histories, horizon):
        return np.zeros((len(histories), horizon)), np.ones((len(histories), horizon))
"""
TASKS = """
claims: false
datasets: {mine: {path: mine.csv}, many: {path: many.csv, id: all}}
tasks:
  mine: {dataset: mine, train: 60, horizons: [2], methods: [%s]}
  many: {dataset: many, train: -2, horizons: [2], methods: [%s]}
"""


def project(folder, methods, on_one, on_many):
    small_project(folder, f"methods:\n{methods}" + TASKS % (on_one, on_many))
    values = np.random.default_rng(1).normal(size=(3, 30)).cumsum(axis=1)
    rows = [f"{name},{value}\n" for name, row in zip("abc", values, strict=True) for value in row]
    return write(folder, {"many.csv": "".join(["id,value\n", *rows])})


def board(folder, task):
    return {row["method"]: row for row in read_csv(folder / f"results/tables/tasks/{task}.csv")}


def environment(folder, with_our_libraries=True):
    """A virtual environment with one library that ours lacks. It has no santafe."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    (site,) = folder.glob("lib/*/site-packages")
    files = {
        "only_there.py": "WORD = 'hello'",
        "only_there-1.0.dist-info/METADATA": "Name: only-there\nVersion: 1.0\n",
        "only_there-1.0.dist-info/RECORD": "only_there.py,,\nonly_there-1.0.dist-info/METADATA,,\n",
    }
    if with_our_libraries:
        files["ours.pth"] = sysconfig.get_path("purelib")
    return write(site, files)


def test_a_method_runs_in_its_own_interpreter_with_its_own_threads_and_limit(tmp_path):
    site = environment(tmp_path / "other env")
    methods = """
  guest: {class: guest.Guest, python: other env/bin/python, threads: 2}
  slow: {class: guest.Guest, python: other env/bin/python, params: {pause: 60}, time_limit: 3}
"""
    folder = write(
        project(tmp_path, methods, "persistence, guest, slow", "guest"), {"guest.py": GUEST}
    )
    edit(folder / "my.yaml", "train: 60,", "train: 60, outlook: true,")
    edit(folder / "my.yaml", "persistence, guest", "mean, guest")
    run(folder, "--cores", 2)
    rows = board(folder, "mine")
    assert rows["guest"]["note"] == "hello on 2 threads"
    assert rows["slow"]["note"] == "It passed the time limit of 3 s."
    assert board(folder, "many")["guest"]["status"] == "ok"
    outlook = read_json(folder / "results/tables/outlook/mine.json")
    assert outlook["method"] == "guest" and len(outlook["rows"]) == 2
    origin = read_json(folder / "results/manifest.json")["methods"]["guest"]
    assert origin["libraries"]["only-there"] == "1.0" and origin["code"]

    command = "forecast mine.csv --horizon 1 --method guest --configfile my.yaml"
    assert "hello on 2 threads" in santafe(folder, *command.split()).stderr

    assert planned(folder) == {}
    edit(site / "only_there-1.0.dist-info/METADATA", "1.0", "1.1")
    assert planned(folder)["fit"] == 2


@pytest.mark.parametrize(
    "python, words",
    [
        ("nowhere/python", "there is no interpreter"),
        ("bare/bin/python", "Install santafe-bench in that environment too"),
        (sys.executable, "No module named 'only_there'"),
        ("mine.csv", "cannot be started"),
    ],
)
def test_an_interpreter_that_will_not_do_is_named_before_the_run(tmp_path, python, words):
    environment(tmp_path / "bare", with_our_libraries=False)
    methods = f"  guest: {{class: guest.Guest, python: {python}}}"
    folder = write(project(tmp_path, methods, "guest", "ar"), {"guest.py": GUEST})
    message = run(folder, check=False).stderr
    assert "my.yaml, line 2: methods.guest" in message and words in message


def test_a_cluster_is_asked_for_a_methods_threads_and_time(tmp_path):
    pytest.importorskip("snakemake_executor_plugin_slurm")
    folder = project(tmp_path, "  wide: {like: ar, threads: 6, time_limit: 36000}", "wide", "wide")
    plan = run(folder, "--profile", "slurm", "--dry-run").stdout
    for rule in ("fit", "forecast", "batch"):
        job = re.search(rf"rule {rule}:.*?resources: [^\n]*", plan, re.DOTALL)[0]
        assert "threads: 6" in job and "runtime=605" in job


def test_a_class_is_named_by_its_path_on_the_command_line(tmp_path):
    folder = write(small_project(tmp_path), {"heavy.py": HEAVY})
    for path in ("heavy.Heavy", "sktime.forecasting.naive.NaiveForecaster"):
        table = santafe(folder, "forecast", "mine.csv", "--horizon", 2, "--method", path).stdout
        last = 0 if path == "heavy.Heavy" else np.loadtxt(folder / "mine.csv")[-1]
        assert float(table.splitlines()[-1].split(",")[1]) == pytest.approx(last)


def test_a_very_large_fit_gets_a_warning_and_figures_show_the_users_methods(tmp_path):
    methods = "  heavy: {class: heavy.Heavy, note: <b>big</b>, trained_on: [mine]}\n"
    methods += "  last: {class: heavy.Last}"
    last = "\nclass Last(Heavy):\n    def fit(self, series): pass\n"
    rivals = "ar, ar25, persistence, theta, heavy, last"
    folder = project(tmp_path, methods, rivals, "ar, last")
    write(folder, {"heavy.py": HEAVY.replace("3_000_000", "15_000_000") + last})
    assert "very large fit is stored for heavy on mine (120 MB)" in run(folder).stderr
    row = board(folder, "mine")["heavy"]
    assert row["pretrained"] == row["may have seen"] == "yes"
    assert row["note"].endswith("120 MB; <b>big</b>")
    assert "<b>big</b>" not in (folder / "results/report.html").read_text()
    page = (folder / "results/report.html").read_text()
    assert "No pretrained model leads." in page and "(not stated)" not in page
    for task in ("mine", "many"):
        assert list(board(folder, task))[-1] == "last"
        for figure in read_json(folder / f"results/scores/{task}.json")["figures"]:
            text = json.dumps(figure)
            assert '"last"' in text and "not stated" not in text


def test_a_pretrained_model_enters_by_name_or_from_a_folder(tmp_path):
    shutil.copytree(tiny().fit(range(5)).folder_, tmp_path / "weights")
    methods = f"""
  named: {{class: santafe.methods.Chronos, params: {{model: {TINY}, revision: {TINY_COMMIT}}}}}
  local: {{like: chronos-2, params: {{model: weights}}}}
"""
    folder = project(tmp_path, methods, "ar, named, local", "ar, named")
    assert "Nothing was skipped. Nothing failed." in run(folder).stderr
    rows = board(folder, "mine")
    assert rows["named"]["CRPS"] == rows["local"]["CRPS"] != rows["ar"]["CRPS"]
    assert [rows[method]["pretrained"] for method in ("ar", "named")] == ["no", "yes"]
    assert board(folder, "many")["named"]["note"] == "pretrained"
    assert max(file.stat().st_size for file in folder.glob("results/fits/*/*")) < 100_000
    manifest = read_json(folder / "results/manifest.json")
    assert manifest["methods"]["named"]["revision"] == f"{TINY}@{TINY_COMMIT}"
    assert {"torch", "chronos-forecasting"} <= manifest["versions"].keys()
    assert planned(folder) == {}
    write(folder, {"weights/config.json": (folder / "weights/config.json").read_text() + "\n"})
    assert planned(folder)["fit"] == 1


def test_without_its_weights_a_model_is_skipped_and_tried_again(tmp_path):
    pytest.importorskip("chronos")
    folder = project(tmp_path, "", "ar, mean, chronos-2", "ar, chronos-2")
    offline = os.environ | {"HF_HUB_OFFLINE": "1", "HF_HOME": str(tmp_path / "empty")}
    offline.pop("HF_HUB_CACHE", None)
    output = run(folder, env=offline).stderr
    assert "Skipped for lack of weights: chronos-2. Nothing failed." in output
    for task in ("mine", "many"):
        row = board(folder, task)["chronos-2"]
        assert row["status"] == "skipped" and "The weights of amazon/chronos-2" in row["note"]
    overall = read_csv(folder / "results/tables/overall.csv")
    assert {row["method"]: row["mean rank"] for row in overall}["chronos-2"] == ""
    again = planned(folder, env=offline)
    assert again["fit"] == again["batch"] == 1


def test_no_default_job_imports_torch_or_another_rivals_library():
    """Or installing one would rerun every fit."""
    from santafe.workflow.code import code_of
    from santafe.workflow.runner.command import STEPS

    files = {file for step in STEPS for file in code_of(f"santafe.workflow.steps.{step}").files}
    heavy = {"chronos", "timesfm", "darts", "sktime", "statsforecast", "nhits"}
    assert files and not heavy & {Path(file).stem for file in files}
    assert "torch" not in code_of("santafe.workflow.steps.batch").libraries
