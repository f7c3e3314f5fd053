"""The running job's CPU time, memory and imports, in this process and in its child."""

import sys
from functools import lru_cache
from typing import NamedTuple


class Usage(NamedTuple):
    cpu_seconds: float = 0.0
    peak_mb: float = 0.0  # The most that any one process has held.
    packages: frozenset[str] = frozenset()  # Those imported, but for the standard library.


def of_this_process() -> Usage:
    """Since it began, with its children that have ended."""
    import resource  # Windows has none, and needs none for a forecast.

    used = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Usage(
        cpu_seconds=sum(part.ru_utime + part.ru_stime for part in used),
        peak_mb=max(part.ru_maxrss for part in used) / per_megabyte,
        packages=_packages(len(sys.modules)),
    )


@lru_cache(maxsize=1)
def _packages(module_count: int) -> frozenset[str]:
    """The imported packages. Listing them is slow, so it is redone only when the count changes."""
    return frozenset(name for name in sys.modules if "." not in name) - sys.stdlib_module_names


class _Meter:
    def __init__(self) -> None:
        self.of_live_child = Usage()  # As it last reported: getrusage counts only ended children.
        self.earlier_jobs = 0.0  # The CPU seconds of those that this process ran before.

    def begin_job(self) -> None:
        self.earlier_jobs += self.read().cpu_seconds

    def read(self) -> Usage:
        """The CPU time of this job alone. Memory and packages include those of earlier jobs."""
        parent, child = of_this_process(), self.of_live_child
        return Usage(
            cpu_seconds=parent.cpu_seconds + child.cpu_seconds - self.earlier_jobs,
            peak_mb=max(parent.peak_mb, child.peak_mb),
            packages=parent.packages | child.packages,
        )


METER = _Meter()


def cpu_seconds() -> float:
    return round(METER.read().cpu_seconds, 3)


def peak_mb() -> float:
    return round(METER.read().peak_mb, 1)
