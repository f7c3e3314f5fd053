"""A user's file as a data set."""

from pathlib import Path

from santafe.data.dataset import Dataset
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import read_series
from santafe.storage import sha256


def read_dataset(name: str, file: Path, options: ReadOptions, step: float | None) -> Dataset:
    series, column, notices = read_series(file, options)
    return Dataset(
        name,
        name,
        series[:, None],
        channels=(column or "value",),
        step=step,
        source=f"Read from {file.name}.",
        checksums={file.name: sha256(file)},
        notices=tuple(notices),
    )
