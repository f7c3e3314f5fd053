"""One real run with good, failing and skipped parts, then what reruns after each kind of edit."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
from support.running import edit, planned, run, santafe, scores

from santafe.paths import ROOT
from santafe.tables import read_csv

CONFIG = """
mirrors: [mirror]
time_limit: 600
claims: claims.yaml
datasets:
  mine: {path: my data.csv}
methods:
  own: {class: idea.Drift}
  raises: {class: broken.Raises}
  crashes: {class: broken.Crashes}
  nan: {class: broken.NotANumber}
  replay: {forecast: replay.csv, task: laser-contest}
tasks:
  laser-contest: {like: laser-contest, horizons: [100], methods: [ar25]}
  mine: {dataset: mine, train: 80, horizons: [3], methods: [own, raises, crashes, nan]}
  nyse-rolling: {like: nyse-rolling, methods: [mean]}
"""
IDEA = """
import numpy as np

class Drift:
    def fit(self, series):
        self.step = lambda k: k * np.nanmean(np.diff(series))

    def predict(self, histories, horizon):
        return [history[-1] + self.step(np.arange(1, horizon + 1)) for history in histories]
"""
BROKEN = """
import os, pathlib, signal
import numpy as np

class Raises:
    def fit(self, series):
        if not pathlib.Path("mended").exists():
            raise RuntimeError("<b>no licence</b>")

    def predict(self, histories, horizon):
        return np.zeros((len(histories), horizon))

class Crashes(Raises):
    def fit(self, series):
        os.kill(os.getpid(), signal.SIGSEGV)

class NotANumber:
    def fit(self, series):
        pass

    def predict(self, histories, horizon):
        return np.full((len(histories), horizon), np.nan)
"""
CLAIMS = """
replay:
  {source: Us, claim: =A1, measured: laser-contest/replay/nSSE/100, reported: exact, why: Rounding.,
   published: 0.0268, absolute: 5e-5}
"""


@pytest.fixture(scope="module")
def finished(tmp_path_factory, laser):
    folder = tmp_path_factory.mktemp("it's a $folder")
    for name, text in {
        "my.yaml": CONFIG,
        "idea.py": IDEA,
        "broken.py": BROKEN,
        "claims.yaml": CLAIMS,
    }.items():
        (folder / name).write_text(text)
    np.savetxt(
        folder / "my data.csv", np.sqrt(np.arange(99)), header="<script>$x^$</script>", comments=""
    )
    np.savetxt(folder / "replay.csv", laser[545:645])
    return folder, run(folder, "--cores", 8).stderr


def test_scores_have_the_stated_columns_and_the_known_values(finished):
    rows = scores(finished[0])
    assert ",".join(rows[0]).startswith("task,dataset,method,seed,metric,horizon,value,status")
    nsse = {row["method"]: row for row in rows if row["metric"] == "nSSE"}
    assert float(nsse["ar25"]["value"]) == pytest.approx(0.908, abs=5e-4)
    assert float(nsse["replay"]["value"]) == pytest.approx(0.0268, abs=5e-5)
    assert nsse["replay"]["forecast"] == "external"
    assert [
        row["status"] for row in rows if row["method"] == "own" and row["metric"] == "nalL"
    ] == ["ok"]
    claim = read_csv(finished[0] / "results/tables/claims.csv")[0]
    assert (claim["verdict"], claim["claim"]) == ("reproduced", "'=A1")


@pytest.mark.parametrize(
    ("method", "words"), [("raises", "no licence"), ("crashes", "Segmentation"), ("nan", "NaN")]
)
def test_a_failure_is_a_row_with_its_reason_and_log(finished, method, words):
    folder, terminal = finished
    row = next(row for row in scores(folder) if row["method"] == method)
    assert row["status"] == "failed" and words in row["reason"]
    assert words in (folder / row["log"]).read_text()
    assert f"{method} on mine failed" in terminal


def test_the_terminal_and_the_report_say_what_was_skipped_and_text_stays_text(finished):
    folder, terminal = finished
    report = (folder / "results/report.html").read_text()
    assert all("NYSE.csv" in text and "SANTAFE_MIRROR" in text for text in (terminal, report))
    assert {row["status"] for row in scores(folder) if row["dataset"] == "nyse"} == {"skipped"}
    assert "<b>no licence" not in report and "<script>$x" not in report


def test_score_shows_where_a_forecast_ranks(finished, laser):
    np.savetxt(finished[0] / "close.csv", laser[1000:1100] + 20)
    done = santafe(
        finished[0], "score", "close.csv", "--task", "laser-contest", "--configfile", "my.yaml"
    )
    assert "ranks 2 of 3, behind replay (0.0268), ahead of ar25 (0.908)" in done.stdout


def test_a_second_run_does_nothing(finished):
    assert "Nothing to be done" in run(finished[0]).stderr


AFTER_SCORING = {"score": 1, "summarise": 1, "figures": 2, "report": 1}


@pytest.mark.parametrize(
    ("file", "old", "new", "jobs"),
    [
        ("my.yaml", "horizons: [3]", "horizons: [2, 3]", AFTER_SCORING),
        ("my.yaml", "[ar25]", "[ar25, ar]", AFTER_SCORING | {"fit": 1, "forecast": 1}),
        ("idea.py", "k * np", "2 * k * np", AFTER_SCORING | {"fit": 1, "forecast": 1}),
    ],
)
def test_an_edit_reruns_only_what_it_affects(finished, file, old, new, jobs):
    edit(finished[0] / file, old, new)
    try:
        assert planned(finished[0]) == jobs
    finally:
        edit(finished[0] / file, new, old)


def test_failures_can_be_retried(finished):
    folder = finished[0]
    (folder / "mended").touch()
    run(folder, "--retry-failed")
    statuses = {row["method"]: row["status"] for row in scores(folder)}
    assert (statuses["raises"], statuses["crashes"]) == ("ok", "failed")


def test_a_file_that_appears_is_fetched_and_a_wrong_one_is_named(finished):
    folder = finished[0]
    (folder / "mirror").mkdir()
    (folder / "mirror" / "NYSE.csv").write_text("not the data")
    assert "mirror/NYSE.csv has the wrong checksum" in run(folder, check=False).stderr
    shutil.rmtree(folder / "mirror")


def test_the_workflow_is_lint_free(tmp_path):
    command = [sys.executable, "-m", "snakemake", "--lint", "--snakefile", ROOT / "Snakefile"]
    done = subprocess.run(
        [*command, "--configfile", ROOT / "config/quick.yaml"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
