"""A task's long-run board: every method's runs, and two rows that set the scale."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypedDict, cast

import numpy as np

from santafe.analysis.surrogates import surrogate
from santafe.data.dataset import Dataset
from santafe.evaluation.task import Task
from santafe.modelling.distances import DIMENSION, power_shares
from santafe.modelling.fate import FATES
from santafe.modelling.real_data import RUN_LENGTHS_FOR_A_TEST, RealData, Verdict
from santafe.modelling.runs import Runs, run_origins
from santafe.series import Array
from santafe.specs import Row, StoredFigure
from santafe.storage import read_json

REAL, SURROGATE = "real data", "surrogate"
COLUMNS = [
    *("method", "fate", "attractor distance", "spectrum distance", "like real data"),
    *("KL divergence", "lasts", *FATES, "runs", "feeds on", "nSSE", "status", "note"),
]
_STEPS_SHOWN = 1500


class Example(TypedDict):
    """The run that stands for a method in pictures."""

    values: list[float]  # Up to where it exploded.
    power: list[float]  # Each frequency's share.


class LongRunBoard(TypedDict):
    name: str  # Of the task.
    steps: int
    dimension: int
    delay: int
    limit: float | None  # The greatest attractor distance of a real stretch, if there is a test.
    notices: list[str]
    rows: list[Row]  # Empty if the data were skipped.
    examples: dict[str, Example]
    failures: dict[str, Row]  # The outcome of each method that was fitted, and failed to run.
    figures: list[StoredFigure]


class _Judged(NamedTuple):
    run: Array
    verdict: Verdict


def long_run_board(
    name: str,
    task: Task,
    dataset: Dataset,
    steps: int,
    runs: Mapping[str, Runs],
    errors: Mapping[str, float | None],
) -> LongRunBoard:
    """`errors` holds each method's nSSE on the task's own board."""
    board = LongRunBoard(
        name=name,
        steps=steps,
        dimension=DIMENSION,
        delay=0,
        limit=None,
        notices=[],
        rows=[],
        examples={},
        failures={},
        figures=[],
    )
    if dataset.skipped:
        return board
    held_out = dataset.truth[task.train : task.end]
    real = RealData(dataset.series[: task.train], held_out, steps)
    origins = run_origins(task, dataset.series, steps)
    starts = [int(np.isfinite(held_out[: origin - task.train]).sum()) for origin in origins]
    stretches, rng = [real.stretch(start) for start in starts], np.random.default_rng(0)
    surrogates = [surrogate(stretch[~np.isnan(stretch)], rng) for stretch in stretches]
    entries: dict[str, Any] = {REAL: [stretches], SURROGATE: [surrogates]}
    entries |= {method: made.values for method, made in runs.items()}

    rows = []
    for method, by_seed in entries.items():
        row: Row = dict.fromkeys(COLUMNS) | {"method": method, "status": "ok", "note": ""}
        judged = [
            _Judged(run, real.verdict(run, start, is_real=method == REAL))
            for by_origin in by_seed
            for run, start in zip(by_origin, starts, strict=True)
        ]
        if judged:
            row |= _summary([each.verdict for each in judged], real)
            board["examples"][method] = _example(judged, row["fate"], real.window)
        if made := runs.get(method):
            row |= {"feeds on": made.feeds_on, "nSSE": errors.get(method)}
            row |= {"status": made.outcome.status, "note": made.outcome.reason or row["note"]}
            if made.outcome.status == "failed" and errors.get(method) is not None:
                board["failures"][method] = made.outcome._asdict()
        rows.append(row)
    scale, methods = rows[:2], sorted(rows[2:], key=_place)
    board |= {"rows": scale + methods, "delay": real.embedding.delay, "limit": real.limit}
    board["notices"] = _notices(real, surrogate_passes=bool(rows[1]["like real data"]))
    return board


def _summary(verdicts: Sequence[Verdict], real: RealData) -> Row:
    """Medians over the runs. Of two fates that are as common, the worse one counts."""
    fates = Counter(verdict.fate.name for verdict in verdicts)
    distances = np.array([verdict.attractor for verdict in verdicts])
    replays = fates["replay"]
    return {
        "fate": max(reversed(FATES), key=fates.__getitem__),
        "attractor distance": float(np.median(distances)),
        "spectrum distance": float(np.median([verdict.spectrum for verdict in verdicts])),
        "like real data": real.is_like(distances),
        "KL divergence": float(np.median([verdict.kl for verdict in verdicts])),
        "lasts": int(np.median([verdict.fate.lasts for verdict in verdicts])),
        **{fate: fates[fate] / len(verdicts) for fate in FATES},
        "runs": len(verdicts),
        "note": f"{replays} of {len(verdicts)} runs copy training values" if replays else "",
    }


def _place(row: Row) -> tuple[bool, bool, float]:
    """A replay has perfect statistics and has learned nothing, so it stands after the others."""
    return row["status"] != "ok", row["fate"] == "replay", row["attractor distance"] or 0


def _example(judged: Sequence[_Judged], fate: str, window: int) -> Example:
    """Of the runs with the method's commonest fate, the one in the middle by distance."""
    alike = [each for each in judged if each.verdict.fate.name == fate]
    run = sorted(alike, key=lambda each: each.verdict.attractor)[(len(alike) - 1) // 2].run
    values = run[~np.isnan(run)]
    power = power_shares(values, window)
    return Example(values=values[:_STEPS_SHOWN].tolist(), power=power.tolist())


def _notices(real: RealData, surrogate_passes: bool) -> list[str]:
    notices = []
    if real.count < RUN_LENGTHS_FOR_A_TEST * real.steps:
        notices.append(
            f"No test of whether a run is like real data: that takes {RUN_LENGTHS_FOR_A_TEST} run "
            f"lengths of held-out values, {RUN_LENGTHS_FOR_A_TEST * real.steps:,}, and there are "
            f"{real.count:,}. Shorten free_run, or hold out more."
        )
    elif real.limit is None:
        notices.append(
            "No test of whether a run is like real data: the real stretches have next to nothing "
            "in common with each other, or with the training part. The series may drift, or the "
            "runs be too short."
        )
    if real.count < 2 * real.steps:
        notices.append("For want of held-out values, the real stretch is the training part's end.")
    if surrogate_passes:
        notices.append("Even the surrogate is like real data here, so a yes says little.")
    return notices


def method_rows(board: LongRunBoard) -> list[Row]:
    """Those of the methods that ran, the best first."""
    return [row for row in board["rows"][2:] if row["status"] == "ok"]


def open_long_runs(paths: Iterable[Path]) -> dict[str, LongRunBoard]:
    return {board["name"]: cast(LongRunBoard, board) for board in map(read_json, paths)}
