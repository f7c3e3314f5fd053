"""Store a user's file in the normal form."""

from dataclasses import dataclass
from pathlib import Path

from santafe.data.noise import with_noise
from santafe.data.reader.options import ReadOptions
from santafe.data.user_file import read_file


@dataclass(frozen=True)
class Settings:
    dataset: str
    step: float | None
    options: ReadOptions
    inputs: list[str | int]
    noise: float


def run(settings: Settings, file: Path, output: Path) -> None:
    read = read_file(settings.dataset, file, settings.options, settings.step, settings.inputs)
    with_noise(read, settings.noise).save(output)
