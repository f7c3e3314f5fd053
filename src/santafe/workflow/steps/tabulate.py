"""Gather the tasks' scores, intervals and tests into three long tables."""

from dataclasses import dataclass
from pathlib import Path

from santafe.evaluation.stored import Board, open_boards
from santafe.specs import Row
from santafe.storage import write_text
from santafe.tables import as_csv

_SCORES = "task dataset method seed metric horizon value status forecast stand_in reason log"
_SUMMARIES = "task method metric horizon value ci_low ci_high seed_low seed_high"
_COMPARISONS = "task method against p p_holm"


@dataclass(frozen=True)
class Settings:
    """This step has none."""


def run(
    settings: Settings, boards: list[Path], scores: Path, summaries: Path, comparisons: Path
) -> None:
    tasks = open_boards(boards)
    rows = [_labelled(row, board) for board in tasks.values() for row in board["scores"]]
    write_text(scores, as_csv(rows, _SCORES.split()))
    rows = [row | {"task": name} for name, board in tasks.items() for row in board["summaries"]]
    write_text(summaries, as_csv(rows, _SUMMARIES.split()))
    rows = [row | {"task": name} for name, board in tasks.items() for row in board["comparisons"]]
    write_text(comparisons, as_csv(rows, _COMPARISONS.split()))


def _labelled(score: Row, board: Board) -> Row:
    facts = board["facts"][score["method"]]
    return score | {
        "task": board["name"],
        "dataset": board["dataset"]["name"],
        "stand_in": board["dataset"]["stand_in"],
        "forecast": facts["strategy"],
        "reason": facts["reason"] if facts["status"] == "failed" else "",
        "log": facts["log"],
    }
