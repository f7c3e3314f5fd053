"""The processor, which decides the last digits of a result."""

import os
import platform
from pathlib import Path

from threadpoolctl import threadpool_info


def processor() -> str:
    """Its name, and the code that BLAS and numba run on it."""
    from llvmlite import binding

    kernels = {pool.get("architecture") for pool in threadpool_info() if pool["user_api"] == "blas"}
    blas = " and ".join(sorted(filter(None, kernels))) or "unknown"
    target = os.environ.get("NUMBA_CPU_NAME") or binding.get_host_cpu_name()
    return f"{_name()}, with the BLAS kernel {blas} and the numba target {target}"


def _name() -> str:
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor() or platform.machine()
