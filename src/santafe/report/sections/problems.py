"""The data sets that were skipped, and the runs that failed."""

from santafe.report.content import Results, Section


def section(results: Results) -> Section | None:
    return Section("Skipped and failed") if results.summary["problems"] else None
