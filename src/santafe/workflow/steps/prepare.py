"""Store a built-in data set in the normal form."""

from dataclasses import replace
from pathlib import Path

from santafe.data.collection import Collection
from santafe.processes.isolation import Outcome
from santafe.storage import read_json
from santafe.workflow.steps.fetch import Settings


def run(settings: Settings, fetched: Path, output: Path) -> Outcome:
    entry, places = settings.entry, settings.places
    # Fetching again costs a checksum, and mends a cache that was emptied since.
    skipped = read_json(fetched)["skipped"] or entry.fetch(places.cache, places.mirrors)
    if skipped:
        Collection(replace(entry.about, skipped=skipped), single=not entry.ids).save(output)
        return Outcome("skipped", skipped)
    entry.prepare(places.cache).save(output)
    return Outcome("ok")
