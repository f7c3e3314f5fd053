from argparse import Namespace

from santafe.cli.common import config_path, notify, notify_of_reading, require_new
from santafe.config.settings import Settings
from santafe.evaluation.collection.contests import Contest, contests_of
from santafe.report.forecast_output import Columns, as_csv, stacked
from santafe.storage import write_text


def main(arguments: Namespace) -> None:
    settings = Settings(config_path(arguments.configfile))
    task = settings.task(arguments.task)
    training, template = (
        arguments.directory / f"{arguments.task}-{k}.csv" for k in ("train", "template")
    )
    require_new(training, template)
    about = settings.data.about(task.dataset)
    notify_of_reading(about)
    if settings.data.is_collection(task.dataset):
        contests = contests_of(task, settings.data.collection(task.dataset))
        notify(*filter(None, [contests.notice()]))
        held = list(contests.held.values())
        for path, columns in ((training, _training), (template, _template)):
            by_id = {label: columns(contest) for label, contest in contests.held.items()}
            write_text(path, as_csv(stacked(by_id)))
    else:
        held = [Contest(about, task, task.origins(about.series))]
        write_text(training, as_csv(_training(held[0])))
        write_text(template, as_csv(_template(held[0])))
    print(training, template, sep="\n")
    for number, channel in enumerate(task.inputs, 1):
        notify(f"input{number} is {about.channels[channel]}.")
    if any(contest.origins[-1] > contest.task.train for contest in held):
        notify(
            "Later origins may also use the values before them. Those are the truth of earlier "
            "origins, so they are not exported; santafe.load gives the whole series in Python."
        )


def _training(contest: Contest) -> Columns:
    task = contest.task
    names = ["value", *(f"input{number}" for number, _ in enumerate(task.inputs, 1))]
    channels = contest.dataset.values[: task.train, [0, *task.inputs]].T.tolist()
    return {"index": range(1, task.train + 1), **dict(zip(names, channels, strict=True))}


def _template(contest: Contest) -> Columns:
    steps = range(1, contest.task.horizon + 1)
    origins = [origin for origin in contest.origins.tolist() for _ in steps]
    blank = [""] * len(origins)
    return {"origin": origins, "step": [*steps] * len(contest.origins), "mean": blank, "sd": blank}
