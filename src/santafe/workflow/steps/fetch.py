"""Bring a data set's files into the cache, or record why it is skipped."""

from dataclasses import dataclass
from pathlib import Path

from santafe.data.catalogue import CATALOGUE
from santafe.data.places import Places
from santafe.storage import write_json
from santafe.workflow.runner.isolation import Outcome


@dataclass(frozen=True)
class Settings:
    dataset: str
    places: Places


def run(settings: Settings, output: Path) -> Outcome:
    skipped = CATALOGUE[settings.dataset].fetch(settings.places.cache, settings.places.mirrors)
    write_json(output, {"skipped": skipped})
    return Outcome("skipped", skipped) if skipped else Outcome("ok")
