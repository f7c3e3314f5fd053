"""End the processes of a killed run, which would go on writing to a folder that is not locked."""

import multiprocessing
import os
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress

RUN_VARIABLE = "_SANTAFE_RUN"  # The process id of a run whose jobs are on the same machine.
# Wait for the input to close, then end the process group $1. The pause lets a pool clean up.
_END_GROUP = 'read _; kill -TERM -"$1" && sleep 0.5 && kill -KILL -"$1"'


def end_with_run() -> None:
    def wait_for_run() -> None:
        with suppress(OSError):
            while True:
                os.kill(int(run), 0)  # Signal 0 only asks whether the process exists.
                time.sleep(1)

    if run := os.environ.pop(RUN_VARIABLE, ""):
        _exit_after(wait_for_run)


def end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        _exit_after(parent.join)


def start_group_ender(leader: int) -> subprocess.Popen[bytes]:
    """Start a shell that ends a process group once we close the shell's input, or die.

    Unlike a thread of ours, it outlives a killed job and works while Python is busy.
    """
    return subprocess.Popen(
        ["/bin/sh", "-c", _END_GROUP, "sh", str(leader)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def _exit_after(wait: Callable[[], None]) -> None:
    def watch() -> None:
        wait()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
