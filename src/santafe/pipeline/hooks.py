"""What the Snakefile calls before and after a run."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from santafe.errors import InputError
from santafe.pipeline import folder
from santafe.pipeline.plan import Plan, load_plan
from santafe.storage import read_json

_held = []  # The folder's lock lasts as long as this reference.


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        print(f"santafe: {error}", file=sys.stderr, flush=True)
        os._exit(2)  # Snakemake would wrap any exception, even SystemExit, in a traceback.


def plan_for(workflow: Any) -> Plan:
    with _plain_errors():
        given = workflow.config_settings
        plan = load_plan(given.configfiles, given.config, current=workflow.is_main_process)
        if workflow.is_main_process:
            folder.check_owner(plan.results)
            folder.forget_skips(plan)
    return plan


def begin(plan: Plan) -> None:
    with _plain_errors():
        _held.append(folder.begin_run(plan))


def print_summary(plan: Plan) -> None:
    summary, report = plan.jobs["summarise", "summary"].output, plan.jobs["report", "report"].output
    if summary.exists() and report.exists():
        content = read_json(summary)
        lines = [
            *filter(None, content["headlines"].values()),
            *(p["text"] for p in content["problems"][:20]),
        ]
        print("", *lines, f"Report: {report.absolute()}", sep="\n", file=sys.stderr)


def explain_failure(plan: Plan) -> None:
    """Repeat the message of a job that stopped on bad input, below Snakemake's own."""
    for job in plan.jobs.values():
        if job.log.exists() and not job.output.exists():
            for line in job.log.read_text(errors="replace").splitlines()[-1:]:
                if line.startswith("santafe: "):
                    print(f"\n{line}", file=sys.stderr)
