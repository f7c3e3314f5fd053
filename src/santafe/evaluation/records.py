"""Published records, beside the best score on the same task."""

from collections.abc import Iterable, Mapping

from pydantic import BaseModel, ConfigDict

from santafe.evaluation.stored import Board
from santafe.exhibits import Row

CAPTION = "Published records, beside the best score here, which is picked with hindsight."
_AT_ONE_STEP = "NRMSE"


class PublishedRecord(BaseModel):
    model_config = ConfigDict(extra="forbid")

    task: str
    metric: str
    steps: int
    published: float
    source: str
    note: str = ""


def beside_our_best(records: Iterable[PublishedRecord], boards: Mapping[str, Board]) -> list[Row]:
    """A row for each record whose task was scored. Its first columns are fixed by format 1."""
    rows = []
    for record in records:
        if scores := record.task in boards and _scores(record, boards[record.task]):
            best = min(scores, key=scores.__getitem__)
            steps = f"step {record.steps}" if record.metric == _AT_ONE_STEP else record.steps
            rows.append(
                {
                    "task": record.task,
                    "measure": f"{record.metric} at {steps}",
                    "measured": scores[best],
                    "must": "",
                    "aim": f"{record.published:g}",
                    "must met": None,
                    "aim met": scores[best] <= record.published,
                    "method": best,
                    "source": record.source,
                    "note": record.note,
                }
            )
    return rows


def for_readers(rows: Iterable[Row]) -> list[Row]:
    """The same rows under headings that say what they hold."""
    headings = {
        "task": "task",
        "measure": "measure",
        "aim": "published",
        "measured": "our best",
        "method": "by",
        "aim met": "reached",
        "source": "source",
        "note": "note",
    }
    return [{heading: row[column] for column, heading in headings.items()} for row in rows]


def _scores(record: PublishedRecord, board: Board) -> dict[str, float]:
    if record.metric == _AT_ONE_STEP:
        by_step = board["error_by_step"]
        return {m: own[record.steps - 1] for m, own in by_step.items() if len(own) >= record.steps}
    return {
        row["method"]: row["value"]
        for row in board["summaries"]
        if (row["metric"], row["horizon"]) == (record.metric, record.steps)
    }
