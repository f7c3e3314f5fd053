from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import numpy as np

from santafe.cli.common import config_path, notify, notify_of_reading, reserved_stdout
from santafe.config.settings import Settings
from santafe.data.reader.wording import some
from santafe.evaluation.forecasts import Forecasts
from santafe.evaluation.leaderboard import Leaderboard
from santafe.evaluation.metrics.base import penalty
from santafe.evaluation.metrics.configured import all_metrics
from santafe.evaluation.outside import add_file
from santafe.evaluation.series_tasks import series_tasks
from santafe.specs import Row
from santafe.storage import read_json
from santafe.tables import as_csv, as_text, readable
from santafe.workflow.names import file_names

_FILE = "the file"  # Its name on the leaderboard.
_WIDEST = 8  # Columns of scores in one table of a collection, whose names are long.


def main(arguments: Namespace) -> None:
    with reserved_stdout() as out:  # A user's metric may print.
        settings = Settings(config_path(arguments.configfile))
        board = _scored(settings, arguments)
        rows = board.summary_rows(_FILE)
        if arguments.csv:
            print(as_csv(rows, ["metric", "horizon", "value"]), end="", file=out)
            return
        stem = file_names([*settings.config.tasks, arguments.task])[arguments.task]
        stored = settings.results / "scores" / f"{stem}.json"
        print(*_lines(arguments.task, board, rows, stored), sep="\n", file=out)


def _scored(settings: Settings, arguments: Namespace) -> Leaderboard:
    task = settings.task(arguments.task)
    metrics, ranked_by = all_metrics(settings.metric_recipes), settings.ranked_by(arguments.task)
    collection = settings.data.collection(task.dataset)
    notify_of_reading(collection.about)
    forecasts, tasks = Forecasts.for_data(collection), series_tasks(task, collection)
    summary = add_file(forecasts, tasks.scored, arguments.file, arguments.decimal)
    notify(*filter(None, [summary, tasks.notice()]))
    if forecasts.failed:
        notify(f"Without rows, and so scored as a naive forecast: {some(list(forecasts.failed))}.")
    board = Leaderboard(task, collection, {_FILE: forecasts}, metrics, ranked_by)
    notify(*board.missing_scores())
    return board


def _lines(name: str, board: Leaderboard, rows: list[Row], stored: Path) -> Iterator[str]:
    metrics = list(board.summaries[_FILE])
    if not board.collection.single:
        yield f"{name}: means and medians over {len(board.truths):,} series\n"
        for first in range(0, len(metrics), _WIDEST):
            yield _table(rows, metrics[first : first + _WIDEST])
        yield "To see where it ranks, enter the file in a config as a method's `forecast`."
        return
    yield f"{name} on {board.collection.about.label}\n"
    yield _table(rows, metrics)
    if "CRPS" not in metrics:
        yield (
            "With an sd column you would also get nalL, CRPS and coverage, and logS and pinball. "
            "Columns of quantiles, such as q0.1 and q0.9, give them too."
        )
    if board.ranked_by in metrics:
        yield _standing(board, stored)
    if notice := board.unit.notice():
        yield notice


def _table(rows: list[Row], metrics: list[str]) -> str:
    by_horizon = {row["horizon"]: {"horizon": row["horizon"]} for row in rows}
    for row in rows:
        if row["metric"] in metrics:
            by_horizon[row["horizon"]][row["metric"]] = row["value"]
    return as_text(list(by_horizon.values()))


def _standing(board: Leaderboard, file: Path) -> str:
    """Where the file would stand on the stored board. Older boards lack some of the keys."""
    name, better = board.ranked_by, board.metrics[board.ranked_by].better
    stored = read_json(file) if file.exists() else {"task": {}}
    task = {"inputs": [], "ids": []} | stored["task"]
    is_same = all(task.get(key) == value for key, value in asdict(board.task).items())
    if not is_same or stored.get("ranked_by", "nSSE") != name:
        return "Run this task with `santafe run` to see where the forecast ranks."
    ours = penalty(better, board.summaries[_FILE][name].value[-1])
    rivals = [row for row in stored["leaderboard"] if row[name] is not None]
    ahead = int(np.sum(penalty(better, [row[name] for row in rivals]) < ours))
    named = [f"{row['method']} ({readable(row[name])})" for row in rivals]
    sentence = f"By {name} at {board.task.horizon} it ranks {ahead + 1} of {len(rivals) + 1}"
    if ahead:
        sentence += f", behind {named[ahead - 1]}"
    if ahead < len(rivals):
        sentence += f", ahead of {named[ahead]}"
    return f"{sentence}."
