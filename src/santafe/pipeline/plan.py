"""A plan as Snakemake uses it. It is cached, so a run with nothing to do imports no method."""

import json
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from santafe.paths import PACKAGE
from santafe.pipeline.fingerprints import digest, file_digest
from santafe.pipeline.job import LOG, OUTPUTS, Job
from santafe.storage import write_text

CONFIG_VARIABLE = "SANTAFE_CONFIG"  # How `santafe run` names its config to the Snakefile.
_CACHE = Path(".snakemake", "santafe")


class Plan:
    """Stored as JSON lines: the files that it was made from, then one job a line."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.watched, *jobs = map(json.loads, file.read_text(encoding="utf-8").splitlines())
        self.jobs = {(job["rule"], job["name"]): Job(**job) for job in jobs}
        self.results = Path(self.jobs["report", "report"].results)

    def output(self, rule: str) -> str:
        return str(self.results / OUTPUTS[rule])

    def log(self, rule: str) -> str:
        return str(self.results / LOG.replace("{rule}", rule))

    def inputs(self, rule: str) -> Callable[[Any], list[str]]:
        return self._of(rule, lambda job: [str(job.path(*need)) for need in job.needs])

    def fingerprint(self, rule: str) -> Callable[[Any], str]:
        return self._of(rule, lambda job: job.fingerprint)

    def priority(self, rule: str) -> Callable[[Any], int]:
        return self._of(rule, lambda job: job.effort)

    def command(self, rule: str) -> str:
        """The paths go by the environment: in the command, each new plan would rerun every job."""
        os.environ |= {"SANTAFE_PYTHON": sys.executable, "SANTAFE_PLAN": str(self.file)}
        job = f'"$SANTAFE_PYTHON" -P -m santafe.pipeline "$SANTAFE_PLAN" {rule}'
        return job + " {wildcards.name:q} > {log:q} 2>&1"

    def outputs(self, *rules: str) -> list[str]:
        return [str(job.output) for job in self.jobs.values() if job.rule in rules]

    def _of(self, rule: str, read: Callable[[Job], Any]) -> Callable[[Any], Any]:
        return lambda wildcards: read(self.jobs[rule, wildcards.name])


def read_job(plan: Path, rule: str, name: str) -> Job:
    """One job, without parsing the thousands that a sweep may hold."""
    mark = json.dumps({"rule": rule, "name": name})[1:-1]
    with plan.open(encoding="utf-8") as lines:
        return Job(**json.loads(next(line for line in lines if f", {mark}, " in line)))


def load_plan(files: Sequence[Path], overrides: Mapping[str, Any], current: bool = True) -> Plan:
    """The plan for a config. A cluster job takes the one that is cached, `current` or not."""
    named = os.environ.get(CONFIG_VARIABLE)
    config = Path(files[-1]).absolute() if files else Path(named) if named else None
    folder = _CACHE / digest([config, dict(overrides), PACKAGE])
    if cached := sorted(folder.glob("[!.]*.jsonl"), key=lambda file: file.stat().st_mtime_ns):
        plan = Plan(cached[-1])
        if not current or plan.watched == _state(list(map(Path, plan.watched))[1:]):
            return plan

    from santafe.config.settings import Settings
    from santafe.errors import require
    from santafe.pipeline.planner import Planner

    require(len(files) <= 1, "Give one config file. It can use every built-in by name.")
    planner = Planner(Settings(config, overrides))
    jobs = [vars(job) for job in planner.plan()]
    watched = sorted({path.absolute() for path in planner.watched} | set(PACKAGE.rglob("*.py")))
    watched += sorted((PACKAGE / "report" / "page").iterdir())
    text = "\n".join(map(json.dumps, [_state(watched), *jobs]))
    # Named by content: the jobs of a run that is under way keep reading the plan they began with.
    write_text(file := folder / f"{digest(text)}.jsonl", text)
    return Plan(file)


def _state(files: Sequence[Path]) -> dict[str, str]:
    """What a plan was made from. Installing a package touches its folder on the import path."""
    installed = [
        (p, Path(p).stat().st_mtime_ns)
        for p in sys.path
        if p.endswith("-packages") and Path(p).is_dir()
    ]
    return {"packages": digest(installed)} | {str(file): file_digest(file) for file in files}
