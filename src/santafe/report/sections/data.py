"""What each data set measures, where it comes from, and what kind of system made it."""

from santafe.report.content import Results, Section
from santafe.report.words import data


def section(results: Results) -> Section:
    config = results.summary["manifest"]["config"]
    about = {name: data.about(name, config) for name in results.summary["data"]}
    return Section("The data, and what kind of system made them", "Data", {"about": about})
