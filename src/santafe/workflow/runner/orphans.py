"""Ending a job whose run was killed. It would go on writing to a folder that nobody has locked."""

import os
import threading
import time
from contextlib import suppress

RUN_VARIABLE = "_SANTAFE_RUN"  # The process id of a run whose jobs are on its own machine.


def end_with_run() -> None:
    if run := os.environ.pop(RUN_VARIABLE, None):
        threading.Thread(target=_exit_after, args=[int(run)], daemon=True).start()


def _exit_after(process: int) -> None:
    with suppress(OSError):
        while True:
            os.kill(process, 0)  # This only asks whether it exists.
            time.sleep(1)
    os._exit(1)
