"""Show the elapsed time while a command works."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from santafe.processes.tally import Tally

_CLEAR_LINE = "\r\033[K"


@contextmanager
def showing_time(activity: str, tally: Tally | None = None) -> Iterator[None]:
    """Once the block has taken a while, keep saying for how long it has run, and how far."""
    done, start = threading.Event(), time.monotonic()

    # A terminal's line is rewritten every second. A log gets a new one now and then.
    on_terminal = sys.stderr.isatty()
    first_pause, later_pauses, before, after = (
        (2, 1, _CLEAR_LINE, "") if on_terminal else (4, 20, "", "\n")
    )

    def keep_showing() -> None:
        if done.wait(first_pause):
            return
        while not done.is_set():
            text = f"santafe: {activity}: {time.monotonic() - start:.0f} s so far"
            text += f"; {tally}." if tally else "."
            print(before + text, end=after, file=sys.stderr, flush=True)
            done.wait(later_pauses)
        print(before, end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=keep_showing)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
