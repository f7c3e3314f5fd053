"""From a file in any supported format to a table."""

from pathlib import Path

from santafe.data.reader import arrays, files
from santafe.data.reader.body import Body
from santafe.data.reader.cells import Sheet, split_lines, text_sheet
from santafe.data.reader.header import find_header
from santafe.data.reader.options import ReadOptions, wanted_lines
from santafe.data.reader.table import Table
from santafe.data.reader.tsf import is_tsf, tsf_table
from santafe.data.reader.wording import on_lines
from santafe.data.reader.workbook import workbook_sheet


def read_table(path: Path, options: ReadOptions) -> Table:
    """The format is recognised by content, so pipes and files with a wrong suffix work too."""
    name, content = files.name_of(path), files.read_bytes(path)
    if _zip_kind(name, content) == "archive":
        content = files.only_zipped_file(name, content)
    if _zip_kind(name, content) == "workbook":
        return _tabulated(name, workbook_sheet(name, content, options.lines), options.decimal)
    if table := _array_table(name, content, ".mat" in path.suffixes, options.column):
        return table.on_lines(options.lines)

    lines = split_lines(name, content)
    del content  # Its memory is needed for the cells.
    wanted = wanted_lines(name, options.lines, len(lines) - (not lines[-1]))
    if is_tsf(lines):
        return tsf_table(name, lines, wanted, options.id)
    if options.lines is not None:  # Blank lines keep the numbers of the others.
        lines = [""] * (wanted.start - 1) + lines[wanted.start - 1 : wanted.stop - 1]
    return _tabulated(name, text_sheet(name, lines, options.decimal), options.decimal)


def _zip_kind(name: str, content: bytes) -> str:
    if not content.startswith(files.ZIP_MARK):
        return ""
    members = files.zipped_sizes(name, content)
    if "[Content_Types].xml" in members:
        return "workbook"
    return "npz" if all(member.endswith(".npy") for member in members) else "archive"


def _array_table(name: str, content: bytes, is_mat: bool, column: str | int | None) -> Table | None:
    if _zip_kind(name, content) == "npz":
        return arrays.npz_table(name, content, column)
    if content.startswith(b"\x93NUMPY"):
        return arrays.npy_table(name, content)
    if content.startswith(b"PAR1") and b"\0" in content:
        return arrays.parquet_table(name, content)
    if content.startswith((b"RIFF", b"RIFX", b"RF64")) and content[8:12] == b"WAVE":
        return arrays.wav_table(name, content)
    if (content.startswith(b"MATLAB") or is_mat) and b"\0" in content[:200]:
        return arrays.matlab_table(name, content, column)
    return None


def _tabulated(name: str, sheet: Sheet, decimal: str | None) -> Table:
    body = Body(name, sheet)
    header = find_header(body, sheet)
    rows = body.even_rows(len(header.names))
    if len(rows) > 1 and set(rows[0].cells) - {""} == {"-"} and len(header.names) > 1:
        header.skipped.append(rows.pop(0).line)  # Dashes in the place of units.
    notices = [*body.notices, *sheet.notices]
    if header.skipped:
        notices.insert(0, f"Skipped text above the data, on {on_lines(header.skipped)}.")
    columns = ([row.cells[i] for row in rows] for i in range(len(header.names)))
    blank = [""] * len(rows)  # All empty columns share it, to save memory.
    return Table(
        name=name,
        header=header.names,
        columns=[column if any(column) else blank for column in columns],
        lines=[row.line for row in rows],
        delimiter=sheet.delimiter,
        decimal=decimal,
        notices=notices,
        aliases=header.aliases,
        named_by_comment=header.is_comment,
        numbering=sheet.numbering,
        headers_again=body.headers_again,
    )
