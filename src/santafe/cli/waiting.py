"""A sign of life while a command works."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from santafe.cli.common import notify

_PATIENCE = 2.0  # Seconds.
_BETWEEN_LINES = 20.0  # Where a line cannot be rewritten.
_CLEAR_LINE = "\r\033[K"


@contextmanager
def showing_time(activity: str) -> Iterator[None]:
    """Once the block has taken a while, keep saying for how long it has run."""
    done, start = threading.Event(), time.monotonic()

    def elapsed() -> str:
        return f"{activity}: {time.monotonic() - start:.0f} s so far."

    def rewrite_line() -> None:
        if done.wait(_PATIENCE):
            return
        while not done.is_set():
            print(f"{_CLEAR_LINE}santafe: {elapsed()}", end="", file=sys.stderr, flush=True)
            done.wait(1)
        print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)

    def add_lines() -> None:
        pause = 2 * _PATIENCE
        while not done.wait(pause):
            notify(elapsed())
            pause = _BETWEEN_LINES

    thread = threading.Thread(target=rewrite_line if sys.stderr.isatty() else add_lines)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
