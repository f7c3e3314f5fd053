"""From a path to bytes, within the reader's limits."""

import gzip
import io
import sys
import zlib
from pathlib import Path

from santafe.errors import InputError, require

MAX_BYTES = 200_000_000
MAX_ROWS = 5_000_000


def read_bytes(path: Path) -> bytes:
    """The content of a file, or of standard input if the path is "-". gzip is undone."""
    too_large = f"{path} is over the limit of {MAX_BYTES // 10**6} MB. Keep the columns you need."
    try:
        if str(path) == "-":
            content = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            require(path.stat().st_size <= MAX_BYTES, too_large)
            with path.open("rb") as file:
                content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    require(len(content) <= MAX_BYTES, too_large)
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{path} is a damaged gzip file. Fetch or pack it again.") from None
        require(len(content) <= MAX_BYTES, too_large)
    return content


def check_length(name: str, rows: int) -> None:
    require(rows <= MAX_ROWS, f"{name} is over the limit of {MAX_ROWS:,} rows. Use its last part.")
