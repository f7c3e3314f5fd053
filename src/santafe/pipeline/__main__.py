"""Run one job: python -m santafe.pipeline PLAN RULE NAME."""

import sys
from importlib import import_module
from pathlib import Path

from santafe.errors import InputError
from santafe.pipeline.cost import usage
from santafe.pipeline.plan import read_job
from santafe.storage import write_json

if __name__ == "__main__":
    plan, rule, name = sys.argv[1:]
    job = read_job(Path(plan), rule, name)
    try:
        import_module(f"santafe.pipeline.jobs.{rule}").run(job)
    except InputError as error:
        sys.exit(f"santafe: {error}")
    write_json(job.log.with_suffix(".json"), usage())
