"""Short digests of settings, of files and of what is installed."""

import hashlib
import json
import sys
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any

from santafe.storage import sha256


def digest(content: Any) -> str:
    text = json.dumps(content, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    """Of a file's content, or of the names and content of a folder's files. Empty for neither."""
    try:
        if path.is_dir():
            return digest({str(file.relative_to(path)): sha256(file) for file in _files_in(path)})
        return sha256(path) if path.is_file() else ""
    except OSError:  # Whatever needs the file will say what is wrong with it.
        return ""


def _files_in(folder: Path) -> list[Path]:
    """Less those that change by themselves: compiled Python, and hidden ones such as git's."""
    files = []
    for path in folder.iterdir():
        if path.name.startswith((".", "__pycache__")):
            continue
        if path.is_file():
            files.append(path)
        elif path.is_dir() and not folder.resolve().is_relative_to(path.resolve()):  # No loops.
            files += _files_in(path)
    return files


def without_places(settings: Any) -> Any:
    """Settings less the fields marked `compare=False`, which say where things lie, not what."""
    if is_dataclass(settings):
        compared = [field.name for field in fields(settings) if field.compare]
        return {name: without_places(getattr(settings, name)) for name in compared}
    if isinstance(settings, Mapping):
        return {key: without_places(value) for key, value in settings.items()}
    return settings


def installed_packages() -> str:
    """A digest that changes whenever a package is installed, upgraded or removed."""
    patterns = "*.dist-info/METADATA", "*.egg-info/PKG-INFO"
    files = [file for folder in sys.path for each in patterns for file in Path(folder).glob(each)]
    return digest([(file, file.stat().st_mtime_ns) for file in files])
