"""The words around the overall ranking and the table of published records."""

from collections.abc import Iterable

from santafe.evaluation.overall import FEWEST_DATASETS
from santafe.evaluation.records import CHALLENGER
from santafe.specs import Row
from santafe.tables import readable

OVERALL_CAPTION = (
    "Mean rank at each task's longest horizon, by nSSE unless the task names another metric, on "
    "the tasks that all ranked methods entered. A run that failed takes its task's last place, and "
    "a method that missed one of those tasks has no rank. Each task also gives a ratio, the "
    "method's squared error over ar's. Skill is one minus the geometric mean of those ratios, each "
    "clipped to between 0.01 and 100, so a few tasks with tiny errors can raise it a lot. The "
    "median ratio shows a typical task. From and to are 95% intervals from resampling the data "
    f"sets, if there are {FEWEST_DATASETS} or more. CPU seconds are the mean for a task, all "
    "seeds together. Budget is the limit on a tuned method's seconds; the ensembles have none. "
    "The counts cover every task that a method entered."
)
RECORDS_CAPTION = (
    f"Published records, each held against {CHALLENGER}. The best of all methods stands beside it, "
    "but decides nothing: among many entries, one is often lucky."
)


def records_for_readers(rows: Iterable[Row]) -> list[Row]:
    """The rows of records under headings that say what they hold."""
    headings = {
        "task": "task",
        "measure": "measure",
        "aim": "published",
        "measured": CHALLENGER,
        "aim met": "reached",
        "best in hindsight": "best in hindsight",
        "best method in hindsight": "by",
        "source": "source",
        "second_hand": "second-hand",
        "note": "note",
    }
    return [{heading: row[column] for column, heading in headings.items()} for row in rows]


def records_reached(rows: Iterable[Row]) -> str:
    """How many records are reached, not counting one that a later record has beaten."""
    reached: dict[tuple[str, str], bool] = {}
    for row in rows:
        if row["aim met"] is not None:
            measure = row["task"], row["measure"]
            reached[measure] = reached.get(measure, True) and row["aim met"]
    if not reached:
        return f"{CHALLENGER} did not run"
    return f"{CHALLENGER} reaches {sum(reached.values())} of the {len(reached)} that still stand"


def claim_rows(claims: Iterable[Row]) -> list[Row]:
    """The ledger's rows in few columns, with all their words in the last."""
    shown = "claim", "kind", "published", "ours", "low", "high", "verdict"
    first_with: dict[str, str] = {}  # By a text that claims share, the first that has it.
    return [
        {"id": claim["id"], **{column: claim[column] for column in shown}}
        | {"notes": _notes(claim, first_with)}
        for claim in claims
    ]


def _notes(claim: Row, first_with: dict[str, str]) -> str:
    parts = [claim["reason"] or f"To agree, ours must be {claim['test']}."]
    for column, lead in [("why", "Why that test"), ("post_hoc", "Changed after seeing an outcome")]:
        if text := claim[column]:
            first = first_with.setdefault(text, claim["claim"])
            parts.append(f"{lead}: {text if first == claim['claim'] else f'as for “{first}”.'}")
    if claim["null"]:
        parts.append(f"For comparison, {claim['null']} gives {readable(claim['null_value'])}.")
    source = claim["source"] + (", second-hand" if claim["second_hand"] else "")
    return " ".join([*parts, f"Source: {source}; reported as: {claim['reported']}."])
