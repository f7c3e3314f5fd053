"""The workflow as somebody who knows Snakemake would use it."""

import json
import os
import re
import shlex
import subprocess

import numpy as np
import pytest
from support.projects import SMALL, Finished, small_project, write
from support.running import job_counts, planned, run, scores, snakemake

from santafe.paths import ROOT

OURS = "--snakefile", ROOT / "Snakefile", "--configfile", "my.yaml"
OUTER = """
task = {{"dataset": "mine", "train": 40, "horizons": [1], "methods": ["ar"]}}
data = {{"mine": {{"path": "mine.csv"}}}}
own = {{"results": "inner", "datasets": data, "tasks": {{"short": task}}}}

module santafe:
    snakefile: {snakefile!r}
    config: own

use rule * from santafe as santafe_*

rule count:
    input: "inner/tables/scores.csv"
    output: "count.txt"
    shell: "wc -l < {{input}} > {{output}}"
"""


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = small_project(tmp_path_factory.mktemp("project"))
    return Finished(folder, tmp_path_factory.mktemp("backup"))


@pytest.fixture
def folder(finished):
    return finished.afresh()


def test_the_scores_as_a_target_run_no_study_and_draw_nothing(tmp_path):
    small_project(tmp_path, SMALL + "studies: [wan-size]")
    done = snakemake(tmp_path, "results/tables/scores.csv", "--cores", 2, *OURS)
    assert set(job_counts(done.stderr)) == {"prepare_own", "fit", "forecast", "score", "tabulate"}
    assert scores(tmp_path) and "Report:" not in done.stderr


def test_several_targets_of_one_rule_are_built(tmp_path):
    small_project(tmp_path, SMALL.replace("[ar]", "[ar, mean, persistence]"))
    targets = [f"results/forecasts/mine/{method}.npz" for method in ("ar", "mean")]
    assert job_counts(run(tmp_path, *targets).stderr) == {"prepare_own": 1, "fit": 2, "forecast": 2}


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("results/forecasts/mine/arr.npz", "Did you mean 'mine/ar'?"),
        ("results/fits/mine/ar.npz", "The config has no fit mine/ar"),
        ("results/tables/tasks/other.csv", "No rule to produce"),
    ],
)
def test_a_target_that_cannot_exist_gets_a_plain_message(folder, target, words):
    message = run(folder, target, check=False).stderr
    assert words in message and "KeyError" not in message


def test_snakemakes_own_report_holds_the_figures(folder):
    run(folder, "--report", "workflow.html")
    assert "forecasts.png" in (folder / "workflow.html").read_text()


def test_a_nested_config_changes_one_key_and_keeps_the_others(folder):
    changes = "tasks={mine: {horizons: [1, 2]}}", "methods={ar: {params: {order: 3}}}"
    snakemake(folder, "--cores", 2, *OURS, "--config", *changes)
    config = json.loads((folder / "results/manifest.json").read_text())["config"]
    assert config["methods"] == {"ar": {"like": "ar", "params": {"order": 3}}}
    assert config["tasks"]["mine"]["train"] == 60
    assert {row["horizon"] for row in scores(folder)} == {"1", "2"}


def test_the_workflow_is_a_module_with_its_own_config(tmp_path):
    outer = OUTER.format(snakefile=str(ROOT / "Snakefile"))
    write(small_project(tmp_path), {"Snakefile": outer, "theirs.yaml": "samples: [a, b]"})
    flags = "--cores", 2, "--configfile", "theirs.yaml"
    snakemake(tmp_path, "count", "santafe_all", *flags)
    assert {row["task"] for row in scores(tmp_path, "inner")} == {"short"}
    assert int((tmp_path / "count.txt").read_text()) == len(scores(tmp_path, "inner")) + 1
    assert (tmp_path / "inner/report.html").exists()
    assert "Nothing to be done" in snakemake(tmp_path, "count", "santafe_all", *flags).stderr


def test_each_step_can_be_run_by_hand_from_its_log(folder):
    logs = {
        path.relative_to(folder).parts[2]: path for path in folder.glob("results/logs/**/*.log")
    }
    before = scores(folder)
    for name in ("data", "fits", "forecasts", "scores", "tables"):
        subprocess.run(["rm", "-r", folder / "results" / name], check=True)
    for rule in ("prepare_own", "fit", "forecast", "score", "tabulate"):
        subprocess.run(shlex.split(logs[rule].read_text().splitlines()[0]), cwd=folder, check=True)
    assert scores(folder) == before


def test_every_file_is_a_declared_output_or_lies_in_a_declared_folder(folder):
    table = run(folder, "--summary").stdout
    declared = {folder / line.split("\t")[0] for line in table.splitlines() if "\t" in line}
    logs = {folder / "results/logs", folder / "results/records"}
    files = [path for path in (folder / "results").rglob("[!.]*") if path.is_file()]
    assert len(files) > 30
    assert [path for path in files if (declared | logs).isdisjoint([path, *path.parents])] == []


def test_requests_for_time_follow_from_the_time_limit(tmp_path):
    def minutes(limit):
        flags = "--dry-run", "--printshellcmds", "--config", f"time_limit={limit}"
        jobs = re.findall(
            r"(?m)^rule (\w+):\n(?:  .*\n)*?.*runtime=(\d+)", run(tmp_path, *flags).stdout
        )
        return {rule: int(runtime) for rule, runtime in jobs}

    small_project(tmp_path)
    assert minutes(300) == {"fit": 10, "forecast": 1, "study": 10}
    assert minutes(7200) == {"fit": 125, "forecast": 13, "study": 125}


def test_names_that_differ_only_in_case_get_files_of_their_own(tmp_path):
    config = """
datasets: {mine: {path: mine.csv}, Mine: {path: mine.csv}}
methods: {KNN: {class: santafe.methods.KNN, params: {lags: 1}}}
tasks:
  a: {dataset: mine, train: 60, horizons: [1], methods: [knn, KNN]}
  A: {dataset: Mine, train: 50, horizons: [1], methods: [mean]}
"""
    run(small_project(tmp_path, config))
    paths = [str(path).lower() for path in (tmp_path / "results").rglob("*")]
    assert len(set(paths)) == len(paths)
    errors = {
        (r["task"], r["method"]): r["value"] for r in scores(tmp_path) if r["metric"] == "nSSE"
    }
    assert set(errors) == {("a", "knn"), ("a", "KNN"), ("A", "mean")}
    assert len(set(errors.values())) == 3


def test_a_cache_in_the_home_folder_is_used(tmp_path):
    config = "cache: ~/x\nmirrors: []\ntasks: {t: {like: nyse-rolling, methods: [mean]}}"
    write(tmp_path, {"my.yaml": config, "home/x/NYSE.csv": "It is found, and then checked."})
    environment = os.environ | {"HOME": str(tmp_path / "home")}
    done = run(tmp_path, "results/data/nyse.npz", check=False, env=environment)
    assert "home/x/NYSE.csv has the wrong checksum" in done.stderr


def test_a_sweep_is_a_job_for_each_point(tmp_path):
    sweep = f"methods: {{ar: {{like: ar, params: {{order: {np.arange(1, 21).tolist()}}}}}}}"
    assert planned(small_project(tmp_path, SMALL + sweep))["fit"] == 20


def test_a_dry_run_lists_its_jobs(tmp_path):
    assert "output: results/forecasts/mine/ar.npz" in run(small_project(tmp_path), "-n").stdout


def test_a_clusters_limit_on_submissions_holds(tmp_path):
    write(small_project(tmp_path), {"cluster/config.yaml": "max-jobs-per-timespan: 600/10s"})
    flags = "--profile", "cluster", "--cores", 1, "--verbose"
    assert "600 job(s) over 10" in run(tmp_path, "results/data/mine.npz", *flags).stderr


def test_the_linter_misses_only_an_environment_for_each_rule(folder):
    """Every step runs in the environment that santafe and Snakemake are installed in."""
    lints = snakemake(folder, "--lint", "text", *OURS, check=False).stderr
    titles = set(re.findall(r"\* (.*):", lints))
    assert titles == {"Specify a conda environment or container for each rule."}
