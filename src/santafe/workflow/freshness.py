"""How Snakemake hears which jobs are out of date.

Snakemake goes by file times, which a copy scrambles, and sees no edit to imported code. So
`outdated.py` decides what runs, and the inputs of all other jobs are `ancient`. Each job has its
settings file as one more input. If the job is out of date, that file is written anew, which makes
it newer than the result.
"""

import json
import os
import shutil
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from santafe.storage import write_text
from santafe.workflow.cache import FOLDER
from santafe.workflow.digests import digest
from santafe.workflow.outdated import Audit, record_path
from santafe.workflow.plan import Job, JobKey, Plan

_SETTINGS = "settings.json"
_COARSEST_CLOCK = 2  # Seconds between the times that a file system can tell apart.


class State(NamedTuple):
    settings: Path
    outdated: bool
    seconds: float  # What the job took last time, or else a guess.


class Freshness:
    """It writes under `.snakemake` only."""

    def __init__(self, plan: Plan, retry_failed: bool) -> None:
        self.plan = plan
        self.retry_failed = retry_failed
        self.states: dict[JobKey, State] = {}  # Of the jobs that Snakemake asked about.
        self._folder = FOLDER / digest(plan.results)

    def state(self, rule: str, name: str, forced: Collection[str] = ()) -> State:
        """The state of a job. The first call looks at them all."""
        if not self.states:
            self._audit = Audit(self.plan, self.retry_failed, forced)
            self._reasons = self._audit.reasons()
            if self._reasons:
                _backdate_the_future(self.plan.results)
        if (rule, name) not in self.states:
            job, record = self.plan.jobs[rule][name], self._audit.records[rule, name]
            why = self._reasons.get((rule, name), "")
            # Named by content: a run that is under way keeps the settings that it began with.
            # In a folder of its own: Snakemake may have listed a shared one already.
            file = self._folder / rule / f"{name}.{job.digest}" / _SETTINGS
            # The time changes the content too: Snakemake forgives a newer file that is the same.
            about = {"why": why, "time": time.time()} if why else {}
            text = json.dumps(about | self._for_its_step(job), indent=1)
            if not file.is_file() or file.read_bytes() != text.encode():
                write_text(file, text)
            seconds = record.cpu_seconds if record and record.status == "ok" else job.seconds
            self.states[rule, name] = State(file, bool(why), seconds)
        return self.states[rule, name]

    def discard_old_settings(self) -> None:
        """Call this only while holding the results folder's lock."""
        in_use = {state.settings for state in self.states.values()}
        for file in set(self._folder.rglob(_SETTINGS)) - in_use:
            shutil.rmtree(file.parent, ignore_errors=True)

    def _for_its_step(self, job: Job) -> dict[str, Any]:
        return {
            "digest": job.digest,
            "results": str(self.plan.results),
            "reads": [str(record_path(self.plan, source)) for source in job.reads],
            "settings": json.loads(job.settings),
        }


def _backdate_the_future(results: Path) -> None:
    """No settings file could be newer than a result that comes from a machine with a fast clock."""
    for path in results.rglob("*"):
        with suppress(OSError):
            if path.stat().st_mtime > time.time():
                earlier = time.time() - _COARSEST_CLOCK
                os.utime(path, (earlier, earlier))
