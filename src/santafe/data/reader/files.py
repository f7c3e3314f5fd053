"""From a path to bytes, within the reader's limits."""

import gzip
import io
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from santafe.data.reader.wording import some
from santafe.errors import InputError, require
from santafe.garbage import collection_paused

MAX_BYTES = 200_000_000
MAX_WORKBOOK_BYTES = 1_000_000_000  # Unpacked. XML is wordier than CSV.
MAX_PACKING = 30  # Unpacked size over packed. Workbooks of real data stay below 15.
MAX_ROWS = 5_000_000
MAX_CELLS = 170_000_000  # At two pointers each, so many fill 3 GB.
ZIP_MARK = b"PK\x03\x04"


def name_of(path: Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def read_bytes(path: Path) -> bytes:
    """The content of a file, or of standard input if the path is "-". gzip is undone."""
    try:
        if str(path) == "-":
            content = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            check_size(str(path), path.stat().st_size)
            with path.open("rb") as file:
                content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    check_size(str(path), len(content))
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{path} is a damaged gzip file. Fetch or pack it again.") from None
        check_size(str(path), len(content))
    return content


def zipped_sizes(name: str, content: bytes) -> dict[str, int]:
    """The unpacked size of each file in a zip archive. Those that macOS adds are left out."""
    with refusing(f"{name} is not a readable xlsx workbook or zip archive. Fetch it again."):
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    return {
        member.filename: member.file_size
        for member in members
        if not member.filename.endswith(("/", ".DS_Store"))
        and not member.filename.startswith("__MACOSX/")
    }


def only_zipped_file(name: str, content: bytes) -> bytes:
    sizes = zipped_sizes(name, content)
    require("mimetype" not in sizes, f"{name} is an OpenDocument file. Save it as CSV or xlsx.")
    require(
        len(sizes) == 1,
        f"{name} is a zip archive of {len(sizes):,} files ({some(list(sizes))}). "
        "Unpack it, and give the file that you want.",
    )
    ((member, size),) = sizes.items()
    check_size(name, size)
    with (
        refusing(f"{name} is a damaged or encrypted zip archive. Unpack it yourself."),
        zipfile.ZipFile(io.BytesIO(content)).open(member) as file,
    ):
        return file.read(size)


def check_size(name: str, size: int) -> None:
    require(
        size <= MAX_BYTES,
        f"{name} is over the limit of {MAX_BYTES // 10**6} MB. Keep the columns you need.",
    )


def check_workbook_size(name: str, content: bytes) -> None:
    """Refuse a small file that unpacks to a huge workbook, which would take minutes to read."""
    limit = min(max(MAX_PACKING * len(content), MAX_BYTES), MAX_WORKBOOK_BYTES)
    size = sum(zipped_sizes(name, content).values())
    require(
        size <= limit,
        f"{name} unpacks to {size / 10**6:,.0f} MB, which is over the limit of "
        f"{limit / 10**6:,.0f} MB for a workbook of its size. Save one sheet as CSV.",
    )


def check_length(name: str, rows: int) -> None:
    require(rows <= MAX_ROWS, f"{name} is over the limit of {MAX_ROWS:,} rows. Use its last part.")


def check_cells(name: str, cells: int, by_column: bool = False) -> None:
    """A file stored by row is held twice, as rows and as columns, so its limit is lower."""
    limit = 2 * MAX_CELLS if by_column else MAX_CELLS
    if cells > limit:
        raise InputError(
            f"{name} is over the limit of {limit:,} cells, empty ones included. "
            "Keep the columns you need."
        )


@contextmanager
def refusing(message: str) -> Iterator[None]:
    """Turn whatever a library raises for a damaged file into an InputError with this message."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:
        raise InputError(message) from None


@contextmanager
def managing_memory(path: Path) -> Iterator[None]:
    """Pause garbage collection while a file is read, and report a lack of memory plainly."""
    try:
        with collection_paused():  # With a million rows, it would take a third of the time.
            yield
    except MemoryError as error:
        error.__traceback__ = None  # Its frames hold the cells.
        raise InputError(
            f"{name_of(path)} does not fit into memory. Keep the rows and columns you need."
        ) from None
