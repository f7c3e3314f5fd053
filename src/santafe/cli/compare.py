import io
import re
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from santafe.cli.common import notify, read_options
from santafe.cli.run import launch
from santafe.data.reader.series import read_series
from santafe.errors import InputError, require
from santafe.evaluation.task import Task
from santafe.methods.core.backtest import split_point
from santafe.methods.core.parameters import checked_horizon
from santafe.series import Array, sd_of, segments
from santafe.storage import write_text

# By the unbroken training values that they need.
_METHODS = {
    15: ["mean", "persistence", "ar", "auto"],
    60: ["exponential-smoothing", "arma", "knn"],
    150: ["tar", "local-linear", "nvar", "kernel-ridge", "gradient-boosting"],
    300: ["parrot", "esn", "gaussian-process", "feedforward"],
    600: ["local-svd", "fir"],
}
_MOST_ORIGINS, _MOST_FORECASTS = 200, 20_000


def main(arguments: Namespace) -> None:
    file, horizon, options = (
        arguments.file,
        checked_horizon(arguments.horizon),
        read_options(arguments),
    )
    reading = read_series(file, options)
    notify(*reading.notices)
    name = re.sub(r"[^A-Za-z0-9]+", "-", file.stem).strip("-")[:40] or "series"
    folder = arguments.directory or Path(f"{name}-comparison")
    try:
        task = _task(name, reading.series, horizon)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None

    files = {}
    dataset = {"path": str(file.absolute())} | {k: v for k, v in asdict(options).items() if v}
    if not file.is_file():  # A pipe can be read only once.
        text = io.StringIO()
        np.savetxt(text, reading.series, "%.17g", header="value", comments="")
        files["series.csv"], dataset = text.getvalue(), {"path": "series.csv"}
    config = {"datasets": {name: dataset}, "tasks": {f"{name}-{horizon}": task}, "claims": False}
    files["config.yaml"] = (
        "# Written by `santafe compare`. Edit it, and in this folder run:\n"
        "#   santafe run --configfile config.yaml\n"
    ) + yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)
    for path, content in ((folder / key, content) for key, content in files.items()):
        require(
            not path.exists() or path.read_bytes() == content.encode(),
            f"{path} exists and says something else. Choose another --directory, or run it as it "
            "stands with `santafe run --configfile`.",
        )
    for key, content in files.items():
        if not (folder / key).exists():
            write_text(folder / key, content)
    notify(f"The config is {folder / 'config.yaml'}.")
    launch((folder / "config.yaml").absolute(), folder, [])


def _task(name: str, series: Array, horizon: int) -> dict[str, Any]:
    """Learn from the first three quarters, or less if a few forecasts would not fit after that."""
    require(sd_of(series), "every value is the same, so there is nothing to compare.")
    train = min(split_point(series), len(series) - horizon - 4)
    longest = max(map(len, segments(series[: max(train, 0)])), default=0)
    require(
        longest >= max(min(_METHODS), horizon),
        f"the series is too short: a backtest {horizon} steps ahead needs at least "
        f"{max(min(_METHODS), horizon) + horizon + 5} values in a row. Lower the horizon.",
    )
    most = max(5, min(_MOST_ORIGINS, _MOST_FORECASTS // horizon))
    stride = -(-(len(series) - train - horizon + 1) // most)
    Task(name, train, [horizon], stride, train).origins(series)
    methods = [m for needed, names in _METHODS.items() if longest >= needed for m in names]
    if longest < 2 * horizon + 100:  # It copies a whole horizon at once.
        methods = [method for method in methods if method != "parrot"]
    horizons = sorted({1, -(-horizon // 4), horizon})
    return {
        "dataset": name,
        "train": train,
        "horizons": horizons,
        "stride": stride,
        "methods": methods,
    }
