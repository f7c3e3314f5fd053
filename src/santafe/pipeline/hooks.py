"""What the Snakefile calls before and after a run."""

import logging
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from santafe.errors import InputError
from santafe.pipeline import folder, warm
from santafe.pipeline.plan import Plan, load_plan
from santafe.storage import read_json

_WORTH_WARMING = 20  # Jobs.
_STARTED = time.time()
_held: list[object] = []  # The folder's lock and the warm process last as long as this.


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


def begin(plan: Plan, workflow: Any) -> None:
    with _plain_errors():
        _held.append(folder.begin_run(plan))
    if workflow.local_exec:
        # A rate limit starts a timer after each job, and each timer reschedules for ever. A local
        # run of a thousand jobs would spend most of its time on them.
        workflow.scheduler.job_rate_limiter = None
        if sys.platform == "linux" and len(list(workflow.dag.needrun_jobs())) >= _WORTH_WARMING:
            _held.append(warm.start())
    if "RULES" in {quiet.name for quiet in workflow.output_settings.quiet or ()}:
        logging.getLogger("snakemake.logging").addFilter(_Progress())


class _Progress(logging.Filter):
    """Turn Snakemake's five lines for each job into one line for each twentieth of the run."""

    shown = -1

    def filter(self, record: logging.LogRecord) -> bool:
        event = str(getattr(record, "event", ""))
        if event == "progress":
            twentieths = 20 * vars(record)["done"] // vars(record)["total"]
            earlier, self.shown = self.shown, twentieths
            return twentieths > earlier
        return event not in ("job_started", "job_finished") and "Select jobs" not in str(record.msg)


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
    """Repeat the last words of each job that stopped the run."""
    for job in plan.jobs.values():
        if not job.output.exists() and job.log.exists() and job.log.stat().st_mtime >= _STARTED:
            for line in job.log.read_text(errors="replace").splitlines()[-1:]:
                print(f"\n{line}\n  (log: {job.log})", file=sys.stderr)
