"""Carrying out one job of a plan, and recording what it cost."""

import sys
from importlib import import_module
from pathlib import Path

from santafe.errors import InputError
from santafe.pipeline.cost import usage
from santafe.pipeline.plan import read_job
from santafe.storage import write_json


def run_job(plan: str, rule: str, name: str) -> int:
    """Returns the exit code."""
    job = read_job(Path(plan), rule, name)
    try:
        import_module(f"santafe.pipeline.jobs.{rule}").run(job)
    except InputError as error:
        print(f"santafe: {error}", file=sys.stderr)
        return 1
    write_json(job.log.with_suffix(".json"), usage())
    return 0
