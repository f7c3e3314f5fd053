from argparse import Namespace

from santafe.cli.common import config_path, notify, notify_of_reading, require_new
from santafe.config.settings import Settings
from santafe.storage import write_text


def main(arguments: Namespace) -> None:
    settings = Settings(config_path(arguments.configfile))
    task = settings.task(arguments.task)
    training, template = (
        arguments.directory / f"{arguments.task}-{k}.csv" for k in ("train", "template")
    )
    require_new(training, template)
    dataset = settings.dataset(task.dataset)
    notify_of_reading(dataset)
    origins, steps = task.origins(dataset.series), range(1, task.horizon + 1)
    names = ",".join(["index", "value", *(f"input{n}" for n, _ in enumerate(task.inputs, 1))])
    rows = enumerate(dataset.values[: task.train, [0, *task.inputs]].tolist(), 1)
    write_text(
        training, f"{names}\n" + "".join(f"{i},{','.join(map(repr, row))}\n" for i, row in rows)
    )
    write_text(
        template, "origin,step,mean,sd\n" + "".join(f"{o},{s},,\n" for o in origins for s in steps)
    )
    print(training, template, sep="\n")
    for number, channel in enumerate(task.inputs, 1):
        notify(f"input{number} is {dataset.channels[channel]}.")
    if origins[-1] > task.train:
        notify(
            "Later origins may also use the values before them. Those are the truth of earlier "
            "origins, so they are not exported; santafe.load gives the whole series in Python."
        )
