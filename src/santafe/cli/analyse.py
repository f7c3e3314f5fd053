import json
from argparse import Namespace
from dataclasses import replace

from santafe.analysis.answers import Clock
from santafe.analysis.characterisation import characterised
from santafe.cli.common import notify, require_new
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import read_series
from santafe.errors import require


def main(arguments: Namespace) -> None:
    plot, options = arguments.plot, ReadOptions.of(arguments)
    require_new(plot)
    require(not plot or plot.suffix in (".png", ".pdf"), f"End the name {plot} in .png or .pdf.")
    require(not options.takes_all, "analyse takes one series. Choose it with --id.")
    reading = read_series(arguments.file, options)
    notify(f"Read {reading.summary}.", *reading.notices)
    stamps = reading.timeline.stamps if reading.timeline else None
    clock = Clock(arguments.dt) if arguments.dt else Clock.of(stamps)
    found = characterised(reading.series, arguments.dt or 1, clock, lambda s: notify(f"{s} ..."))
    if arguments.json:
        notices = [*reading.notices, *found.notices]
        print(json.dumps(replace(found, notices=notices).to_json(), indent=1, allow_nan=False))
    else:
        print(found)
    if plot:
        from santafe.report.drawing import draw

        draw(found.figure, [plot], lines={})
