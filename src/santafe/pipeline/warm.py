"""A process that has imported the heavy libraries once, and forks for each job of a local run.

Importing takes longer than most jobs do: a third of a full run went on it. The job's own
process only hands over its log and waits, so this module imports little.
"""

import os
import socket
import sys

ADDRESS_VARIABLE = "SANTAFE_WARM"
_PRELOADED = """
    numba scipy.interpolate scipy.optimize scipy.signal scipy.spatial statsmodels.tsa.arima.model
    statsmodels.tsa.holtwinters sklearn.ensemble sklearn.gaussian_process sklearn.kernel_ridge
    matplotlib.backends.backend_agg matplotlib.backends.backend_pdf reservoirpy.nodes
    santafe.pipeline.runner santafe.pipeline.jobs.forecast
"""
# As Snakemake sets them for a job with one thread.
_THREADS = "OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR"


def start() -> object:
    """Start the warm process. It ends when the returned object, or this process, does."""
    import subprocess
    import tempfile

    folder = tempfile.TemporaryDirectory()  # Only this user can enter it.
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(address := f"{folder.name}/socket")
        except OSError:  # Too long a path, say. Jobs then start cold.
            return None
        listener.listen(1024)
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | {f"{library}_NUM_THREADS": "1" for library in _THREADS},
        )
    os.environ[ADDRESS_VARIABLE] = address
    return folder, process


def request(address: str, arguments: list[str]) -> int:
    """Have a job run with this process's output streams. Returns its exit code."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(address)
        socket.send_fds(connection, ["\0".join(arguments).encode()], [1, 2])
        return 0 if connection.recv(1) == b"0" else 1


def _serve(listener: socket.socket) -> None:
    import gc
    import select
    import signal
    from importlib import import_module

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    for module in _PRELOADED.split():
        import_module(module)
    gc.freeze()  # The forks' collectors would otherwise copy every page.
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # No zombies.
    # Standard input becomes readable when Snakemake has ended, however it ended.
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection:
            if not os.fork():
                listener.close()
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                _work(connection)


def _work(connection: socket.socket) -> None:
    import threading
    import traceback

    from santafe.pipeline.runner import run_job

    def end_with_requester() -> None:
        connection.recv(1)
        os._exit(1)

    try:
        message, streams, *_ = socket.recv_fds(connection, 65_536, 2)
        for number, stream in enumerate([os.open(os.devnull, os.O_RDONLY), *streams]):
            os.dup2(stream, number)
        threading.Thread(target=end_with_requester, daemon=True).start()
        code = run_job(*message.decode().split("\0"))
        sys.stdout.flush()
        connection.send(str(code).encode())
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
