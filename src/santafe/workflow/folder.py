"""The results folder: whose it is, and who is writing to it."""

from contextlib import suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from santafe.errors import InputError, require
from santafe.storage import Damaged, read_json, write_json

_MARKER = ".santafe.json"
_FIRST_RECORDS = "records/fetch", "records/prepare_own", "records/study"
_OURS = (
    "data errors external figures fits forecasts free-runs logs manifest.json records report.html "
    "scores studies summary.json tables"
)


def check_owner(results: Path) -> None:
    """Refuse a folder in a newer format, or one in which a run would overwrite a user's files."""
    require(not results.is_file(), f"{results} is a file. Set `results` to a folder.")
    # A workflow that uses ours as a module leaves no marker, only records.
    if any((results / name).exists() for name in (_MARKER, *_FIRST_RECORDS)):
        for name in (_MARKER, "manifest.json"):
            with suppress(FileNotFoundError, Damaged):  # The run writes both again.
                read_json(results / name)
    elif taken := [name for name in _OURS.split() if (results / name).exists()]:
        raise InputError(
            f"{results / taken[0]} was not written by santafe, and a run would write there. "
            "Move it, or set `results` to another folder."
        )


def claim(results: Path) -> BaseFileLock:
    """Mark the folder as ours, and hold it until this process ends, however it ends."""
    held = FileLock(results / ".lock", blocking=False, thread_local=False)
    try:
        held.acquire()
    except Timeout:
        raise InputError(
            f"Another run is writing to {results.absolute()}. Wait for it to end, or stop it."
        ) from None
    write_json(results / _MARKER, {})
    return held
