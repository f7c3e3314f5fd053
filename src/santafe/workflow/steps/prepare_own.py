"""Store a user's file in the normal form."""

from dataclasses import dataclass
from pathlib import Path

from santafe.data.own import read_collection, read_dataset
from santafe.data.reader.options import ReadOptions


@dataclass(frozen=True)
class Settings:
    dataset: str
    step: float | None
    options: ReadOptions
    inputs: list[str | int]


def run(settings: Settings, file: Path, output: Path) -> None:
    read = read_collection if settings.options.takes_all else read_dataset
    read(settings.dataset, file, settings.options, settings.step, settings.inputs).save(output)
