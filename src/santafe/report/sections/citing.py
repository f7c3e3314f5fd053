"""For a paper: where its tables and figures are, and what to cite."""

from santafe.report.content import Results, Section
from santafe.report.references import cited
from santafe.report.words import citations


def section(results: Results) -> Section:
    keys = cited(results)
    values = {
        "bibtex": citations.as_bibtex(keys).encode(),
        "works": sorted(map(citations.in_full, keys)),
    }
    return Section("For your paper", "Cite", values)
