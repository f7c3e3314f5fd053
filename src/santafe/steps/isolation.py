"""Running a method in a process of its own, so that whatever it does becomes a status."""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Mapping
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from santafe.errors import InputError

LONGEST_WAIT = 10**6  # Seconds. Longer waits overflow the operating system's timer.

Value = TypeVar("Value")


class Outcome(NamedTuple):
    status: str  # "ok", "failed" or "skipped".
    reason: str = ""
    log: str = ""

    @classmethod
    def of(cls, facts: Mapping[str, str]) -> "Outcome":
        return cls(facts["status"], facts["reason"], facts["log"])


def isolated(
    work: Callable[[], Value], time_limit: float, log: Path | None
) -> tuple[Outcome, Value | None]:
    """How the work ended, and what it returned if it ended well."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_report, args=(work, sender))
    child.start()
    sender.close()
    try:
        if not receiver.poll(min(time_limit, LONGEST_WAIT)):
            reason = f"It passed the time limit of {time_limit:g} s."
        else:
            reason, value = receiver.recv()
            if not reason:
                return Outcome("ok"), value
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
    return Outcome("failed", reason, str(log or "")), None


def _report(work: Callable[[], object], sender: Connection) -> None:
    """Send the reason for a failure, or an empty one and the work's value."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        answer = "", work()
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
