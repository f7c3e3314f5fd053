"""Running a method in a process of its own, so that whatever it does becomes a status."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from santafe.errors import InputError
from santafe.workflow.runner import usage
from santafe.workflow.runner.logs import write_output_to

LONGEST_WAIT = 10**6  # Seconds. Longer waits overflow the operating system's timer.

# Once its input closes, this ends the process group $1. Unlike a thread of ours, it outlives a
# killed job and needs no free interpreter. A pool's helpers get a moment to clean up.
_END_GROUP = 'read _; kill -TERM -"$1" && sleep 0.5 && kill -KILL -"$1"'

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
    with child_kept():
        for work in works:
            reason, value = _CHILD.do(work, time_limit, log)
            if reason:
                print(reason, file=sys.stderr)
            outcome = Outcome("failed", reason, str(log or "")) if reason else Outcome("ok")
            results.append((outcome, value))
    return results


@contextmanager
def child_kept() -> Iterator[None]:
    """Let the works of this block share a process. It ends with the outermost such block."""
    _CHILD.keepers += 1
    try:
        yield
    finally:
        _CHILD.keepers -= 1
        if not _CHILD.keepers:
            _CHILD.end()


def end_with_parent() -> None:
    def watch(parent: BaseProcess) -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, args=[multiprocessing.parent_process()], daemon=True).start()


class _Child:
    """A process that does the works it is sent. It is started, and replaced, as they need it.

    It leads a process group, so that whatever a method starts can be ended with it.
    """

    def __init__(self) -> None:
        self.keepers = 0
        self._process: BaseProcess | None = None

    def do(
        self, work: Callable[[], Value], time_limit: float, log: Path | None
    ) -> tuple[str, Value | None]:
        """The reason for a failure, or none and the value."""
        process = self._running()
        try:
            self._connection.send((work, log and log.absolute()))
            if not self._connection.poll(min(time_limit, LONGEST_WAIT)):
                self.end()
                return f"It passed the time limit of {time_limit:g} s.", None
            answer, usage.METER.of_live_child = self._connection.recv()
            return answer
        except (EOFError, ConnectionError):
            process.join()
            self.end()
            return _crash(process.exitcode or 0), None

    def end(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
            self._connection.close()
            self._group_ender.communicate()
            self._process, usage.METER.of_live_child = None, usage.Usage()

    def _running(self) -> BaseProcess:
        if self._process and self._process.is_alive():
            return self._process
        self.end()
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self._connection, its_end = context.Pipe()
        self._process = process = context.Process(target=_do_works, args=[its_end])
        process.start()
        its_end.close()
        self._group_ender = subprocess.Popen(
            ["/bin/sh", "-c", _END_GROUP, "sh", str(process.pid)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        return process


_CHILD = _Child()


def _crash(exit_code: int) -> str:
    if -exit_code in (signal.SIGINT, signal.SIGTERM):
        raise KeyboardInterrupt from None  # The run was stopped; the method did not fail.
    how = signal.strsignal(-exit_code) if exit_code < 0 else f"code {exit_code}"
    return f"It crashed the interpreter ({how})."


def _do_works(connection: Connection) -> None:
    os.setpgid(0, 0)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    end_with_parent()
    # A method's own children must not hold the connection open: its end is how a crash shows.
    os.set_inheritable(connection.fileno(), False)
    os.register_at_fork(after_in_child=connection.close)
    present_log = None
    while True:
        work, log = connection.recv()
        if log and log != present_log:
            write_output_to(present_log := log)
            with warnings.catch_warnings():  # This forgets which were shown in the last log.
                pass
        connection.send((_answer_of(work), usage.of_this_process()))


def _answer_of(work: Callable[[], object]) -> tuple[str, object]:
    try:
        return "", work()
    except BaseException as error:
        traceback.print_exc()
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        text = f"{kind}{error}".encode(errors="backslashreplace").decode()  # A name may be no text.
        return " ".join(text.split())[:500], None
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
