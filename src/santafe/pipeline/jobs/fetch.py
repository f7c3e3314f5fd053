"""Bring a data set's files into the cache, or record why it is skipped."""

from pathlib import Path

from santafe.data.catalogue import fetch_files
from santafe.data.fetch import is_offline
from santafe.pipeline.job import Job
from santafe.storage import write_json


def run(job: Job) -> None:
    skipped = fetch_files(job.name, Path(job.spec["cache"]), list(map(Path, job.spec["mirrors"])))
    write_json(job.output, {"skipped": skipped, "offline": is_offline()})
