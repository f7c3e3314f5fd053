"""Files that appear whole or not at all, and that say which format they are in."""

import hashlib
import json
import os
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from santafe.errors import InputError

if TYPE_CHECKING:  # numpy is imported late: a run with nothing to do reads no array.
    from santafe.series import Array

FORMAT_VERSION = 1


class Damaged(InputError):
    """A stored file is cut short or garbled."""

    def __str__(self) -> str:
        return f"{self.args[0]} is damaged. Run the benchmark again, which rebuilds it."


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a temporary path that takes the place of `path` once the block has ended well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.getpid()}.partial.{path.name}")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic(path) as partial:
        # A file's name, quoted in a message, may hold bytes that are no text.
        partial.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")


def write_json(path: Path, content: Mapping[str, object], indent: int | None = None) -> None:
    stamped = {"format_version": FORMAT_VERSION, **content}
    write_text(
        path, json.dumps(stamped, indent=indent, default=lambda value: value.tolist()) + "\n"
    )


def read_json(path: Path) -> dict[str, Any]:
    try:
        return _unstamped(path, json.loads(path.read_text(encoding="utf-8")))
    except (json.JSONDecodeError, UnicodeDecodeError):
        raise Damaged(path) from None


def write_arrays(path: Path, facts: Mapping[str, object], **arrays: Any) -> None:
    """Write an .npz file. The facts go into its entry `facts`, as JSON."""
    import numpy as np

    stamped = json.dumps({"format_version": FORMAT_VERSION, **facts})
    with atomic(path) as partial, partial.open("wb") as file:
        np.savez(file, facts=stamped, **arrays)


def read_facts(path: Path) -> dict[str, Any]:
    with _opened_arrays(path) as stored:
        facts = json.loads(stored["facts"].item())
    return _unstamped(path, facts)


def read_arrays(path: Path) -> dict[str, "Array"]:
    with _opened_arrays(path) as stored:
        return {name: stored[name] for name in stored if name != "facts"}


@contextmanager
def _opened_arrays(path: Path) -> Iterator[Any]:
    import numpy as np

    try:
        with path.open("rb") as file, np.load(file) as stored:
            yield stored
    except (zipfile.BadZipFile, EOFError, ValueError):
        raise Damaged(path) from None


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _unstamped(path: Path, content: Any) -> dict[str, Any]:
    version = content.pop("format_version", None) if isinstance(content, dict) else None
    if not isinstance(version, int):
        raise InputError(f"{path} was not written by santafe. Move it, or use another folder.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} is in results format {version}, and this santafe reads up to format "
            f"{FORMAT_VERSION}. Upgrade santafe-bench, or use another results folder."
        )
    return content
