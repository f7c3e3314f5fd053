"""What a job leaves in the results folder about itself: what it was asked, and what that cost."""

from dataclasses import asdict, dataclass
from pathlib import Path

from santafe.data.places import is_offline
from santafe.errors import InputError
from santafe.steps.usage import cpu_seconds, peak_mb
from santafe.storage import read_json, write_json


@dataclass(frozen=True)
class Record:
    digest: str  # Of the job's settings, code and libraries.
    status: str
    offline: bool
    files: list[str]  # The names in its output folder, if it has one.
    cpu_seconds: float
    peak_mb: float

    @classmethod
    def of_this_process(cls, digest: str, status: str, folder: Path | None) -> "Record":
        files = sorted(path.name for path in folder.iterdir()) if folder else []
        return cls(digest, status, is_offline(), files, cpu_seconds(), peak_mb())

    @classmethod
    def open(cls, path: Path) -> "Record | None":
        """The record, or None if it is missing or damaged. Its job then simply runs again."""
        try:
            return cls(**read_json(path))
        except (FileNotFoundError, InputError, TypeError):
            return None

    def save(self, path: Path) -> None:
        write_json(path, asdict(self))
