"""The free runs: each method's delay portrait, spectrum and trace beside the real ones."""

from santafe.modelling.board import REAL, LongRunBoard
from santafe.report import long_runs
from santafe.report.content import Results, Section
from santafe.report.sketches import SIZE, Sketch, sketch

_MOST_SKETCHED = 42  # Of a sweep, only the best are shown.


def section(results: Results) -> Section | None:
    boards = {name: board for name, board in results.long_runs.items() if board["rows"]}
    if not boards:
        return None
    values = {
        "boards": boards,
        "sketches": {name: _sketches(board) for name, board in boards.items()},
        "size": SIZE,
        "real": REAL,
        "say": long_runs,
    }
    return Section("Left to run, does a method behave like the system?", "Long runs", values)


def _sketches(board: LongRunBoard) -> dict[str, Sketch]:
    examples = board["examples"]
    methods = [row["method"] for row in board["rows"] if row["method"] in examples]
    return {
        method: sketch(examples[method], examples[REAL], board["delay"])
        for method in methods[:_MOST_SKETCHED]
    }
