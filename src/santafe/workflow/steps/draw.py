"""Draw the figures that another step has stored."""

from dataclasses import dataclass
from pathlib import Path

from santafe.specs import Figure
from santafe.storage import read_json, write_json


@dataclass(frozen=True)
class Settings:
    formats: list[str]
    lines: dict[str, str]  # The config's line for each method that has one.


def run(settings: Settings, stored: Path, folder: Path) -> None:
    figures = [Figure.from_json(content) for content in read_json(stored)["figures"]]
    for figure in figures:
        from santafe.report.drawing import draw  # Slow to import, and many studies draw nothing.

        paths = [folder / f"{figure.name}.{suffix}" for suffix in settings.formats]
        draw(figure, paths, settings.lines)
    index = [{"name": figure.name, "caption": figure.caption} for figure in figures]
    write_json(folder / "index.json", {"figures": index})
