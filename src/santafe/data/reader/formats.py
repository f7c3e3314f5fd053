"""From a file in any supported format to a table."""

from pathlib import Path

from santafe.data.reader import arrays
from santafe.data.reader.body import Body
from santafe.data.reader.cells import Sheet, split_lines, text_sheet
from santafe.data.reader.files import read_bytes
from santafe.data.reader.header import find_header
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.table import Table
from santafe.data.reader.tsf import is_tsf, tsf_table
from santafe.data.reader.wording import on_lines


def read_table(path: Path, options: ReadOptions) -> Table:
    """The content tells the format, so that a pipe or a wrong suffix is no obstacle."""
    name = "standard input" if str(path) == "-" else str(path)
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        return _tabulated(name, arrays.workbook_sheet(name, content), options.decimal)
    if content.startswith(b"\x93NUMPY"):
        return arrays.npy_table(name, content)
    if content.startswith(b"PAR1") and b"\0" in content:
        return arrays.parquet_table(name, content)
    if (content.startswith(b"MATLAB") or ".mat" in path.suffixes) and b"\0" in content[:200]:
        return arrays.matlab_table(name, content, options.column)
    lines = split_lines(name, content)
    if is_tsf(lines):
        return tsf_table(name, lines, options.id)
    return _tabulated(name, text_sheet(name, lines, options.decimal), options.decimal)


def _tabulated(name: str, sheet: Sheet, decimal: str | None) -> Table:
    body = Body(name, sheet)
    header = find_header(body, sheet)
    rows = body.even_rows(len(header.names))
    notices = body.notices
    if header.skipped:
        notices = [f"Skipped text above the data, on {on_lines(header.skipped)}.", *notices]
    return Table(
        name=name,
        header=header.names,
        columns=[[row.cells[i] for row in rows] for i in range(len(header.names))],
        lines=[row.line for row in rows],
        delimiter=sheet.delimiter,
        decimal=decimal,
        notices=notices,
        aliases=header.aliases,
        named_by_comment=header.is_comment,
    )
