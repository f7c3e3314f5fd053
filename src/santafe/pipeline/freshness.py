"""Which jobs are out of date, known from the results folder alone, and how Snakemake hears of it.

Snakemake sees no edit to imported code, and compares `params` only where `.snakemake` remembers a
path. So each job leaves a record of its digest in the results folder, and has its settings file as
an input. If the record is out of date, that file is written anew, which makes it newer than the
result.
"""

import json
import shutil
import time
from pathlib import Path
from typing import NamedTuple

from santafe.data.places import find_copy, is_offline
from santafe.pipeline.cache import FOLDER
from santafe.pipeline.digests import digest
from santafe.pipeline.plan import Job, Plan
from santafe.steps.records import Record
from santafe.storage import write_text

_SETTINGS = "settings.json"


class State(NamedTuple):
    settings: Path
    outdated: bool
    seconds: float  # What the job took last time, or else a guess.


class Freshness:
    """It reads the results folder, and writes under `.snakemake` only."""

    def __init__(self, plan: Plan, retry_failed: bool) -> None:
        self.plan = plan
        self.retry_failed = retry_failed
        self.states: dict[tuple[str, str], State] = {}  # Of the jobs that Snakemake asked about.
        self._folder = FOLDER / digest(plan.results)

    def state(self, rule: str, name: str, folder: Path | None = None) -> State:
        """The state of a job. `folder` is its output folder, if it has one."""
        if (rule, name) not in self.states:
            job = self.plan.jobs[rule][name]
            record = Record.open(self.plan.results / "records" / rule / f"{name}.json")
            why = self._why_outdated(rule, name, record, folder)
            # Named by content: a run that is under way keeps the settings that it began with.
            # In a folder of its own: Snakemake may have listed a shared one already.
            version = digest([job.digest, job.settings])
            file = self._folder / rule / f"{name}.{version}" / _SETTINGS
            if why or not file.exists():
                write_text(file, _as_json(job, why))
            seconds = record.cpu_seconds if record and record.status == "ok" else job.seconds
            self.states[rule, name] = State(file, bool(why), seconds)
        return self.states[rule, name]

    def discard_old_settings(self) -> None:
        """Call this only while holding the results folder's lock."""
        in_use = {state.settings for state in self.states.values()}
        for file in set(self._folder.rglob(_SETTINGS)) - in_use:
            shutil.rmtree(file.parent, ignore_errors=True)

    def _why_outdated(
        self, rule: str, name: str, record: Record | None, folder: Path | None
    ) -> str:
        if record is None:
            return "There is no record of it."
        if record.digest != self.plan.jobs[rule][name].digest:
            return "Its settings, code or libraries have changed."
        # Snakemake looks after declared outputs, but not after the files in a declared folder.
        if folder and not all((folder / file).exists() for file in record.files):
            return "One of its files is missing."
        if record.status == "failed" and self.retry_failed:
            return "It failed, and is to be tried again."
        if record.status == "skipped" and rule in ("fetch", "prepare"):
            went_online = record.offline and not is_offline()
            if self.retry_failed or went_online or self._at_hand(name):
                return "It was skipped, and its files may now be had."
        return ""

    def _at_hand(self, dataset: str) -> bool:
        places = self.plan.places
        files = self.plan.built_in_data[dataset]
        return all(find_copy(file, places.cache, places.mirrors) for file in files)


def _as_json(job: Job, why: str) -> str:
    # The time changes the content too: Snakemake forgives a newer file with the same checksum.
    about = {"digest": job.digest, "why": why, "time": time.time()}
    return json.dumps(about | {"settings": json.loads(job.settings)}, indent=1)
