"""From a file in any supported format to rows of text cells."""

import codecs
import csv
import io
import re
import sys
import zipfile
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from santafe.errors import InputError, require

MAX_BYTES = 200_000_000
MAX_ROWS = 5_000_000
COMMENT_MARKS = ("#", "%", "//")
_SAMPLE = 200
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_SPACED_CELL = re.compile(r'"[^"]*"|\S+(?:\s\d\d?:\d\d\S*)?')  # A date keeps its clock time.
_ONE_NUMBER = re.compile(r"[-+\u2212]?[\d.]*\d,\d+([eE][-+]?\d+)?")


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_bytes(path: Path) -> bytes:
    """The content of a file, or of standard input if the path is "-"."""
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
    return content


def decode(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace")
    # Without a mark, UTF-16 shows in the zero byte of each Latin character.
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > len(content[:400]) / 4:
        return content.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def split_rows(name: str, content: bytes, decimal: str | None) -> tuple[list[Row], str]:
    """The rows that are not blank, and the delimiter (empty for a binary format)."""
    if content.startswith(b"PK\x03\x04"):
        return _workbook_rows(name, content), ""
    if content.startswith(b"\x93NUMPY"):
        return _array_rows(name, content), ""
    text = decode(content).rstrip("\x1a")
    require(
        "\0" not in text,
        f"{name} is not a text, xlsx or npy file. Save it as CSV or xlsx.",
    )
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n", MAX_ROWS)
    _check_length(name, len(lines))
    delimiter = _delimiter(_last_lines(lines), decimal)
    rows = []
    for number, line in enumerate(lines, 1):
        if line and not line.isspace():
            rows.append(Row(number, _split(name, number, line, delimiter)))
    return rows, delimiter


def is_comment(cell: str) -> bool:
    return cell.startswith(COMMENT_MARKS) and not cell.startswith(("#N/A", "#DIV", "#VAL", "#NUM"))


def _check_length(name: str, rows: int) -> None:
    require(rows <= MAX_ROWS, f"{name} is over the limit of {MAX_ROWS:,} rows. Use its last part.")


def _last_lines(lines: list[str]) -> list[str]:
    """A sample from the end of the file, where no titles stand, without blanks and comments."""

    def with_data(some: list[str]) -> list[str]:
        return [line for line in map(str.strip, some) if line and not is_comment(line)]

    if sample := with_data(lines[-_SAMPLE:]):
        return sample
    return with_data(lines)[-_SAMPLE:]


def _delimiter(sample: list[str], decimal: str | None) -> str:
    """The mark that most lines hold outside quotes. A space stands for any white space."""
    bare = [re.sub(r'"[^"]*"', "x", line) for line in sample]
    half = len(bare) / 2
    for delimiter in "\t;|":
        if sum(delimiter in line for line in bare) > half:
            return delimiter
    has_commas = sum("," in line for line in bare) > half
    if has_commas and decimal != "," and sum(map(_is_spaced_decimals, bare)) <= half:
        return ","
    return " "


def _is_spaced_decimals(line: str) -> bool:
    """Whether a line looks like `1,5 2,25`: cells between spaces, with decimal commas."""
    cells = line.split()
    return (
        len(cells) > 1
        and any(map(_ONE_NUMBER.fullmatch, cells))
        and not re.search(r":\d\d,", line)  # A comma after a clock time is a delimiter.
        and all(cell.count(",") <= 1 and cell.strip(",") == cell for cell in cells)
        and not any(re.search(r"[A-Za-z]{2}", cell) for cell in cells)
    )


def _split(name: str, number: int, line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"').strip() for cell in _SPACED_CELL.findall(line)]
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{name}, line {number}: {error}. Check its quotes.") from None
    return [cell.strip() for cell in cells]


def _workbook_rows(name: str, content: bytes) -> list[Row]:
    import openpyxl

    def text(value: object) -> str:
        if isinstance(value, datetime):
            return value.isoformat()
        return "" if value is None else str(value).strip()

    try:
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(content)).infolist())
        require(unpacked <= 5 * MAX_BYTES, f"{name} unpacks to over 1 GB. Save one sheet as CSV.")
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {
            sheet.title: [
                Row(number, [text(value) for value in row])
                for number, row in enumerate(sheet.iter_rows(values_only=True), 1)
                if any(value is not None for value in row)
            ]
            for sheet in book.worksheets
        }
    except InputError:
        raise
    except Exception:  # openpyxl has no one error for a file that is not a workbook.
        raise InputError(f"{name} is not a readable xlsx workbook. Save it as CSV.") from None
    numeric = [t for t, rows in sheets.items() if sum(map(_holds_number, rows[:_SAMPLE])) > 2]
    require(
        len(numeric) <= 1,
        f"{name} has numbers on several sheets ({', '.join(numeric)}). Save one by itself.",
    )
    if numeric:
        return sheets[numeric[0]]
    return max(sheets.values(), key=len, default=[])


def _holds_number(row: Row) -> bool:
    return any(re.fullmatch(r"[-+\d.,e]+", cell) for cell in row.cells)


def _array_rows(name: str, content: bytes) -> list[Row]:
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except (ValueError, EOFError, MemoryError):
        raise InputError(f"{name} is not a plain array. Save numbers with numpy.save.") from None
    require(
        array.dtype.kind in "iuf" and array.ndim in (1, 2) and array.size,
        f"{name} must hold real numbers in one or two dimensions, not {array.dtype} {array.shape}.",
    )
    _check_length(name, array.size)
    table = array.reshape(-1, 1) if 1 in array.shape or array.ndim == 1 else array
    return [Row(number, list(map(repr, row))) for number, row in enumerate(table.tolist(), 1)]
