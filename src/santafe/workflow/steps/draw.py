"""Draw the figures that another step has stored."""

import traceback
from dataclasses import dataclass
from pathlib import Path

from santafe.processes.isolation import Outcome
from santafe.specs import Figure, Panel
from santafe.storage import read_json, write_json


@dataclass(frozen=True)
class Settings:
    formats: list[str]
    lines: dict[str, str]  # The config's line for each method that has one.


def run(settings: Settings, stored: Path, folder: Path) -> Outcome:
    """A user's study may store anything. What cannot be drawn must not block the report."""
    figures = [Figure.from_json(content) for content in read_json(stored)["figures"]]
    status = "ok"
    for figure in figures:
        from santafe.report.drawing import draw  # Slow to import, and many studies draw nothing.

        paths = [folder / f"{figure.name}.{suffix}" for suffix in settings.formats]
        try:
            draw(figure, paths, settings.lines)
        except (ValueError, TypeError, ArithmeticError, LookupError) as error:
            traceback.print_exc()
            status = "failed"
            figure.caption = (
                f"The figure {figure.name} could not be drawn. Check its marks: {error}"
            )
            draw(Figure("", "", [Panel("not drawn", "", "", [])]), paths, settings.lines)
    index = [{"name": figure.name, "caption": figure.caption} for figure in figures]
    write_json(folder / "index.json", {"figures": index})
    return Outcome(status)
