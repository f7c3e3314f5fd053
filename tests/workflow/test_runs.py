"""One real run with good, failing and skipped parts, then what reruns after each kind of edit."""

import numpy as np
import pytest
from support.projects import Finished, write
from support.running import edit, planned, run, santafe, scores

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
    files = {"my.yaml": CONFIG, "idea.py": IDEA, "broken.py": BROKEN, "claims.yaml": CLAIMS}
    folder = write(tmp_path_factory.mktemp("it's a $folder"), files)
    np.savetxt(
        folder / "my data.csv", np.sqrt(np.arange(99)), header="<script>$x^$</script>", comments=""
    )
    np.savetxt(folder / "replay.csv", laser[545:645])
    return Finished(folder, tmp_path_factory.mktemp("backup"))


@pytest.fixture
def folder(finished):
    return finished.afresh()


def test_scores_have_the_stated_columns_and_the_known_values(folder):
    rows = scores(folder)
    assert ",".join(rows[0]).startswith("task,dataset,method,seed,metric,horizon,value,status")
    nsse = {row["method"]: row for row in rows if row["metric"] == "nSSE"}
    assert float(nsse["ar25"]["value"]) == pytest.approx(0.908, abs=5e-4)
    assert float(nsse["replay"]["value"]) == pytest.approx(0.0268, abs=5e-5)
    assert nsse["replay"]["forecast"] == "external"
    assert [
        row["status"] for row in rows if row["method"] == "own" and row["metric"] == "nalL"
    ] == ["ok"]
    claim = read_csv(folder / "results/tables/claims.csv")[0]
    assert (claim["verdict"], claim["claim"]) == ("reproduced", "'=A1")


@pytest.mark.parametrize(
    ("method", "words"), [("raises", "no licence"), ("crashes", "Segmentation"), ("nan", "NaN")]
)
def test_a_failure_is_a_row_with_its_reason_and_log(finished, folder, method, words):
    terminal = finished.terminal
    row = next(row for row in scores(folder) if row["method"] == method)
    assert row["status"] == "failed" and words in row["reason"]
    assert words in (folder / row["log"]).read_text()
    assert f"{method} on mine failed" in terminal


def test_the_terminal_and_the_report_say_what_was_skipped_and_text_stays_text(finished, folder):
    terminal = finished.terminal
    report = (folder / "results/report.html").read_text()
    assert all("NYSE.csv" in text and "SANTAFE_MIRROR" in text for text in (terminal, report))
    assert {row["status"] for row in scores(folder) if row["dataset"] == "nyse"} == {"skipped"}
    assert "<b>no licence" not in report and "<script>$x" not in report


def test_score_shows_where_a_forecast_ranks(folder, laser):
    np.savetxt(folder / "close.csv", laser[1000:1100] + 20)
    done = santafe(
        folder, "score", "close.csv", "--task", "laser-contest", "--configfile", "my.yaml"
    )
    assert "ranks 2 of 3, behind replay (0.0268), ahead of ar25 (0.908)" in done.stdout


def test_a_second_run_does_nothing(folder):
    assert "Nothing to be done" in run(folder).stderr


AFTER_SCORING = dict.fromkeys(
    ["score", "tabulate", "summarise", "draw_task", "draw_overall", "report"], 1
)


@pytest.mark.parametrize(
    ("file", "old", "new", "jobs"),
    [
        ("my.yaml", "horizons: [3]", "horizons: [2, 3]", AFTER_SCORING),
        ("my.yaml", "[ar25]", "[ar25, ar]", AFTER_SCORING | {"fit": 1, "forecast": 1}),
        ("idea.py", "k * np", "2 * k * np", AFTER_SCORING | {"fit": 1, "forecast": 1}),
        ("replay.csv", "e+01", "e+00", AFTER_SCORING | {"external": 1}),
        ("idea.py", "class Drift:", '# Why not?\nclass Drift:\n    """A straight line."""\n', {}),
        ("my.yaml", "tasks:", "# What runs.\ntasks:", {}),
    ],
)
def test_an_edit_reruns_only_what_it_affects(folder, file, old, new, jobs):
    edit(folder / file, old, new)
    assert planned(folder) == jobs


def test_failures_are_retried_in_the_folder_that_the_run_names(folder):
    (folder / "results").rename(folder / "other")
    (folder / "mended").touch()
    run(folder, "--retry-failed", "--config", "results=other")
    statuses = {row["method"]: row["status"] for row in scores(folder, "other")}
    assert (statuses["raises"], statuses["crashes"]) == ("ok", "failed")
    assert not (folder / "results").exists()


def test_a_dry_run_changes_nothing_even_with_work_to_redo(folder):
    def state():
        paths = [folder / "results", *(folder / "results").rglob("*")]
        return {path: (path.stat().st_size, path.stat().st_mtime_ns) for path in paths}

    write(folder, {"mirror/NYSE.csv": "It has appeared."})
    before = state()
    jobs = planned(folder, "--retry-failed")
    assert (jobs["fetch"], jobs["fit"]) == (1, 4)
    assert state() == before


def test_a_file_that_appears_is_fetched_and_a_wrong_one_is_named(folder):
    write(folder, {"mirror/NYSE.csv": "not the data"})
    assert "mirror/NYSE.csv has the wrong checksum" in run(folder, check=False).stderr
