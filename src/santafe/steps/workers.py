"""The workers of the warm process, each of which runs one job after another.

A fork and its page faults take longer than most forecasts do, so a worker lasts while it can.
"""

import gc
import multiprocessing
import os
import socket
import sys
import threading
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from santafe.steps import usage
from santafe.steps.command import main
from santafe.steps.isolation import child_kept, end_with_parent

_MOST_GROWTH_MB = 100
_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # Jobs make many objects, and few cycles.


def serve(listener: socket.socket, count: int) -> None:
    """Keep so many workers going. Standard input closes when Snakemake ends, however it ends."""
    context, new = multiprocessing.get_context("fork"), usage.of_this_process()
    workers: list[BaseProcess] = []
    while True:
        while len(workers) < count:
            workers.append(context.Process(target=_work, args=(listener, new)))
            workers[-1].start()
        # A process that a user's method left behind would hold a dead worker's sentinel open.
        ready = wait([sys.stdin.fileno(), *(worker.sentinel for worker in workers)], timeout=1)
        workers = [worker for worker in workers if worker.is_alive()]
        if sys.stdin.fileno() in ready:
            for worker in workers:
                worker.kill()
            return


def _work(listener: socket.socket, new: usage.Usage) -> None:
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    end_with_parent()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    terminal = {stream: os.dup(stream) for stream in (1, 2)}
    with child_kept():
        while True:
            for stream, original in terminal.items():  # Away from the last job's log.
                os.dup2(original, stream)
            with listener.accept()[0] as connection:
                code = _run_job(connection)
            if code or _is_worn(new):
                return


def _is_worn(new: usage.Usage) -> bool:
    """Whether it holds much memory, or has run a user's code, which may have changed anything."""
    used = usage.METER.read()
    return used.peak_mb > new.peak_mb + _MOST_GROWTH_MB or not used.packages <= new.packages


def _run_job(connection: socket.socket) -> int:
    done = threading.Event()

    def end_with_requester() -> None:
        connection.recv(1)
        if not done.is_set():
            os._exit(1)

    with connection.makefile("rb") as stream:
        request = stream.read(int(stream.readline()))
    watcher = threading.Thread(target=end_with_requester, daemon=True)
    watcher.start()
    usage.METER.begin_job()
    code = main(os.fsdecode(request).split("\0"))
    sys.stdout.flush()
    done.set()
    connection.send(str(code).encode())
    connection.shutdown(socket.SHUT_RDWR)
    watcher.join()
    return code
