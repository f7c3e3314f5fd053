"""The terms and metrics that the report uses."""

from santafe.report.content import Results, Section


def section(results: Results) -> Section:
    return Section("Glossary", "Glossary")
