"""Which jobs are out of date, known from the content of the results folder alone."""

import os
from collections.abc import Collection
from functools import cache
from pathlib import Path

from santafe.data.places import find_copy, is_offline
from santafe.workflow.digests import file_digest
from santafe.workflow.plan import Job, JobKey, Plan
from santafe.workflow.runner.records import Record, stamp

_DAMAGED = "One of its files is missing or has changed."


def record_path(plan: Plan, job: JobKey) -> Path:
    rule, name = job
    return plan.results / "records" / rule / f"{name}.json"


class Audit:
    """The jobs' records, held against the plan, against each other and against their files.

    `forced` holds the rules and files that the user wants made again.
    """

    def __init__(self, plan: Plan, retry_failed: bool, forced: Collection[str]) -> None:
        self.plan = plan
        self.retry_failed = retry_failed
        self.forced = set(map(os.path.normpath, forced))
        self.jobs = {
            (rule, name): job for rule, jobs in plan.jobs.items() for name, job in jobs.items()
        }
        self.records = {key: Record.open(record_path(plan, key)) for key in self.jobs}
        self._stamp = cache(lambda key: stamp(record_path(plan, key)))
        self._is_damaged = cache(self._has_a_damaged_file)

    def reasons(self) -> dict[JobKey, str]:
        """Why each job that is out of date has to run again."""
        reasons = {key: why for key in self.jobs if (why := self._direct_reason(key))}
        found = 0
        while len(reasons) > found:  # Each job that has to run can make others run.
            found = len(reasons)
            for key, job in self.jobs.items():
                if key not in reasons and any(source in reasons for source in job.reads):
                    reasons[key] = "A job that it reads from is out of date."
                if key in reasons:  # Fits are a large cache, and matter only when one is needed.
                    needed = [source for source in job.reads if source not in reasons]
                    reasons |= dict.fromkeys(filter(self._is_damaged, needed), _DAMAGED)
        return reasons

    def _direct_reason(self, key: JobKey) -> str:
        (rule, name), job, record = key, self.jobs[key], self.records[key]
        if record is None:
            return "There is no record of it."
        if record.digest != job.digest:
            return "Its settings, code or libraries have changed."
        if record.sources != list(map(self._stamp, job.reads)):
            return "It was made from other results than the present ones."
        if self._is_cut_short(record) if rule == "fit" else self._is_damaged(key):
            return _DAMAGED
        if any(name in self.forced for name in [rule, *map(self._path_of, record.files)]):
            return "It is forced."
        if record.status == "failed" and self.retry_failed:
            return "It failed, and is to be tried again."
        if record.status == "skipped" and rule in ("fetch", "prepare") and self._may_be_had(name):
            return "It was skipped, and its files may now be had."
        if record.status == "skipped" and rule in ("fit", "batch") and self._has_its_data(job):
            return "It was skipped, and its weights may now be had."
        return ""

    def _has_its_data(self, job: Job) -> bool:
        return all(record and record.status == "ok" for record in map(self.records.get, job.reads))

    def _has_a_damaged_file(self, key: JobKey) -> bool:
        record = self.records[key]
        files = record.files.items() if record else []
        return any(file_digest(self.plan.results / file) != sha for file, (_, sha) in files)

    def _is_cut_short(self, record: Record) -> bool:
        """A quick look, for files that are too large to be read on every run."""
        sizes = {self.plan.results / file: size for file, (size, _) in record.files.items()}
        return any(path.is_file() and path.stat().st_size != sizes[path] for path in sizes)

    def _path_of(self, file: str) -> str:
        return os.path.normpath(self.plan.results / file)

    def _may_be_had(self, dataset: str) -> bool:
        places, files = self.plan.places, self.plan.built_in_data[dataset]
        at_hand = all(find_copy(file, places.cache, places.mirrors) for file in files)
        return at_hand or self.retry_failed or not is_offline()
