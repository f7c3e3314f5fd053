"""A process that has imported the heavy libraries once, and forks for each step of a local run.

Importing takes longer than most jobs do. A step that finds no such process simply does its own
work, so the rules are the same either way. This module imports little: every step starts here.
"""

import os
import socket
import sys

_SERVER = "_SANTAFE_WARM_SERVER"  # Holds the session that it serves, and its socket.
# As Snakemake sets them for a job with one thread.
_THREADS = "OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR"
# glibc would hand numpy's freed arrays back to the system, and then fault each page in again.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**28), "MALLOC_MMAP_THRESHOLD_": str(2**25)}


def start() -> object:
    """Start the warm process. It ends when the returned object, or this process, does."""
    import subprocess
    import tempfile

    if sys.platform != "linux" or os.environ.get("SANTAFE_WARM") == "0":
        return None
    folder = tempfile.TemporaryDirectory()  # Only this user can enter it.
    address = f"{folder.name}/socket"
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(address)
        except OSError:  # Too long a path, say.
            return None
        listener.listen(1024)
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=_KEEP_MEMORY | os.environ | {f"{name}_NUM_THREADS": "1" for name in _THREADS},
        )
    os.environ[_SERVER] = f"{os.getsid(0)} {address}"
    return folder, process


def delegate(arguments: list[str]) -> int | None:
    """Have the warm process run a step. Returns its exit code, or None if there is no such process.

    A cluster job inherits the variable but runs in another session, and must stay in it.
    """
    session, _, address = os.environ.get(_SERVER, "").partition(" ")
    if session != str(os.getsid(0)):
        return None
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(address)
        except OSError:
            return None
        request = os.fsencode("\0".join(arguments))
        connection.sendall(b"%d\n%s" % (len(request), request))
        return 0 if connection.recv(1) == b"0" else 1


def _serve(listener: socket.socket) -> None:
    import select
    import signal

    from santafe.garbage import uncollected

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with uncollected():
        from santafe.steps.warm_up import warm_up

        warm_up()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # No zombies.
    # More jobs than cores would only push each other out of the caches, so the others wait.
    cores = len(os.sched_getaffinity(0))
    running: list[int] = []  # For each job, a pipe that becomes readable when it has ended.
    while True:
        waiting = [listener] if len(running) < cores else []
        ready, _, _ = select.select([sys.stdin, *running, *waiting], [], [])
        if sys.stdin in ready:  # Snakemake has ended, however it ended.
            return
        for ended in set(running).intersection(ready):
            running.remove(ended)
            os.close(ended)
        if listener in ready:
            running.append(_fork_job(listener))


def _fork_job(listener: socket.socket) -> int:
    import signal

    ended, held_open = os.pipe()
    with listener.accept()[0] as connection:
        if not os.fork():
            listener.close()
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            _work(connection)
    os.close(held_open)
    return ended


def _work(connection: socket.socket) -> None:
    import threading
    import traceback

    from santafe.steps.command import main

    def end_with_requester() -> None:
        connection.recv(1)
        os._exit(1)

    try:
        os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
        with connection.makefile("rb") as stream:
            request = stream.read(int(stream.readline()))
        threading.Thread(target=end_with_requester, daemon=True).start()
        code = main(os.fsdecode(request).split("\0"))
        sys.stdout.flush()
        connection.send(str(code).encode())
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
