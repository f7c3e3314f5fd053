"""Short digests of settings, of files and of what is installed."""

import hashlib
import json
import sys
from pathlib import Path
from typing import Any

from santafe.storage import sha256


def digest(content: Any) -> str:
    text = json.dumps(content, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    return sha256(path) if path.is_file() else ""


def installed_packages() -> str:
    """A digest that changes whenever a package is installed, upgraded or removed."""
    patterns = "*.dist-info/METADATA", "*.egg-info/PKG-INFO"
    files = [file for folder in sys.path for own in patterns for file in Path(folder).glob(own)]
    return digest([(file, file.stat().st_mtime_ns) for file in files])
