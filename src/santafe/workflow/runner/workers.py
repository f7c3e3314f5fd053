"""The workers of the warm process, each of which runs one job after another.

A fork and its page faults take longer than most forecasts do, so a worker lasts while it can.
"""

import gc
import multiprocessing
import os
import sys
import threading
import traceback
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from santafe.workflow.runner import usage
from santafe.workflow.runner.command import main
from santafe.workflow.runner.isolation import child_kept, end_with_parent
from santafe.workflow.runner.pipes import Pipes, Request

_MOST_GROWTH_MB = 100
_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # Jobs make many objects, and few cycles.


def serve(pipes: Pipes, count: int) -> None:
    """Keep so many workers going. Standard input closes when Snakemake ends, however it ends."""
    context, new = multiprocessing.get_context("fork"), usage.of_this_process()
    workers: list[BaseProcess] = []
    while True:
        while len(workers) < count:
            workers.append(context.Process(target=_work, args=(pipes, new)))
            workers[-1].start()
        # A process that a user's method left behind would hold a dead worker's sentinel open.
        ready = wait([sys.stdin.fileno(), *(worker.sentinel for worker in workers)], timeout=1)
        for ended in [worker for worker in workers if not worker.is_alive()]:
            assert ended.pid
            pipes.remove_worker(ended.pid)
            workers.remove(ended)
        if sys.stdin.fileno() in ready:
            pipes.close()
            for worker in workers:
                worker.kill()
            return


def _work(pipes: Pipes, new: usage.Usage) -> None:
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    end_with_parent()
    try:
        pipes.add_worker()
    except FileNotFoundError:  # The run has just ended, and taken the folder with it.
        return
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    terminal = {stream: os.dup(stream) for stream in (1, 2)}
    with child_kept():
        while True:
            for stream, original in terminal.items():  # Away from the last job's log.
                os.dup2(original, stream)
            with pipes.next_request() as request:
                code = _run_job(request)
            if code or _is_worn(new):
                return


def _is_worn(new: usage.Usage) -> bool:
    """Whether it holds much memory, or has run a user's code, which may have changed anything."""
    used = usage.METER.read()
    return used.peak_mb > new.peak_mb + _MOST_GROWTH_MB or not used.packages <= new.packages


def _run_job(request: Request) -> int:
    done = threading.Event()

    def end_with_requester() -> None:
        os.read(request.line.fileno(), 1)
        if not done.is_set():
            os._exit(1)

    watcher = threading.Thread(target=end_with_requester, daemon=True)
    watcher.start()
    usage.METER.begin_job()
    try:
        code = main(request.arguments)
    except Exception:  # Into the job's log, before its requester goes and takes us along.
        traceback.print_exc()
        code = 1
    sys.stdout.flush()
    done.set()
    request.answer.write(b"%d\n" % code)
    watcher.join()
    return code
