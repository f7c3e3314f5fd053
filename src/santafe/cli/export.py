from argparse import Namespace

from santafe.cli.common import config_path, notify, require_new
from santafe.config.settings import Settings
from santafe.storage import write_text


def main(arguments: Namespace) -> None:
    settings = Settings(config_path(arguments.configfile))
    task = settings.task(arguments.task)
    training, template = (
        arguments.directory / f"{arguments.task}-{k}.csv" for k in ("train", "template")
    )
    require_new(training, template)
    series = settings.dataset(task.dataset).series
    origins, steps = task.origins(series), range(1, task.horizon + 1)
    values = enumerate(series[: task.train].tolist(), 1)
    write_text(training, "index,value\n" + "".join(f"{i},{value!r}\n" for i, value in values))
    write_text(
        template, "origin,step,mean,sd\n" + "".join(f"{o},{s},,\n" for o in origins for s in steps)
    )
    print(training, template, sep="\n")
    if origins[-1] > task.train:
        notify(
            "Later origins may also use the values before them. Those are the truth of earlier "
            "origins, so they are not exported; santafe.load gives the whole series in Python."
        )
