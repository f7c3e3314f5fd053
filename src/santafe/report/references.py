"""The works that a run rests on."""

from santafe.report.content import Results
from santafe.report.words import citations, data

_TEST_FOR_TIES = "hansen2011"


def cited(results: Results) -> list[str]:
    """Keys of the bibliography: the software, the data, the methods, and the test."""
    config = results.summary["manifest"]["config"]
    keys = [
        citations.SOFTWARE,
        *(key for name in results.summary["data"] for key in data.about(name, config).cites),
        *(key for method in results.methods for key in method.cites),
    ]
    if any(board["task"]["testable"] for board in results.tasks.values()):
        keys.append(_TEST_FOR_TIES)
    return list(dict.fromkeys(keys))
