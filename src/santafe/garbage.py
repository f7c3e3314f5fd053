"""Sparing Python's garbage collector the search among many objects that are all in use."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collection_paused() -> Iterator[None]:
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def uncollected() -> Iterator[None]:
    """Look for no garbage among what exists at the end of this block, then or later.

    Around heavy imports that saves a third of the time, and a fork then copies fewer pages.
    """
    with collection_paused():
        try:
            yield
        finally:
            gc.freeze()
