"""The leaderboards of the tasks on many series."""

from santafe.evaluation.stored import of_collections
from santafe.report.content import Results, Section


def section(results: Results) -> Section | None:
    boards = of_collections(results.tasks)
    return Section("Collections", "Collections", {"boards": boards}) if boards else None
