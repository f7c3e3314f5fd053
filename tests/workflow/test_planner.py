import json
import pickle
import shutil
import subprocess
import sys

import pytest
from support.projects import write
from support.running import edit, with_path

from santafe.config.settings import Settings
from santafe.paths import DEFAULT_CONFIG, PACKAGE, REFERENCE, ROOT
from santafe.studies import STUDIES
from santafe.workflow.code import code_of
from santafe.workflow.planner import Planner

CONFIG = """
tasks: {sunspots-1921: {like: sunspots-1921, methods: [ar, arma, esn, fir]}}
studies: [wan-size]
"""
PLAN = """
import pathlib, pickle, sys
from santafe.workflow.cache import Source, plan_of
jobs = plan_of(Source(pathlib.Path("my.yaml"))).jobs
digests = {(rule, name): job.digest for rule in jobs for name, job in jobs[rule].items()}
pickle.dump(digests, sys.stdout.buffer)
"""


@pytest.fixture(scope="module")
def plan():
    return Planner(Settings()).plan()


def digests(folder, *paths):
    """Every job's digest, planned in a new process and through the cache, as a run would."""
    command = [sys.executable, "-c", PLAN]
    return pickle.loads(subprocess.check_output(command, cwd=folder, env=with_path(*paths)))


def changed(before, after):
    """The rules whose digests differ, but for a fit the class that it is of."""
    return {
        name.partition("/")[2].partition("-")[0] if rule == "fit" else rule
        for rule, name in before
        if before[rule, name] != after[rule, name]
    }


def test_tasks_and_studies_share_their_fits(plan):
    fit = plan.tasks["laser-contest"].fits["fir-published"]
    tasks = {name for name, task in plan.tasks.items() if fit in task.fits.values()}
    studies = {name for name, study in plan.studies.items() if fit in study.fits}
    assert tasks == {"laser-contest", "laser-rolling", "laser-one-step"}
    assert studies == {"wan-laser", "wan-candidates", "weigend-continuation"}


def test_the_quick_config_runs_every_study_and_the_default_all_but_those_of_our_own_tools():
    assert list(Settings(DEFAULT_CONFIG.with_name("quick.yaml")).studies()) == list(STUDIES)
    assert set(STUDIES) - set(Settings().studies()) == {
        "auto-parts",
        "test-calibration",
        "long-run-calibration",
        "analyse-calibration",
    }


def test_entries_keep_the_identities_that_released_manifests_hold(plan):
    ours = json.loads(plan.jobs["summarise"]["all"].settings)["identities"]
    released = {
        "mean": "cfbd278d",
        "persistence": "68adb9c8",
        "ar": "d0a478e8",
        "ar25": "116b99de",
        "auto": "a4b11f6f",
        "fir-published": "77845d73",
    }
    assert {method: ours[f"laser-rolling/{method}"] for method in released} == released


def test_the_reference_run_has_the_default_settings(plan):
    ours = json.loads(plan.jobs["summarise"]["all"].settings)["identities"]
    assert ours == json.loads((REFERENCE / "manifest.json").read_text())["settings"]


def test_a_method_that_cannot_estimate_its_cost_is_planned_all_the_same(tmp_path, monkeypatch):
    monkeypatch.setattr("santafe.methods.networks.fir.FIRNet.cost", lambda *_: 1 / 0)
    (tmp_path / "my.yaml").write_text(
        "methods: {odd: {class: santafe.methods.FIRNet}}\n"
        "tasks: {laser-contest: {like: laser-contest, methods: [odd]}}"
    )
    assert len(Planner(Settings(tmp_path / "my.yaml")).plan().jobs["fit"]) == 1


def test_a_jobs_code_is_what_it_imports_even_late():
    code = code_of("santafe.methods.networks.fir")
    files = {str(path.relative_to(PACKAGE)) for path in code.files}
    assert {"kernels/fir.py", "kernels/lanes.py", "series.py"} <= files
    assert not {"kernels/dense.py", "methods/local/svd.py", "report/drawing.py"} & files
    assert {"numba", "llvmlite"} <= code.libraries and "statsmodels" not in code.libraries


def test_a_users_code_is_their_package_and_the_methods_that_it_uses(tmp_path, monkeypatch):
    model = (
        "import santafe.methods\nfrom . import helper\nfrom santafe.methods import TAR\n"
        "inner = santafe.methods.KNN()"
    )
    write(tmp_path / "ideas", {"__init__.py": "", "helper.py": "not Python", "model.py": model})
    monkeypatch.syspath_prepend(tmp_path)
    names = {path.name for path in code_of("ideas.model").files}
    assert {"model.py", "helper.py", "threshold.py", "neighbours.py"} <= names
    assert "fir.py" not in names


@pytest.mark.parametrize(
    ("library", "refitted"),
    [
        ("statsmodels", {"ARMA"}),
        ("reservoirpy", {"EchoStateNet"}),
        ("numba", {"FIRNet", "EchoStateNet"}),
    ],
)
def test_upgrading_a_library_refits_what_uses_it(tmp_path, library, refitted):
    before = digests(write(tmp_path, {"my.yaml": CONFIG}), tmp_path / "site")
    metadata = f"Metadata-Version: 2.1\nName: {library}\nVersion: 99\n"
    write(tmp_path / "site", {f"{library}-99.dist-info/METADATA": metadata})
    moved = changed(before, digests(tmp_path, tmp_path / "site"))
    assert moved - {"study", "summarise"} == refitted


def test_our_comments_and_docstrings_change_no_job_but_our_code_does(tmp_path):
    ignore = shutil.ignore_patterns("__pycache__")
    package = shutil.copytree(PACKAGE, tmp_path / "src" / "santafe", ignore=ignore)
    shutil.copytree(ROOT / "config", tmp_path / "config")
    before = digests(write(tmp_path, {"my.yaml": CONFIG}), package.parent)

    def reword(paths):
        for path in paths:
            text = path.read_text().replace('."""', '. More words."""')
            path.write_text(f"# A comment.\n\n{text}")

    studies = set((package / "studies").rglob("*.py"))
    reword(set(package.rglob("*.py")) - studies)
    assert digests(tmp_path, package.parent) == before
    reword(studies)  # The page prints their docstrings.
    edit(package / "methods/linear/arma.py", 'did not converge"\n', 'stopped early"\n')
    assert changed(before, digests(tmp_path, package.parent)) == {"ARMA", "report"}
