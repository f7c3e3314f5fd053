"""The results folder: whose it is, who is writing to it, and what in it should be tried again."""

from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from santafe.data.catalogue import CATALOGUE
from santafe.data.fetch import find_copy, is_offline
from santafe.errors import InputError, require
from santafe.pipeline.job import OUTPUTS
from santafe.pipeline.plan import Plan
from santafe.storage import read_facts, read_json, write_json

_MARKER = ".santafe.json"
_OURS = {pattern.partition("/")[0] for pattern in OUTPUTS.values() if "/" in pattern}
_OURS |= {"errors", "logs", "tables", "manifest.json", "report.html", "summary.json"}


def check_owner(results: Path) -> None:
    """Refuse a folder in a newer format, or one in which a run would overwrite a user's files."""
    require(not results.is_file(), f"{results} is a file. Set `results` to a folder.")
    if (results / _MARKER).exists():
        for name in (_MARKER, "manifest.json"):
            if (results / name).exists():
                read_json(results / name)
    elif taken := sorted(name for name in _OURS if (results / name).exists()):
        raise InputError(
            f"{results / taken[0]} was not written by santafe, and a run would write there. "
            "Move it, or set `results` to another folder."
        )


def lock(results: Path) -> BaseFileLock:
    """Hold the folder until this process ends, however it ends."""
    held = FileLock(results / ".lock", blocking=False, thread_local=False)
    try:
        held.acquire()
    except Timeout:
        raise InputError(
            f"Another run is writing to {results.absolute()}. Wait for it to end, or stop it."
        ) from None
    return held


def begin_run(plan: Plan) -> BaseFileLock:
    held = lock(plan.results)
    write_json(plan.results / _MARKER, {})
    for older in set(plan.file.parent.iterdir()) - {plan.file}:
        older.unlink()
    return held


def forget_skips(plan: Plan, even_if_absent: bool = False) -> None:
    """Let a skipped data set be fetched again, if its files or the network have appeared."""
    for (rule, name), job in plan.jobs.items():
        if rule == "fetch" and job.output.exists() and (record := read_json(job.output))["skipped"]:
            places = Path(job.spec["cache"]), list(map(Path, job.spec["mirrors"]))
            at_hand = all(find_copy(file, *places) for file in CATALOGUE[name].files)
            if even_if_absent or at_hand or (record["offline"] and not is_offline()):
                job.output.unlink()


def forget_failures(plan: Plan) -> None:
    for job in plan.jobs.values():
        if job.rule in ("fit", "forecast", "external", "study") and job.output.exists():
            read = read_json if job.rule == "study" else read_facts
            if read(job.output)["status"] == "failed":
                job.output.unlink()
    forget_skips(plan, even_if_absent=True)
