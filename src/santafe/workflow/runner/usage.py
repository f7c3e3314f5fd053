"""What the running job has used, in this process and in the child that does its risky work."""

import resource
import sys
from functools import lru_cache
from typing import NamedTuple


class Usage(NamedTuple):
    cpu_seconds: float = 0.0
    peak_mb: float = 0.0  # The most that any one process has held.
    packages: frozenset[str] = frozenset()  # Those imported, but for the standard library.


def of_this_process() -> Usage:
    """Since it began, with its children that have ended."""
    used = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Usage(
        cpu_seconds=sum(own.ru_utime + own.ru_stime for own in used),
        peak_mb=max(own.ru_maxrss for own in used) / per_megabyte,
        packages=_packages(len(sys.modules)),
    )


@lru_cache(maxsize=1)
def _packages(module_count: int) -> frozenset[str]:
    """Thousands of names take a while to sift, and seldom change. The count is the cache's key."""
    return frozenset(name for name in sys.modules if "." not in name) - sys.stdlib_module_names


class _Meter:
    def __init__(self) -> None:
        self.of_live_child = Usage()  # As it last reported. The system tells only after its end.
        self.earlier_jobs = 0.0  # The CPU seconds of those that this process ran before.

    def begin_job(self) -> None:
        self.earlier_jobs += self.read().cpu_seconds

    def read(self) -> Usage:
        """The job's own CPU time. The memory and the packages are those of earlier jobs too."""
        own, child = of_this_process(), self.of_live_child
        return Usage(
            cpu_seconds=own.cpu_seconds + child.cpu_seconds - self.earlier_jobs,
            peak_mb=max(own.peak_mb, child.peak_mb),
            packages=own.packages | child.packages,
        )


METER = _Meter()


def cpu_seconds() -> float:
    return round(METER.read().cpu_seconds, 3)


def peak_mb() -> float:
    return round(METER.read().peak_mb, 1)
