"""Each data set's source, and what kind of system made it."""

from santafe.report.content import Results, Section


def section(results: Results) -> Section:
    return Section("Data", "Data")
