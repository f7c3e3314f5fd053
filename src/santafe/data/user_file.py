"""A user's file as a data set."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from santafe.data.collection import Collection
from santafe.data.dataset import Dataset
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import Reading, read_series
from santafe.data.reader.several import Readings, read_every_series
from santafe.storage import sha256


def read_file(
    name: str, file: Path, options: ReadOptions, step: float | None, inputs: Sequence[str | int]
) -> Collection:
    if options.takes_all:
        collection = as_collection(name, read_every_series(file, options, inputs), step)
        return replace(collection, about=_from_file(collection.about, file))
    dataset = as_dataset(name, read_series(file, options, inputs), step)
    return Collection.of_one(_from_file(dataset, file))


def _from_file(dataset: Dataset, file: Path) -> Dataset:
    return replace(dataset, source=f"Read from {file.name}.", checksums={file.name: sha256(file)})


def as_collection(name: str, readings: Readings, step: float | None) -> Collection:
    members = {label: as_dataset(label, read, step) for label, read in readings.by_id.items()}
    channels = next(iter(members.values())).channels
    about = Dataset(
        name,
        name,
        np.empty((0, len(channels))),
        channels=channels,
        step=step,
        notices=tuple(readings.notices),
        summary=readings.summary,
    )
    return Collection(about, members)


def as_dataset(name: str, reading: Reading, step: float | None) -> Dataset:
    return Dataset(
        name,
        name,
        reading.values,
        channels=(reading.column or "value", *reading.input_names),
        step=step,
        notices=tuple(reading.notices),
        stamps=reading.timeline.stamps if reading.timeline else None,
        seasons=reading.seasons,
        summary=reading.summary,
    )
