"""Published records, beside the score of a method that was named beforehand."""

from collections.abc import Iterable, Mapping

from pydantic import BaseModel, ConfigDict

from santafe.evaluation.stored import Board
from santafe.specs import Row

CHALLENGER = "auto"  # The one method that every record is held against.
_AT_ONE_STEP = "NRMSE"


class PublishedRecord(BaseModel):
    model_config = ConfigDict(extra="forbid")

    task: str
    metric: str
    steps: int
    published: float
    source: str
    note: str = ""
    second_hand: bool = False


def beside_ours(records: Iterable[PublishedRecord], boards: Mapping[str, Board]) -> list[Row]:
    """A row for each record whose task was scored. Its first columns are fixed by format 1."""
    rows = []
    for record in records:
        if scores := record.task in boards and _scores(record, boards[record.task]):
            ours = scores.get(CHALLENGER)
            best = min(scores, key=scores.__getitem__)
            steps = f"step {record.steps}" if record.metric == _AT_ONE_STEP else record.steps
            rows.append(
                {
                    "task": record.task,
                    "measure": f"{record.metric} at {steps}",
                    "measured": ours,
                    "must": "",
                    "aim": f"{record.published:g}",
                    "must met": None,
                    "aim met": None if ours is None else ours <= record.published,
                    "method": CHALLENGER,
                    "source": record.source,
                    "note": record.note,
                    "second_hand": record.second_hand,
                    "best in hindsight": scores[best],
                    "best method in hindsight": best,
                }
            )
    return rows


def _scores(record: PublishedRecord, board: Board) -> dict[str, float]:
    if record.metric == _AT_ONE_STEP:
        by_step, step = board["error_by_step"], record.steps - 1
        return {m: errors[step] for m, errors in by_step.items() if step < len(errors)}
    return {
        row["method"]: row["value"]
        for row in board["summaries"]
        if (row["metric"], row["horizon"]) == (record.metric, record.steps)
    }
