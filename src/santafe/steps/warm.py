"""A process that has imported the heavy libraries once, and runs the steps of a local run.

Importing takes longer than most jobs do. A step that finds no such process simply does its own
work, so the rules are the same either way. Each job asks for it through `launch`.
"""

import os
import signal
import socket
import subprocess
import sys
import tempfile

from santafe.garbage import uncollected
from santafe.steps.launch import SERVER_VARIABLE

# As Snakemake sets them for a job with one thread.
_THREADS = "OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR"
# glibc would hand numpy's freed arrays back to the system, and then fault each page in again.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**28), "MALLOC_MMAP_THRESHOLD_": str(2**25)}


def start(cores: int | None) -> object:
    """Start the warm process. It ends when the returned object, or this process, does."""
    if sys.platform != "linux" or os.environ.get("SANTAFE_WARM") == "0":
        return None
    # More jobs than the machine has cores would only push each other out of the caches.
    workers = min(len(os.sched_getaffinity(0)), cores or sys.maxsize)
    folder = tempfile.TemporaryDirectory()  # Only this user can enter it.
    address = f"{folder.name}/socket"
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(address)
        except OSError:  # Too long a path, say.
            return None
        listener.listen(1024)
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno()), str(workers)],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=_KEEP_MEMORY | os.environ | {f"{name}_NUM_THREADS": "1" for name in _THREADS},
        )
    os.environ[SERVER_VARIABLE] = f"{os.getsid(0)} {address}"
    return folder, process


def _serve(listener: socket.socket, count: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with uncollected():
        from santafe.steps.warm_up import warm_up
        from santafe.steps.workers import serve

        warm_up()
    serve(listener, count)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])), int(sys.argv[2]))
