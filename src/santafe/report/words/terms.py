"""The glossary's terms, and the metrics beside them."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from santafe.evaluation.stored import MetricFacts
from santafe.report.words import read


class Term(NamedTuple):
    name: str
    text: str
    spellings: Sequence[str]  # In running text.
    columns: Sequence[str]  # The table headings that it explains.

    @property
    def anchor(self) -> str:
        return "term-" + re.sub(r"[^\w.]+", "-", self.name)


def glossary(metrics: Mapping[str, MetricFacts]) -> dict[str, list[Term]]:
    """By topic."""
    topics = {
        topic: [
            Term(
                name,
                entry["text"],
                [] if entry.get("everyday") else [name, *entry.get("also", [])],
                entry.get("columns", []),
            )
            for name, entry in entries.items()
        ]
        for topic, entries in read("glossary").items()
    }
    return topics | {"Metrics": [_of_metric(name, facts) for name, facts in metrics.items()]}


def _of_metric(name: str, facts: MetricFacts) -> Term:
    text = f"{facts['meaning']} {facts['better'].capitalize()} is better."
    spellings = [] if name.islower() else [name]  # A user's metric may be called `error`.
    return Term(name, text, spellings, [name, f"median {name}", f"mean {name}"])
