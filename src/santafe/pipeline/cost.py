"""What a job has cost so far, its finished child processes included."""

import resource
import sys


def usage() -> dict[str, float]:
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return {
        "cpu_seconds": round(sum(used.ru_utime + used.ru_stime for used in both), 3),
        "peak_mb": round(max(used.ru_maxrss for used in both) / per_megabyte, 1),
    }
