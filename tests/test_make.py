"""The `make` targets and scripts that the docs name, in a copy of the project.

The recipes run as they are. In the copy's environment, the tools that would take minutes only check
their arguments: Snakemake plans, pytest collects one file, and benchmarks run in miniature.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from support.projects import write
from support.running import edit, with_path

from santafe.paths import REFERENCE, ROOT
from santafe.tables import read_csv

DOCS = "\n".join(page.read_text() for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
TARGETS = sorted({"all", *re.findall(r"(?:^|`)make ([a-z-]+)(?:`|$| +#)", DOCS, re.MULTILINE)})
SCRIPTS = sorted(set(re.findall(r"^python (benchmarks/[^#\n]*)", DOCS, re.MULTILINE)))
MINIATURE = ROOT / "tests" / "support" / "miniatures.py"
PYTHON = shlex.quote(sys.executable)
TOOLS = {
    ".venv/bin/python": f'{PYTHON} "$@"',
    ".venv/bin/snakemake": f'{PYTHON} -m snakemake "$@" --dry-run --quiet rules',
    ".venv/bin/pytest": f'{PYTHON} -m pytest "$@" --collect-only tests/test_architecture.py',
    ".venv/bin/ruff": f'{PYTHON} -m ruff "$@" --help',
    ".venv/bin/mypy": f'{PYTHON} -m mypy "$@" --version',
    # With the package of the checkout, whose kernels are compiled already.
    ".venv-bench/bin/python": f"PYTHONPATH={shlex.quote(str(ROOT / 'src'))} "
    f'{PYTHON} {shlex.quote(str(MINIATURE))} "$@"',
}


@pytest.fixture
def project(tmp_path):
    def ignored(folder, names):
        if folder == str(ROOT / "results"):
            return set(names) - {"reference"}
        return [name for name in names if name.startswith((".", "__pycache__"))]

    copy = shutil.copytree(ROOT, tmp_path / "project", ignore=ignored)
    write(copy, {name: f"#!/bin/sh\n{line}\n" for name, line in TOOLS.items()})
    for name in TOOLS:
        (copy / name).chmod(0o755)
    for name in (".venv/installed", ".venv/installed-test", ".venv-bench/installed"):
        (copy / name).touch()
    return copy


def make(project, *arguments, check=True):
    environment = with_path(project / "src") | {"MAKEFLAGS": "", "PIP_NO_INDEX": "1"}
    done = subprocess.run(
        ["make", *arguments], cwd=project, env=environment, capture_output=True, text=True
    )
    assert (done.returncode == 0) == check, done.stdout + done.stderr
    return done.stdout + done.stderr


def contents(folder):
    return {os.path.relpath(p, folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def stand_in_run(project, name="", problems=()):
    """A finished run that equals the reference, and also holds what a reference leaves out."""
    results = shutil.copytree(REFERENCE / name, project / "results" / name, dirs_exist_ok=True)
    claims = read_csv(REFERENCE / "tables" / "claims.csv")
    summary = {"format_version": 1, "problems": list(problems), "claims": claims}
    write(results, {"summary.json": json.dumps(summary), "tables/jobs.csv": "rule\n"})
    with (results / "tables" / "scores.csv").open("a") as scores:
        scores.write("laser-contest,laser,ar,0,RMSE,25,1,ok\n")


@pytest.mark.parametrize("target", [t for t in TARGETS if not re.match("reference|schema", t)])
def test_a_targets_recipe_is_accepted(project, target):
    recipe = make(project, "--dry-run", target)
    if re.search(r"\b(pip|uv) ", recipe):
        pytest.skip("The target exists, but running it needs the network.")
    output = make(project, target)
    if "snakemake" in recipe:
        assert re.search(r"^report +1$", output, re.MULTILINE)


@pytest.mark.parametrize("target", [t for t in TARGETS if t.startswith("reference")])
def test_publishing_the_reference_run_again_restores_it_and_the_docs(project, target):
    name = target.removeprefix("reference").lstrip("-")
    stand_in_run(project, name)
    published = project / "results" / "reference" / name
    write(published, {"manifest.json": "{}", "tables/tasks/removed.csv": ""})
    edit(project / "docs" / "results.md", "| auto |", "| stale |")
    make(project, target)
    assert contents(project / "results" / "reference") == contents(REFERENCE)
    assert contents(project / "docs") == contents(ROOT / "docs")
    assert (project / "README.md").read_text() == (ROOT / "README.md").read_text()


def test_a_run_that_is_not_whole_is_not_published(project):
    assert "holds no finished run" in make(project, "reference", check=False)
    stand_in_run(project, problems=[{"status": "skipped", "text": " nyse skipped"}])
    assert "must be whole, but: nyse skipped" in make(project, "reference", check=False)


def test_make_schema_writes_the_committed_schema(project):
    (project / "config" / "schema.json").unlink()
    make(project, "schema")
    assert contents(project / "config") == contents(ROOT / "config")


@pytest.mark.parametrize("line", SCRIPTS)
def test_a_benchmark_runs_in_miniature(line, tmp_path):
    script, *flags = line.split()
    subprocess.run([sys.executable, MINIATURE, ROOT / script, *flags], cwd=tmp_path, check=True)
    assert read_csv(tmp_path / "results" / f"{(ROOT / script).stem}.csv")
