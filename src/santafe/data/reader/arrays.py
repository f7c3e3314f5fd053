"""Binary files of arrays: npy, npz, Parquet, MATLAB and WAV."""

import io
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from santafe.calendars.clocks import zone_name
from santafe.data.reader import files
from santafe.data.reader.table import Table
from santafe.errors import InputError, require
from santafe.series import Array

if TYPE_CHECKING:
    import pandas as pd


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
    with files.refusing(f"{name} is not a readable Parquet file. Save it again."):
        file = parquet.ParquetFile(io.BytesIO(content))
        files.check_length(name, file.metadata.num_rows)
        files.check_cells(name, file.metadata.num_rows * file.metadata.num_columns, by_column=True)
        frame = file.read().to_pandas()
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

    parts = [each.name if isinstance(each.name, tuple) else [each.name] for each in columns]
    names = [" ".join(map(str, words)).strip() for words in parts]
    zones = {i: zone_name(getattr(column.dtype, "tz", None)) for i, column in enumerate(columns)}
    return replace(Table.of_columns(name, names, list(map(cells, columns))), zones=zones)


def wav_table(name: str, content: bytes) -> Table:
    """A column for each channel, with the numbers that the file stores."""
    from scipy.io import wavfile

    with (
        files.refusing(f"{name} is not a readable WAV file. Save it as uncompressed PCM."),
        warnings.catch_warnings(record=True, action="always") as complaints,
    ):
        rate, samples = wavfile.read(io.BytesIO(content))
    require(rate and samples.size, f"{name} holds no sound.")
    files.check_length(name, len(samples))
    if samples.dtype.kind == "i":  # scipy pads 24 bits to 32, on the right.
        bits = content[content.find(b"fmt ") + 22 :][:2]
        stored = int.from_bytes(bits, "big" if content.startswith(b"RIFX") else "little")
        samples = samples >> max(8 * samples.itemsize - stored, 0)
    channels = samples.reshape(len(samples), -1).T
    files.check_cells(name, channels.size)
    names = [f"channel {i + 1}" if len(channels) > 1 else "" for i in range(len(channels))]
    notices = [f"The sound is sampled at {rate} Hz, and its times are seconds."]
    if any("EOF" in str(complaint.message) for complaint in complaints):
        notices.append("The file ends before its header says, so it may have been cut off.")
    table = Table.of_columns(name, names, list(map(_as_cells, channels)))
    return replace(table, rate=rate, may_hold_codes=False, notices=notices)


def npz_table(name: str, content: bytes, wanted: str | int | None) -> Table:
    files.check_size(name, sum(files.zipped_sizes(name, content).values()))
    with files.refusing(f"{name} does not hold plain arrays. Save numbers with numpy.savez."):
        arrays = np.load(io.BytesIO(content), allow_pickle=False)
        variables = {label: array.squeeze() for label, array in arrays.items()}
    return _variables_table(name, variables, wanted)


def matlab_table(name: str, content: bytes, wanted: str | int | None) -> Table:
    from scipy.io import loadmat

    with files.refusing(f"{name} is not a readable MATLAB file. Save it as CSV."):
        try:
            variables = loadmat(io.BytesIO(content), simplify_cells=True)
        except NotImplementedError:
            raise InputError(
                f"{name} is in MATLAB's format 7.3. Save it with the flag -v7."
            ) from None
    return _variables_table(name, variables, wanted)


def _variables_table(name: str, variables: Mapping[str, Any], wanted: str | int | None) -> Table:
    """The vectors and matrices as long as the `wanted` one, or else as the longest."""
    vectors = dict(_vectors(variables))
    require(vectors, f"{name} holds no vector or matrix of real numbers. Save it as CSV.")
    named = [vectors[label] for label in vectors if label.casefold() == str(wanted).casefold()]
    length = max(map(len, named or vectors.values()))
    kept = {label: vector for label, vector in vectors.items() if len(vector) == length}
    files.check_length(name, length * len(kept))
    table = Table.of_columns(name, list(kept), list(map(_as_cells, kept.values())))
    if others := [label for label in vectors if label not in kept]:
        table.notices.append(f"Left out for their other length: {', '.join(others[:12])}.")
    return table


def _vectors(variables: Mapping[str, Any], within: str = "") -> Iterator[tuple[str, Array]]:
    """Each vector of numbers or dates, with its name. Time runs along a matrix's longer side."""
    for name, value in variables.items():
        if isinstance(value, Mapping):  # A struct.
            yield from _vectors(value, f"{within}{name}.")
        elif isinstance(value, np.ndarray) and value.dtype.kind in "iufM" and value.size > 1:
            if name.startswith("__"):  # MATLAB's bookkeeping.
                continue
            if value.ndim == 1:
                yield f"{within}{name}", value
            elif value.ndim == 2:
                channels = value.T if len(value) >= value.shape[1] else value
                yield from ((f"{within}{name}.{i}", row) for i, row in enumerate(channels, 1))


def _as_cells(numbers: Array) -> list[str]:
    if numbers.dtype.kind == "M":
        return numbers.astype(str).tolist()
    return list(map(repr, numbers.tolist()))
