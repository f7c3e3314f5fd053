from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from santafe.cli.common import config_path, notify, notify_of_reading
from santafe.config.settings import Settings
from santafe.data.reader.forecast import read_forecast
from santafe.data.reader.wording import some
from santafe.evaluation.collection.contests import contests_of
from santafe.evaluation.collection.standings import Standings
from santafe.evaluation.collection.submissions import submitted
from santafe.evaluation.leaderboard import RANKED_BY
from santafe.evaluation.metrics import Scorer, combine
from santafe.evaluation.task import Task
from santafe.evaluation.windows import Windows
from santafe.specs import Row
from santafe.storage import read_json
from santafe.tables import as_csv, as_text, readable
from santafe.workflow.names import file_names


def main(arguments: Namespace) -> None:
    settings = Settings(config_path(arguments.configfile))
    task = settings.task(arguments.task)
    notify_of_reading(settings.data.about(task.dataset))
    if settings.data.is_collection(task.dataset):
        _score_collection(arguments, settings, task)
        return
    dataset = settings.dataset(task.dataset)
    origins = task.origins(dataset.series)
    scorer = Scorer.of_task(task, dataset)
    mean, sd, summary = read_forecast(arguments.file, origins, task.horizon, arguments.decimal)
    notify(summary)
    scores = {
        horizon: {m: float(combine(m, v)) for m, v in scorer.by_origin(mean, sd, horizon).items()}
        for horizon in task.horizons
    }
    if arguments.csv:
        rows = [
            {"metric": m, "horizon": h, "value": v} for h in scores for m, v in scores[h].items()
        ]
        print(as_csv(rows), end="")
        return
    print(f"{arguments.task} on {dataset.label}\n")
    print(as_text([{"horizon": horizon, **own} for horizon, own in scores.items()]))
    if sd is None:
        print("With an sd column you would also get nalL, CRPS and coverage.")
    stem = file_names([*settings.config.tasks, arguments.task])[arguments.task]
    stored = settings.results / "scores" / f"{stem}.json"
    print(_standing(stored, task, scores[task.horizon][RANKED_BY]))
    if notice := Windows(len(origins), task.horizon, task.stride).notice():
        print(notice)


def _score_collection(arguments: Namespace, settings: Settings, task: Task) -> None:
    contests = contests_of(task, settings.data.collection(task.dataset))
    forecasts = submitted(arguments.file, contests.held, arguments.decimal)
    notify(*filter(None, [contests.notice()]))
    if forecasts.failed:
        notify(f"Without rows, and so scored as a naive forecast: {some(list(forecasts.failed))}.")
    ranked_by = settings.ranked_by(arguments.task)
    summaries = Standings(contests.held, {"": forecasts}, task.horizons, ranked_by).summaries
    if arguments.csv:
        print(as_csv(summaries, ["metric", "horizon", "value"]), end="")
        return
    by_horizon: dict[int, Row] = {horizon: {"horizon": horizon} for horizon in task.horizons}
    for row in summaries:
        by_horizon[row["horizon"]][row["metric"]] = row["value"]
    print(f"{arguments.task}: means and medians over {len(contests.held):,} series\n")
    print(as_text(list(by_horizon.values())))
    print("To see where it ranks, enter the file in a config as a method's `forecast`.")


def _standing(stored: Path, task: Task, value: float) -> str:
    board = read_json(stored) if stored.exists() else None
    scored = {"inputs": []} | board["task"] if board else {}  # Older boards name no inputs.
    if not board or any(scored[key] != own for key, own in asdict(task).items()):
        return "Run this task with `santafe run` to see where the forecast ranks."
    rivals = [row for row in board["leaderboard"] if row["status"] == "ok"]
    ahead = [row for row in rivals if row[RANKED_BY] < value]
    behind = rivals[len(ahead) :]
    sentence = f"By {RANKED_BY} at {task.horizon} it ranks {len(ahead) + 1} of {len(rivals) + 1}"
    if ahead:
        sentence += f", behind {_with_score(ahead[-1])}"
    if behind:
        sentence += f", ahead of {_with_score(behind[0])}"
    return f"{sentence}."


def _with_score(row: Row) -> str:
    return f"{row['method']} ({readable(row[RANKED_BY])})"
