"""Store a data set in its normal form."""

from dataclasses import replace
from pathlib import Path

from santafe.data.catalogue import CATALOGUE, fetch_files, prepare
from santafe.data.own import read_dataset
from santafe.pipeline.job import Job
from santafe.storage import read_json


def run(job: Job) -> None:
    if "own" in job.spec:
        read_dataset(**job.spec["own"]).save(job.output)
        return
    cache, mirrors = Path(job.spec["cache"]), list(map(Path, job.spec["mirrors"]))
    # Fetching again costs a checksum, and mends a cache that was emptied since.
    if skipped := read_json(job.input("fetch"))["skipped"] or fetch_files(job.name, cache, mirrors):
        replace(CATALOGUE[job.name].about, skipped=skipped).save(job.output)
    else:
        prepare(job.name, cache).save(job.output)
