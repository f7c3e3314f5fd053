"""From text to rows of cells: the encoding, the delimiter and the quotes."""

import codecs
import csv
import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeVar

from santafe.data.reader import files
from santafe.data.reader.numbers import is_spreadsheet_error
from santafe.data.reader.options import how_to_set
from santafe.errors import InputError, require

T = TypeVar("T")

COMMENT_MARKS = ("#", "%", "//")
SAMPLE = 200  # Guesses about a file look at so many rows.
_MOST_LINES_IN_A_CELL = 100
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# A cell between spaces. 1.5-999.9 is two cells, and a date with its clock time is one.
SPACED_CELL = re.compile(
    r'"[^"]*"|-?[\d.]+(?=-\d+\.\d)|[<>≤≥]=? -?[\d.]\S*|\S+(?:\s\d\d?:\d\d\S*)?'
)
_ONE_CELL = re.compile(r"-?[\d.]+").fullmatch  # The commonest line needs no splitting.
_ONE_NUMBER = re.compile(r"[-+\u2212]?[\d.]*\d,\d+([eE][-+]?\d+)?")
# A logger may put a space after its time stamp, and commas between its values.
_STAMP_AND_VALUE = re.compile(r"[\d./-]+[ T][\d:.]+ +-?\d+(\.\d+\S*|[^\d\s:]+)")
_MANY_CELLS = 25_000_000  # So many take 2 GB, unless equal ones share their text.
_PROSE = re.compile(r"[^\W\d]{2} [^\W\d]{2,} [^\W\d]{2}")


@dataclass(slots=True)  # Quicker to make than a NamedTuple, and smaller.
class Row:
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    """The rows that are not blank. Only text has a delimiter and lines."""

    rows: list[Row]
    delimiter: str = ""
    lines: Sequence[str] = ()
    numbering: Sequence[int] = ()  # See `Table.numbering`.
    notices: Sequence[str] = ()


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


def split_lines(name: str, content: bytes) -> list[str]:
    text = decode(content).rstrip("\x1a")
    require(
        "\0" not in text,
        f"{name} is not a text, xlsx, npy, Parquet, MATLAB or WAV file. Save it as CSV or xlsx.",
    )
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n", files.MAX_ROWS)
    files.check_length(name, len(lines))
    return lines


def text_sheet(name: str, lines: list[str], decimal: str | None) -> Sheet:
    sample = _data_lines(lines)
    sheet = _split_all(name, lines, _delimiter(sample, decimal))
    if sheet.delimiter == "," and not decimal and _comma_is_decimal(name, sheet.rows):
        return _split_all(name, lines, _delimiter(sample, ","))
    if most(_STAMP_AND_VALUE.fullmatch, [row.cells[0] for row in sample_of(sheet.rows)]):
        for row in sheet.rows:
            row.cells[:1] = row.cells[0].split() or [""]
    return sheet


def is_comment(cell: str) -> bool:
    return cell.startswith(COMMENT_MARKS) and not is_spreadsheet_error(cell)


def sample_of(items: list[T], start: int = 0) -> list[T]:
    """At most SAMPLE items, evenly spread over the list."""
    return items[start :: len(items) // SAMPLE + 1]


def most(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    """Whether more than half of the cells pass the test."""
    return 2 * sum(1 for cell in cells if test(cell)) > len(cells)


def form_of(cell: str) -> str:
    """The cell with 0 for each run of digits, so that dates of one format are equal."""
    return re.sub(r"\d+", "0", cell)


def _data_lines(lines: list[str]) -> list[str]:
    """A sample from the end of the file, where no titles stand, without comments and notes."""

    def with_data(some: list[str]) -> list[str]:
        return [line for line in map(str.strip, some) if line and not is_comment(line)]

    sample = with_data(lines[-SAMPLE:]) or with_data(lines)[-SAMPLE:]
    plain = [line for line in sample if re.search(r"\d", line) and not _PROSE.search(line)]
    has_many_notes = len(sample) - len(plain) > 3
    return plain if has_many_notes and len(plain) >= max(3, len(sample) / 5) else sample


def _delimiter(sample: list[str], decimal: str | None) -> str:
    """The mark that most lines hold outside quotes. A space stands for any white space."""
    bare = [re.sub(r'"[^"]*"', "x", line) for line in sample]
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;|,"}
    delimiter = next((mark for mark, count in counts.items() if count > len(bare) / 2), " ")
    if delimiter == "," and (decimal == "," or most(_is_spaced_decimals, bare)):
        return " "
    return delimiter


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


def _split_all(name: str, lines: list[str], delimiter: str) -> Sheet:
    strip = _stripper(name, lines, delimiter)
    rows = []
    continued_until = 0
    for number, line in enumerate(lines, 1):
        if number <= continued_until or not line or line.isspace():
            continue
        if delimiter == " " and _ONE_CELL(line):
            cells = [line]
        elif delimiter == " ":
            cells = [strip(cell.strip('"')) for cell in SPACED_CELL.findall(line)]
        elif '"' not in line:
            cells = [strip(cell) for cell in line.split(delimiter)]
        else:
            count = _lines_of_row(lines, number - 1, delimiter) if line.count('"') % 2 else 1
            continued_until = number + count - 1
            joined = " ".join(lines[number - 1 : continued_until])
            cells = [strip(cell) for cell in _quoted(name, number, joined, delimiter)]
        rows.append(Row(number, cells))
    return Sheet(rows, delimiter, lines)


def _stripper(name: str, lines: list[str], delimiter: str) -> Callable[[str], str]:
    """`str.strip`. For a large file it is cached, so that equal cells share their memory."""
    if sum(map(len, lines)) <= min(_MANY_CELLS, files.MAX_CELLS):
        return str.strip
    if delimiter == " ":
        sample = sample_of(lines)
        count = sum(len(line.split()) for line in sample) * len(lines) // len(sample)
    else:
        count = sum(map(str.count, lines, itertools.repeat(delimiter))) + len(lines)
    files.check_cells(name, count)
    return lru_cache(2**17)(str.strip) if count > _MANY_CELLS else str.strip


def _lines_of_row(lines: list[str], first: int, delimiter: str) -> int:
    """How many lines a row spans if its first line leaves a quote open. 1 for a stray quote."""
    some = lines[first : first + _MOST_LINES_IN_A_CELL]
    reader = csv.reader(some, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        return 1

    def is_a_row(line: str) -> bool:
        is_as_wide = line.count(delimiter) >= some[0].count(delimiter) > 0
        return is_as_wide and form_of(line.split(delimiter)[0]) == form_of(cells[0])

    swallows_rows = any(map(is_a_row, some[1 : reader.line_num]))
    return 1 if swallows_rows or is_comment(some[0]) else reader.line_num


def _quoted(name: str, number: int, line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{name}, line {number}: {error}. Check its quotes.") from None


def _comma_is_decimal(name: str, rows: list[Row]) -> bool:
    """Whether the rows are one column with decimal commas, not two columns of whole numbers."""
    starts = re.compile(r"[-+\u2212]?[\d,]")
    pattern = re.compile(r"[-+\u2212]?(\d{1,3}(\.\d{3})+|\d+)(,\d+([eE][-+]?\d+)?)?")
    texts = []
    for row in rows:
        texts.append(text := ",".join(row.cells))
        if starts.match(text) and not pattern.fullmatch(text):
            return False
    data = [i for i, text in enumerate(texts) if starts.match(text)]
    if not data:
        return False
    pairs = [rows[i].cells for i in data if len(rows[i].cells) == 2]
    above = rows[data[0] - 1].cells if data[0] else []
    if len(above) == 2 and not is_comment(above[0]):
        return False
    # No whole number is written -0 or 05.
    if any(a.lstrip("+") == "-0" or re.match(r"0\d", b) for a, b in pairs):
        return True
    firsts = [float(a.replace("\u2212", "-").replace(".", "")) for a, _ in pairs]
    steps = [b - a for a, b in itertools.pairwise(firsts)]
    # A first number that only climbs or only falls looks like a count or a year.
    is_count = len(pairs) == len(data) and (min(steps, default=0) > 0 or max(steps, default=0) < 0)
    one_name = len(above) == 1 and not is_comment(above[0])
    if is_count and not one_name:
        return False
    require(
        not is_count and (one_name or len(pairs) < len(data)),
        f"{name}, line {rows[data[0]].line}: {texts[data[0]]!r} may be one number with a decimal "
        f"comma, or two columns. Name the decimal mark with {how_to_set('decimal', ',', '.')}.",
    )
    return True
