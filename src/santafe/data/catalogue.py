"""The built-in data sets, by name."""

from santafe.data import competition, gilpin, papers

_DATASETS = [
    *competition.DATASETS,
    *papers.DATASETS,
    *gilpin.DATASETS,
]
CATALOGUE = {entry.about.name: entry for entry in _DATASETS}
