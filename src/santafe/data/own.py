"""A user's file as a data set."""

from pathlib import Path
from typing import Any

from santafe.data.dataset import Dataset
from santafe.data.fetch import sha256
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import read_series


def read_dataset(name: str, path: str, step: float | None = None, **options: Any) -> Dataset:
    file = Path(path)
    series, column, notices = read_series(file, ReadOptions(**options))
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
