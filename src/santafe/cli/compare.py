import os
import re
from argparse import Namespace
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import yaml

from santafe.cli.backtests import collection_task, series_task
from santafe.cli.common import notify
from santafe.cli.run import launch, require_unix
from santafe.config.settings import Settings
from santafe.config.yaml_file import YamlFile
from santafe.data.reader.options import ALL, ReadOptions
from santafe.data.reader.series import Reading
from santafe.data.reader.several import Readings, read_chosen_series
from santafe.errors import InputError, require
from santafe.model.parameters import checked_horizon
from santafe.report.forecast_output import Columns, as_csv, stacked
from santafe.storage import write_text


def main(arguments: Namespace) -> None:
    require_unix("compare")
    file = arguments.file
    horizon = checked_horizon(arguments.horizon)
    options = ReadOptions.of(arguments)
    readings = _read(file, options, arguments.inputs)
    notify(f"Read {readings.summary}.", *readings.notices)
    name = re.sub(r"[^A-Za-z0-9]+", "-", file.stem).strip("-")[:40] or "series"
    folder = arguments.directory or Path(f"{name}-comparison")
    first, *others = readings.by_id.values()
    if options.id in (None, ALL):
        options = replace(options, id=ALL if others else next(iter(readings.by_id)) or None)
    try:
        if others:
            task = collection_task(name, [read.series for read in [first, *others]], horizon)
            notify("Each series is fitted by itself. To compare on just one, give its --id.")
        else:
            task = series_task(name, first.series, horizon)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None

    files = {}
    inputs = arguments.inputs
    dataset = {"path": _as_seen_from(folder, file)} | {
        k: v for k, v in asdict(options).items() if v
    }
    if not file.is_file():  # A pipe can be read only once.
        files["series.csv"], dataset = _copy(readings, folder / "series.csv")
        inputs = _input_names(first)
        if "none" in options.missing_codes:
            dataset["missing"] = "none"
    if inputs:
        task["inputs"] = inputs
    task["outlook"] = True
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
    flags = ["--cores", arguments.cores] if arguments.cores else []
    launch((folder / "config.yaml").absolute(), folder, flags, read_already=True)


def _as_seen_from(folder: Path, file: Path) -> str:
    """Relative if the working folder holds both, so that it can be moved."""
    here, folder = Path.cwd().resolve(), folder.resolve()
    file = file.parent.resolve() / file.name
    if folder.is_relative_to(here) and file.is_relative_to(here):
        return os.path.relpath(file, folder)
    return str(file)


def _read(file: Path, options: ReadOptions, inputs: list[str]) -> Readings:
    """Every series of the file, unless the options choose one or make one of them."""
    makes_one = options.duplicates or options.ignores_time
    if options.id is None and not makes_one:
        options = replace(options, id=ALL)
    return read_chosen_series(file, options, inputs)


def _copy(readings: Readings, path: Path) -> tuple[str, dict[str, Any]]:
    """What was read as CSV, and the config's entry for that file."""
    first, *others = readings.by_id.values()
    entry: dict[str, Any] = {"path": path.name}
    if others:
        has_times = all(read.timeline for read in [first, *others])
        by_id = {label: _columns(read, has_times) for label, read in readings.by_id.items()}
        text = as_csv(stacked(by_id))
        entry["id"] = ALL
    else:
        # An older release's copy has no times.
        is_older = path.is_file() and _says_the_same(path, as_csv(_columns(first, False)))
        has_times = bool(first.timeline) and not is_older
        text = as_csv(_columns(first, has_times))
    if others or has_times or first.input_names:
        entry |= {"column": "value", "time": "time" if has_times else "none", "decimal": "."}
    return text, entry


def _input_names(reading: Reading) -> list[str]:
    return [f"input{number}" for number, _ in enumerate(reading.input_names, 1)]


def _columns(reading: Reading, with_times: bool) -> Columns:
    channels = zip(
        ["value", *_input_names(reading)], [reading.series, *reading.inputs.T], strict=True
    )
    columns: Columns = {name: [f"{value:.17g}" for value in values] for name, values in channels}
    if with_times and reading.timeline:
        return {"time": reading.timeline.as_text(reading.timeline.stamps)} | columns
    return columns


def _says_the_same(path: Path, content: str) -> bool:
    """Whether a file holds this content. An older release's config may have other methods."""
    if path.suffix != ".yaml":
        return path.read_bytes() == content.encode()
    try:
        configs = [Settings(YamlFile(path, text)).config for text in (None, content.encode())]
    except InputError:
        return False
    stored, wanted = configs
    for entry in [*stored.datasets.values(), *wanted.datasets.values()]:
        entry.path = str((path.parent / str(entry.path)).resolve())
    for name, task in stored.tasks.items():
        ours = wanted.tasks.get(name)
        if not (task and task.methods and ours):
            continue
        if not task.outlook or set(task.methods) <= set(ours.methods or []):
            ours.methods, ours.outlook = task.methods, task.outlook
    return stored == wanted
