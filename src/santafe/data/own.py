"""A user's file as a data set."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from santafe.data.dataset import Dataset
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import read_series
from santafe.storage import sha256


def read_dataset(
    name: str,
    file: Path,
    options: ReadOptions,
    step: float | None,
    inputs: Sequence[str | int] = (),
) -> Dataset:
    reading = read_series(file, options, inputs)
    return Dataset(
        name,
        name,
        np.column_stack([reading.series, reading.inputs]),
        channels=(reading.column or "value", *reading.input_names),
        step=step,
        source=f"Read from {file.name}.",
        checksums={file.name: sha256(file)},
        notices=tuple(reading.notices),
    )
