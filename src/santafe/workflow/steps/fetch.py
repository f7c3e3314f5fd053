"""Bring a data set's files into the cache, or record why it is skipped."""

from dataclasses import dataclass
from pathlib import Path

from santafe.data.built_in import BuiltIn
from santafe.data.catalogue import CATALOGUE
from santafe.data.places import Places
from santafe.processes.isolation import Outcome
from santafe.storage import write_json


@dataclass(frozen=True)
class Settings:
    dataset: str
    places: Places
    like: str = ""  # The built-in that it is a variant of, with this much noise.
    noise: float = 0.0

    @property
    def entry(self) -> BuiltIn:
        if self.like:
            return CATALOGUE[self.like].variant(self.dataset, self.noise)
        return CATALOGUE[self.dataset]


def run(settings: Settings, output: Path) -> Outcome:
    skipped = settings.entry.fetch(settings.places.cache, settings.places.mirrors)
    write_json(output, {"skipped": skipped})
    return Outcome("skipped", skipped) if skipped else Outcome("ok")
