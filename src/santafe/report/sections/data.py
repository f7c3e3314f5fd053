"""What each data set measures, where it comes from, and what kind of system made it."""

from santafe.report.content import Results, Section


def section(results: Results) -> Section:
    return Section("The data, and what kind of system made them", "Data")
