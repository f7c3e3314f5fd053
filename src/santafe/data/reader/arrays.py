"""Files of typed values: workbooks, numpy's arrays, Parquet and MATLAB."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from santafe.data.reader import files
from santafe.data.reader.cells import SAMPLE, Row, Sheet
from santafe.data.reader.table import Table
from santafe.errors import InputError, require
from santafe.series import Array

if TYPE_CHECKING:
    import pandas as pd


def workbook_sheet(name: str, content: bytes) -> Sheet:
    """The one sheet that holds numbers."""
    import openpyxl

    try:
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(content)).infolist())
        too_large = f"{name} unpacks to over 1 GB. Save one sheet as CSV."
        require(unpacked <= 5 * files.MAX_BYTES, too_large)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {sheet.title: _rows_of(sheet) for sheet in book.worksheets}
    except InputError:
        raise
    except Exception:  # openpyxl has no one error for a file that is not a workbook.
        raise InputError(f"{name} is not a readable xlsx workbook. Save it as CSV.") from None
    numeric = [t for t, rows in sheets.items() if sum(map(_holds_number, rows[:SAMPLE])) > 2]
    require(
        len(numeric) <= 1,
        f"{name} has numbers on several sheets ({', '.join(numeric)}). Save one by itself.",
    )
    return Sheet(sheets[numeric[0]] if numeric else max(sheets.values(), key=len, default=[]))


def _rows_of(sheet: Any) -> list[Row]:
    def text(value: object) -> str:
        if isinstance(value, datetime):
            return value.isoformat()
        return "" if value is None else " ".join(str(value).split())

    sheet.reset_dimensions()  # Some programs declare too few rows.
    rows = [
        Row(number, [text(value) for value in row])
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1)
        if any(value is not None for value in row)
    ]
    width = max((len(row.cells) for row in rows), default=0)
    for row in rows:
        row.cells.extend([""] * (width - len(row.cells)))
    return rows


def _holds_number(row: Row) -> bool:
    return any(re.fullmatch(r"[-+\d.,e]+", cell) for cell in row.cells)


def npy_table(name: str, content: bytes) -> Table:
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except (ValueError, EOFError, MemoryError):
        raise InputError(f"{name} is not a plain array. Save numbers with numpy.save.") from None
    require(
        array.dtype.kind in "iuf" and array.ndim in (1, 2) and array.size,
        f"{name} must hold real numbers in one or two dimensions, not {array.dtype} {array.shape}.",
    )
    files.check_length(name, array.size)
    columns = array.reshape(1, -1) if 1 in array.shape or array.ndim == 1 else array.T
    return Table.of_columns(name, [""] * len(columns), list(map(_as_cells, columns)))


def parquet_table(name: str, content: bytes) -> Table:
    try:
        from pyarrow import parquet
    except ImportError:
        raise InputError(
            f"{name} is a Parquet file. To read it, run: pip install 'santafe-bench[parquet]'"
        ) from None
    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        files.check_length(name, file.metadata.num_rows)
        frame = file.read().to_pandas()
    except InputError:
        raise
    except Exception:  # Arrow's errors have no common base.
        raise InputError(f"{name} is not a readable Parquet file. Save it again.") from None
    return frame_table(name, frame)


def frame_table(name: str, frame: "pd.DataFrame") -> Table:
    """A DataFrame's index, unless that just counts the rows, and then its columns."""
    import pandas as pd

    columns = [frame.iloc[:, i] for i in range(frame.shape[1])]
    if not isinstance(frame.index, pd.RangeIndex) or frame.index.start:
        levels = map(frame.index.get_level_values, range(frame.index.nlevels))
        columns = [*(level.to_series(name=level.name or "") for level in levels), *columns]
    require(columns and len(frame), f"{name} is empty.")

    def cells(column: pd.Series) -> list[str]:
        if isinstance(column.dtype, pd.PeriodDtype):
            column = column.dt.to_timestamp()
        elif column.dtype.kind == "m":
            column = column.dt.total_seconds()
        elif column.dtype.kind == "f":
            column = column.astype(float)  # With all the digits of a narrower float.
        return column.astype(str).where(column.notna(), "").tolist()

    parts = [own.name if isinstance(own.name, tuple) else [own.name] for own in columns]
    names = [" ".join(map(str, own)).strip() for own in parts]
    return Table.of_columns(name, names, list(map(cells, columns)))


def matlab_table(name: str, content: bytes, wanted: str | int | None) -> Table:
    """The vectors and matrices as long as the `wanted` one, or else as the longest."""
    from scipy.io import loadmat

    try:
        variables = loadmat(io.BytesIO(content), simplify_cells=True)
    except NotImplementedError:
        raise InputError(f"{name} is in MATLAB's format 7.3. Save it with the flag -v7.") from None
    except Exception:  # scipy has no one error for a damaged file.
        raise InputError(f"{name} is not a readable MATLAB file. Save it as CSV.") from None
    vectors = dict(_vectors(variables))
    require(vectors, f"{name} holds no vector or matrix of real numbers. Save it as CSV.")
    named = [own for label, own in vectors.items() if label.casefold() == str(wanted).casefold()]
    length = max(map(len, named or vectors.values()))
    kept = {label: vector for label, vector in vectors.items() if len(vector) == length}
    files.check_length(name, length * len(kept))
    table = Table.of_columns(name, list(kept), list(map(_as_cells, kept.values())))
    if others := [label for label in vectors if label not in kept]:
        table.notices.append(f"Left out for their other length: {', '.join(others[:12])}.")
    return table


def _vectors(variables: Mapping[str, Any], within: str = "") -> Iterator[tuple[str, Array]]:
    """Each real vector with its name. Time runs along a matrix's longer side."""
    for name, value in variables.items():
        if isinstance(value, Mapping):  # A struct.
            yield from _vectors(value, f"{within}{name}.")
        elif isinstance(value, np.ndarray) and value.dtype.kind in "iuf" and value.size > 1:
            if name.startswith("__"):
                continue
            if value.ndim == 1:
                yield f"{within}{name}", value
            elif value.ndim == 2:
                channels = value.T if len(value) >= value.shape[1] else value
                yield from ((f"{within}{name}.{i}", own) for i, own in enumerate(channels, 1))


def _as_cells(numbers: Array) -> list[str]:
    return list(map(repr, numbers.tolist()))
