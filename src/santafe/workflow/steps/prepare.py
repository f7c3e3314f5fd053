"""Store a built-in data set in the normal form."""

from dataclasses import replace
from pathlib import Path

from santafe.data.catalogue import BUILT_IN, fetch_files, prepare
from santafe.data.collection import Collection
from santafe.data.gilpin import COLLECTIONS
from santafe.storage import read_json
from santafe.workflow.runner.isolation import Outcome
from santafe.workflow.steps.fetch import Settings


def run(settings: Settings, fetched: Path, output: Path) -> Outcome:
    name, places = settings.dataset, settings.places
    # Fetching again costs a checksum, and mends a cache that was emptied since.
    skipped = read_json(fetched)["skipped"] or fetch_files(name, places.cache, places.mirrors)
    if skipped:
        empty = replace(BUILT_IN[name].about, skipped=skipped)
        (Collection(empty) if name in COLLECTIONS else empty).save(output)
        return Outcome("skipped", skipped)
    if name in COLLECTIONS:
        COLLECTIONS[name].prepare(places.cache).save(output)
    else:
        prepare(name, places.cache).save(output)
    return Outcome("ok")
