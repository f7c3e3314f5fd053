"""Hold a task's free runs against its held-out values."""

from dataclasses import asdict, dataclass
from pathlib import Path

from santafe.data.dataset import Dataset
from santafe.evaluation.stored import open_boards
from santafe.evaluation.task import Task
from santafe.modelling.board import COLUMNS, long_run_board
from santafe.modelling.runs import Runs
from santafe.report.long_runs import caption_of, error_against_distance
from santafe.specs import Table
from santafe.storage import write_json
from santafe.tables import write_table


@dataclass(frozen=True)
class Settings:
    name: str
    task: Task
    steps: int
    files: dict[str, str]  # Each method's runs, relative to the results folder.


def run(
    settings: Settings, data: Path, scores: Path, results: Path, board: Path, table: Path
) -> None:
    (scored,) = open_boards([scores]).values()
    errors = {row["method"]: row["nSSE"] for row in scored["leaderboard"]}
    runs = {method: Runs.open(results / file) for method, file in settings.files.items()}
    content = long_run_board(
        settings.name, settings.task, Dataset.open(data), settings.steps, runs, errors
    )
    content["figures"] = list(map(asdict, error_against_distance(content)))
    rows = content["rows"] or [
        dict.fromkeys(COLUMNS) | {"method": method, "status": "skipped"} for method in runs
    ]
    write_table(table.parent, Table(table.stem, caption_of(content), rows))
    write_json(board, content)
