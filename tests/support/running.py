"""Running the real commands in a folder of their own."""

import re
import subprocess
import sys
from pathlib import Path

from santafe.tables import read_csv

COMMAND = [sys.executable, "-m", "santafe"]


def santafe(folder, *arguments, check=True, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=600,
        **options,
    )
    assert "Traceback" not in done.stderr
    assert (done.returncode == 0) == check, done.stdout + done.stderr
    return done


def run(folder, *flags, **options):
    return santafe(folder, "run", "--configfile", "my.yaml", *flags, **options)


def planned(folder):
    """How many jobs of each rule a run would start."""
    stats = run(folder, "--dry-run").stdout
    return {
        rule: int(n)
        for rule, n in re.findall(r"^(\w+) +(\d+)$", stats, re.MULTILINE)
        if rule not in ("all", "total")
    }


def scores(folder):
    return read_csv(Path(folder, "results", "tables", "scores.csv"))


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
