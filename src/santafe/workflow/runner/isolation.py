"""Run a method in a child process, so that an error, a crash or a timeout becomes a status."""

import multiprocessing
import os
import signal
import sys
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
from santafe.workflow.runner.orphans import end_with_parent, start_group_ender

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
    """Call `work` in the child. Return how it ended, and its value if it succeeded."""
    (result,) = each_isolated([work], time_limit, log)
    return result


def each_isolated(
    works: Sequence[Callable[[], Value]], time_limit: float, log: Path | None
) -> list[tuple[Outcome, Value | None]]:
    """Call each in turn. They share one child, which is replaced after a crash or a timeout."""
    results: list[tuple[Outcome, Value | None]] = []
    with child_kept():
        for work in works:
            reason, value = _CHILD.call(work, time_limit, log)
            if reason:
                print(reason, file=sys.stderr)
            outcome = Outcome("failed", reason, str(log or "")) if reason else Outcome("ok")
            results.append((outcome, value))
    return results


@contextmanager
def child_kept() -> Iterator[None]:
    """Keep one child for all calls in this block. It ends with the outermost such block."""
    _CHILD.keepers += 1
    try:
        yield
    finally:
        _CHILD.keepers -= 1
        if not _CHILD.keepers:
            _CHILD.end()


class _Child:
    """A process that calls the functions sent to it. It is started, or replaced, on demand.

    It leads a process group, so that whatever a method starts can be ended with it.
    """

    def __init__(self) -> None:
        self.keepers = 0  # How many `child_kept` blocks are open.
        self._process: BaseProcess | None = None

    def call(
        self, work: Callable[[], Value], time_limit: float, log: Path | None
    ) -> tuple[str, Value | None]:
        """Why the work failed (empty if it did not), and its value."""
        process = self._running()
        try:
            self._connection.send((work, log and log.absolute()))
            if not self._connection.poll(min(time_limit, LONGEST_WAIT)):
                self.end()
                return f"It passed the time limit of {time_limit:g} s.", None
            result, usage.METER.of_live_child = self._connection.recv()
            return result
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
        self._connection, child_end = context.Pipe()
        self._process = process = context.Process(target=_serve, args=[child_end])
        process.start()
        child_end.close()
        self._group_ender = start_group_ender(process.pid)
        return process


_CHILD = _Child()


def _crash(exit_code: int) -> str:
    if -exit_code in (signal.SIGINT, signal.SIGTERM):
        raise KeyboardInterrupt from None  # The run was stopped; the method did not fail.
    how = signal.strsignal(-exit_code) if exit_code < 0 else f"code {exit_code}"
    return f"It crashed the interpreter ({how})."


def _serve(connection: Connection) -> None:
    os.setpgid(0, 0)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    end_with_parent()
    # A crash shows as a closed connection, so processes that a method starts must not hold it open.
    os.set_inheritable(connection.fileno(), False)
    os.register_at_fork(after_in_child=connection.close)
    current_log = None
    while True:
        work, log = connection.recv()
        if log and log != current_log:
            write_output_to(current_log := log)
            with warnings.catch_warnings():  # So that the new log shows each warning again.
                pass
        connection.send((_result_of(work), usage.of_this_process()))


def _result_of(work: Callable[[], object]) -> tuple[str, object]:
    try:
        return "", work()
    except BaseException as error:
        traceback.print_exc()
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        # A file name in the message may not be valid Unicode.
        text = f"{kind}{error}".encode(errors="backslashreplace").decode()
        return " ".join(text.split())[:500], None
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
