"""A job's log, to which both the job's process and its child write."""

import os
import sys
from pathlib import Path


def begin_log(log: Path) -> None:
    log.parent.mkdir(parents=True, exist_ok=True)
    log.write_bytes(b"")
    write_output_to(log)


def write_output_to(log: Path) -> None:
    """Redirect the streams themselves, so that compiled libraries and child processes follow."""
    with log.open("a") as file:
        os.dup2(file.fileno(), sys.stdout.fileno())
        os.dup2(file.fileno(), sys.stderr.fileno())
