"""A job's record in the results folder: what it read, what it wrote, and what it cost."""

import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from santafe.errors import InputError
from santafe.storage import read_json, sha256, write_json

_TIMESTAMP = ".snakemake_timestamp"  # Snakemake puts one into every output folder.


@dataclass(frozen=True)
class Record:
    digest: str  # Of the job's settings, code and libraries.
    status: str
    sources: list[str]  # The `stamp` of each job whose result it read.
    files: dict[str, tuple[int, str]]  # Each output's size and SHA-256, by its path in the results.
    cpu_seconds: float
    peak_mb: float

    @classmethod
    def open(cls, path: Path) -> "Record | None":
        """The record, or None if it is missing or damaged. Its job then simply runs again."""
        try:
            return cls(**read_json(path))
        except (FileNotFoundError, InputError, TypeError):
            return None

    def save(self, path: Path) -> None:
        write_json(path, asdict(self))


def stamp(record: Path) -> str:
    """A checksum that identifies one run of a job. Empty if the job has left no record."""
    return sha256(record)[:16] if record.is_file() else ""


def checksums(outputs: Iterable[Path], results: Path) -> dict[str, tuple[int, str]]:
    files = [file for path in outputs for file in (path.iterdir() if path.is_dir() else [path])]
    return {
        os.path.relpath(file, results): (file.stat().st_size, sha256(file))
        for file in sorted(set(files))
        if file.name != _TIMESTAMP
    }
