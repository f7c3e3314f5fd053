"""The works that a run rests on."""

from santafe.report.content import Results
from santafe.report.words import citations

_TEST_FOR_TIES = "hansen2011"


def cited(results: Results) -> list[str]:
    """Keys of the bibliography: the software, the data, the methods, and the test."""
    keys = [
        citations.SOFTWARE,
        *(key for about in results.about_data.values() for key in about.cites),
        *(key for method in results.methods for key in method.cites),
    ]
    if any(board["task"]["testable"] for board in results.tasks.values()):
        keys.append(_TEST_FOR_TIES)
    return list(dict.fromkeys(keys))
