"""Each data set's source, and its portrait if that study ran."""

from santafe.report.content import Results, Section


def section(results: Results) -> Section:
    return Section("Data", "Data")
