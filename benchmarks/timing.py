"""What the benchmarks share. Import it first: it keeps every library to one thread."""

import os

os.environ |= dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")

import time
from collections.abc import Callable
from pathlib import Path

from santafe.specs import Row
from santafe.storage import write_text
from santafe.tables import as_csv, as_text


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def alternate(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """Each work's best time. They take turns, so that a busy moment cannot favour one."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return list(map(min, zip(*times, strict=True)))


def publish(name: str, rows: list[Row]) -> None:
    print(as_text(rows))
    write_text(Path("results", f"{name}.csv"), as_csv(rows))
