"""Where a data set's files may be at hand, and whether a download is allowed."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Places:
    """Where files are kept, and where they are looked for before a download."""

    cache: Path
    mirrors: list[Path]


def is_offline() -> bool:
    return os.environ.get("SANTAFE_OFFLINE", "") not in ("", "0")


def find_copy(name: str, cache: Path, mirrors: Sequence[Path]) -> Path | None:
    named = [Path(mirror).expanduser()] if (mirror := os.environ.get("SANTAFE_MIRROR")) else []
    return next((d / name for d in [cache, *named, *mirrors] if (d / name).is_file()), None)
