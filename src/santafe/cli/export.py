from argparse import Namespace

from santafe.cli.common import config_path, notify, notify_of_reading, require_new
from santafe.config.settings import Settings
from santafe.data.collection import ONLY
from santafe.evaluation.series_tasks import SeriesTask, series_tasks
from santafe.report.forecast_output import Columns, as_csv, stacked
from santafe.storage import write_text


def main(arguments: Namespace) -> None:
    settings = Settings(config_path(arguments.configfile))
    task = settings.task(arguments.task)
    training, template = (
        arguments.directory / f"{arguments.task}-{k}.csv" for k in ("train", "template")
    )
    require_new(training, template)
    collection = settings.data.collection(task.dataset)
    notify_of_reading(collection.about)
    tasks = series_tasks(task, collection)
    notify(*filter(None, [tasks.notice()]))
    for path, columns in ((training, _training), (template, _template)):
        by_id = {label: columns(each) for label, each in tasks.scored.items()}
        write_text(path, as_csv(by_id[ONLY] if collection.single else stacked(by_id)))
    print(training, template, sep="\n")
    for number, channel in enumerate(task.inputs, 1):
        notify(f"input{number} is {collection.about.channels[channel]}.")
    if any(each.origins[-1] > each.task.train for each in tasks.scored.values()):
        notify(
            "Later origins may also use the values before them. Those are the truth of earlier "
            "origins, so they are not exported; santafe.load gives the whole series in Python."
        )


def _training(series: SeriesTask) -> Columns:
    task = series.task
    names = ["value", *(f"input{number}" for number, _ in enumerate(task.inputs, 1))]
    channels = series.dataset.values[: task.train, [0, *task.inputs]].T.tolist()
    return {"index": range(1, task.train + 1), **dict(zip(names, channels, strict=True))}


def _template(series: SeriesTask) -> Columns:
    steps = range(1, series.task.horizon + 1)
    origins = [origin for origin in series.origins.tolist() for _ in steps]
    blank = [""] * len(origins)
    return {"origin": origins, "step": [*steps] * len(series.origins), "mean": blank, "sd": blank}
