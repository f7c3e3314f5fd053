"""Store a built-in data set in the normal form."""

from dataclasses import replace
from pathlib import Path

from santafe.data.catalogue import CATALOGUE, fetch_files, prepare
from santafe.steps.fetch import Settings
from santafe.steps.isolation import Outcome
from santafe.storage import read_json


def run(settings: Settings, fetched: Path, output: Path) -> Outcome:
    name, places = settings.dataset, settings.places
    # Fetching again costs a checksum, and mends a cache that was emptied since.
    if skipped := read_json(fetched)["skipped"] or fetch_files(name, places.cache, places.mirrors):
        replace(CATALOGUE[name].about, skipped=skipped).save(output)
        return Outcome("skipped", skipped)
    prepare(name, places.cache).save(output)
    return Outcome("ok")
