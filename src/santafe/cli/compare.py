import math
import re
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

import yaml

from santafe.cli.common import notify
from santafe.cli.forecast_output import Columns, as_csv
from santafe.cli.run import launch
from santafe.config.settings import Settings
from santafe.config.yaml_file import YamlFile
from santafe.data.reader.options import ReadOptions
from santafe.data.reader.series import Reading, read_series
from santafe.errors import InputError, require
from santafe.evaluation.task import Task
from santafe.methods.core.backtest import split_point
from santafe.methods.core.parameters import checked_horizon
from santafe.series import Array, sd_of, segments
from santafe.storage import write_text

_MOST_ORIGINS = 200
_MOST_FORECASTS = 20_000
_DIRECT_EXAMPLES = 100  # The fewest that a method needs if it learns a whole horizon at once.


def main(arguments: Namespace) -> None:
    file = arguments.file
    horizon = checked_horizon(arguments.horizon)
    options = ReadOptions.of(arguments)
    reading = read_series(file, options, arguments.inputs)
    notify(f"Read {reading.summary}.", *reading.notices)
    name = re.sub(r"[^A-Za-z0-9]+", "-", file.stem).strip("-")[:40] or "series"
    folder = arguments.directory or Path(f"{name}-comparison")
    try:
        task = _task(name, reading.series, horizon)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None

    files = {}
    inputs = arguments.inputs
    dataset = {"path": str(file.absolute())} | {k: v for k, v in asdict(options).items() if v}
    if not file.is_file():  # A pipe can be read only once.
        # An older release's copy has no times.
        timeless = _as_csv(reading._replace(timeline=None))
        if (folder / "series.csv").is_file() and _says_the_same(folder / "series.csv", timeless):
            reading = reading._replace(timeline=None)
        files["series.csv"], dataset = _as_csv(reading), {"path": "series.csv"}
        inputs = _input_names(reading)
        if inputs or reading.timeline:
            time = "time" if reading.timeline else "none"
            dataset |= {"column": "value", "time": time, "decimal": "."}
        if "none" in options.missing_codes:
            dataset["missing"] = "none"
    if inputs:
        task["inputs"] = inputs
    config = {"datasets": {name: dataset}, "tasks": {f"{name}-{horizon}": task}, "claims": False}
    files["config.yaml"] = (
        "# Written by `santafe compare`. Edit it, and in this folder run:\n"
        "#   santafe run --configfile config.yaml\n"
    ) + yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)
    for path, content in ((folder / key, content) for key, content in files.items()):
        require(
            not path.exists() or _says_the_same(path, content),
            f"{path} exists and says something else. Choose another --directory, or run it as it "
            "stands with `santafe run --configfile`.",
        )
    for key, content in files.items():
        if not (folder / key).exists():
            write_text(folder / key, content)
    notify(f"The config is {folder / 'config.yaml'}.")
    launch((folder / "config.yaml").absolute(), folder, [], read_already=True)


def _input_names(reading: Reading) -> list[str]:
    return [f"input{number}" for number, _ in enumerate(reading.input_names, 1)]


def _as_csv(reading: Reading) -> str:
    channels = zip(
        ["value", *_input_names(reading)], [reading.series, *reading.inputs.T], strict=True
    )
    columns: Columns = {name: [f"{value:.17g}" for value in own] for name, own in channels}
    if reading.timeline:
        columns = {"time": reading.timeline.as_text(reading.timeline.stamps)} | columns
    return as_csv(columns)


def _says_the_same(path: Path, content: str) -> bool:
    """Whether a file holds this content. A config may lack methods, as an older release's does."""
    if path.suffix != ".yaml":
        return path.read_bytes() == content.encode()
    try:
        configs = [Settings(YamlFile(path, text)).config for text in (None, content.encode())]
    except InputError:
        return False
    stored, wanted = configs
    for name, task in stored.tasks.items():
        ours = wanted.tasks.get(name)
        if task and task.methods and ours and set(task.methods) <= set(ours.methods or []):
            ours.methods = task.methods
    return stored == wanted


def _task(name: str, series: Array, horizon: int) -> dict[str, Any]:
    """Learn from the first three quarters, or less if a few forecasts would not fit after that."""
    require(sd_of(series), "every value is the same, so there is nothing to compare.")
    train = min(split_point(series), len(series) - horizon - 4)
    longest = max(map(len, segments(series[: max(train, 0)])), default=0)
    settings = Settings()
    needs = {key: e.compare_from for key, e in settings.method_entries.items() if e.compare_from}
    fewest = max(min(needs.values()), horizon)
    require(
        longest >= fewest,
        f"the series is too short: a backtest {horizon} steps ahead needs at least "
        f"{fewest + horizon + 5} values in a row. Lower the horizon.",
    )
    most = max(5, min(_MOST_ORIGINS, _MOST_FORECASTS // horizon))
    stride = math.ceil((len(series) - train - horizon + 1) / most)
    Task(name, train, [horizon], stride, train).origins(series)

    def affordable(method: str) -> bool:
        if longest < needs[method]:
            return False
        traits = settings.method(method).traits
        learns_all_steps = traits.strategy == "direct" and traits.needs_horizon
        return not learns_all_steps or longest >= 2 * horizon + _DIRECT_EXAMPLES

    methods = list(filter(affordable, sorted(needs, key=needs.__getitem__)))
    horizons = sorted({1, math.ceil(horizon / 4), horizon})
    return {
        "dataset": name,
        "train": train,
        "horizons": horizons,
        "stride": stride,
        "methods": methods,
    }
