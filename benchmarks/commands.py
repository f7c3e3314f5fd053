"""What a user waits for: python benchmarks/commands.py [--full]

Everything runs in a temporary folder, with an empty compiler cache. --full adds the whole
benchmark, and what follows an edit to it.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from timing import publish

from santafe.data.systems import SYSTEMS
from santafe.paths import DEFAULT_CONFIG
from santafe.specs import Row

SWEEP = """
methods:
  ar: {like: ar, params: {order: %s, estimator: [least-squares, burg]}}
tasks: {laser-contest: {like: laser-contest, train: 5000, end: 5100, methods: [ar]}}
results: sweep
"""


def measure(folder: Path, what: str, line: str, limit: float, cache: str = "warm") -> Row:
    """Wall time, and the peak of all processes' memory together, shared pages counted once."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / cache)}
    start, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen(
        [sys.executable, "-m", "santafe", *line.split()], cwd=folder, env=environment, **quiet
    )
    while process.poll() is None:
        try:
            process.wait(1)
        except psutil.TimeoutExpired:
            peak = max(peak, sum(map(_memory, [process, *process.children(recursive=True)])))
    if process.returncode:
        raise SystemExit(f"santafe {line} failed.")
    row = {
        "what": what,
        "seconds": time.perf_counter() - start,
        "limit": limit,
        "peak MB": peak // 2**20 or None,
    }
    print(row, flush=True)
    return row


def _memory(process: psutil.Process) -> int:
    try:
        memory = process.memory_full_info()
    except psutil.Error:
        return 0
    return getattr(memory, "pss", memory.rss)


def full_run(folder: Path) -> list[Row]:
    config, run = folder / "config.yaml", "run --configfile config.yaml --cores 8"
    config.write_text(DEFAULT_CONFIG.read_text())
    rows = [
        measure(folder, "full run", run, 900, cache="full"),
        measure(folder, "nothing to do", run, 5),
    ]
    for what, old, new in [
        (
            "add a shorter horizon to one task",
            "horizons: [25, 50, 100], variance",
            "horizons: [10, 25, 50, 100], variance",
        ),
        (
            "add an AR variant to every task",
            "\nmethods:\n",
            "\nmethods:\n  ar8: {like: ar, params: {order: 8}}\n",
        ),
    ]:
        assert old in config.read_text(), f"The default config has no {old!r} to edit."
        config.write_text(config.read_text().replace(old, new))
        rows.append(measure(folder, what, run, 30))
    return rows


def main(full: bool) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.savetxt(folder / "series.csv", SYSTEMS["noisy-lorenz"](np.random.default_rng(0), 1000))
        (folder / "sweep.yaml").write_text(SWEEP % list(range(1, 1251)))
        rows = full_run(folder) if full else []
        rows += [
            measure(folder, "santafe --help", "--help", 0.5),
            measure(
                folder,
                "forecast 1,000 rows with ar",
                "forecast series.csv --horizon 20 --method ar",
                3,
            ),
            measure(
                folder,
                "compare on 1,000 rows",
                "compare series.csv --horizon 20",
                120,
                cache="compare",
            ),
            measure(
                folder, "plan a sweep of 5,000 jobs", "run --configfile sweep.yaml --dry-run", 60
            ),
            measure(folder, "quick config", "run --configfile quick --cores 8", 90, cache="quick"),
        ]
    publish("commands", rows)


if __name__ == "__main__":
    main(full="--full" in sys.argv)
