"""Running a method in a process of its own, so that whatever it does becomes a status."""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Mapping, Sequence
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
    (result,) = each_isolated([work], time_limit, log)
    return result


def each_isolated(
    works: Sequence[Callable[[], Value]], time_limit: float, log: Path | None
) -> list[tuple[Outcome, Value | None]]:
    """The same for each in turn. They share a process, until one crashes it or takes too long."""
    results: list[tuple[Outcome, Value | None]] = []
    while len(results) < len(works):
        for reason, value in _in_one_process(works[len(results) :], time_limit):
            if reason:
                print(reason, file=sys.stderr)
            outcome = Outcome("failed", reason, str(log or "")) if reason else Outcome("ok")
            results.append((outcome, value))
    return results


def _in_one_process(
    works: Sequence[Callable[[], Value]], time_limit: float
) -> list[tuple[str, Value | None]]:
    """For as many as the process lasts: the reason for a failure, or none and the value."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_report, args=(works, sender))
    child.start()
    sender.close()
    answers: list[tuple[str, Value | None]] = []
    try:
        for _ in works:
            if not receiver.poll(min(time_limit, LONGEST_WAIT)):
                return [*answers, (f"It passed the time limit of {time_limit:g} s.", None)]
            answers.append(receiver.recv())
        return answers
    except EOFError:
        child.join()
        if -child.exitcode in (signal.SIGINT, signal.SIGTERM):
            raise KeyboardInterrupt from None  # The run was stopped; the method did not fail.
        how = signal.strsignal(-child.exitcode) if child.exitcode < 0 else f"code {child.exitcode}"
        return [*answers, (f"It crashed the interpreter ({how}).", None)]
    finally:
        child.kill()
        child.join()


def _report(works: Sequence[Callable[[], object]], sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    for work in works:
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
