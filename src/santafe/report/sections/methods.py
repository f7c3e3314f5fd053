"""What each method of the run is, and whose."""

from santafe.report.content import Results, Section


def section(results: Results) -> Section | None:
    return Section("The methods", "Methods") if results.methods else None
