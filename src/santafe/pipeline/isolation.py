"""Running a method in a process of its own, so that whatever it does becomes a status."""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from santafe.errors import InputError
from santafe.pipeline.job import Job


class Outcome(NamedTuple):
    status: str
    reason: str = ""
    log: str = ""
    value: Any = None

    def facts(self) -> dict[str, str]:
        return {"status": self.status, "reason": self.reason, "log": self.log}

    @classmethod
    def of(cls, facts: dict[str, Any]) -> "Outcome":
        return cls(facts["status"], facts["reason"], facts["log"])


def isolated(work: Callable[[Job], Any], job: Job) -> Outcome:
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_report, args=(work, job, sender))
    child.start()
    sender.close()
    try:
        if not receiver.poll(min(job.time_limit, 10**6)):
            reason = f"It passed the time limit of {job.time_limit:g} s."
        else:
            reason, value = receiver.recv()
            if not reason:
                return Outcome("ok", value=value)
    except EOFError:
        child.join()
        if -child.exitcode in (signal.SIGINT, signal.SIGTERM):
            raise KeyboardInterrupt from None  # The run was stopped; the method did not fail.
        how = signal.strsignal(-child.exitcode) if child.exitcode < 0 else f"code {child.exitcode}"
        reason = f"It crashed the interpreter ({how})."
    finally:
        child.kill()
        child.join()
    print(reason, file=sys.stderr)
    return Outcome("failed", reason, str(Path(job.log)))


def _report(work: Callable[[Job], Any], job: Job, sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        answer = "", work(job)
    except BaseException as error:
        traceback.print_exc()
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        answer = " ".join(f"{kind}{error}".split())[:500], None
    sys.stdout.flush()
    sys.stderr.flush()
    sender.send(answer)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
