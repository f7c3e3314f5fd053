"""The task that `santafe compare` sets: what is held out, and which methods enter."""

import math
import statistics
from collections.abc import Sequence
from typing import Any

from santafe.config.settings import Settings
from santafe.errors import require
from santafe.evaluation.task import Task
from santafe.protocol.backtest import HELD_OUT, split_point
from santafe.series import Array, longest_run, sd_of

_MOST_ORIGINS = 200
_MOST_FORECASTS = 20_000
_MOST_ORIGINS_EACH = 10  # In a collection, whose evidence lies in its many series.
_DIRECT_EXAMPLES = 100  # The fewest that a method needs if it learns a whole horizon at once.


def series_task(name: str, series: Array, horizon: int) -> dict[str, Any]:
    """Learn from the first three quarters, or less if a few forecasts would not fit after that."""
    require(sd_of(series), "every value is the same, so there is nothing to compare.")
    train = min(split_point(series), len(series) - horizon - 4)
    longest = longest_run(series[: max(train, 0)])
    settings = Settings()
    fewest = max(min(_needs(settings).values()), horizon)
    require(
        longest >= fewest,
        f"the series is too short: a backtest {horizon} steps ahead needs at least "
        f"{fewest + horizon + 5} values in a row. Lower the horizon.",
    )
    most = max(5, min(_MOST_ORIGINS, _MOST_FORECASTS // horizon))
    stride = math.ceil((len(series) - train - horizon + 1) / most)
    Task(name, train, [horizon], stride, train).origins(series)
    return {
        "dataset": name,
        "train": train,
        "horizons": _horizons(horizon),
        "stride": stride,
        "methods": _affordable(settings, longest, horizon),
    }


def collection_task(name: str, collection: Sequence[Array], horizon: int) -> dict[str, Any]:
    """Hold out whole horizons at the end of each series, up to a quarter of a shortish one.

    The methods are those that the shortest scored series allows.
    """
    lengths = [len(series) for series in collection]
    shortish = statistics.quantiles(lengths, n=4, method="inclusive")[0]
    origins = min(max(int(HELD_OUT * shortish) // horizon, 1), _MOST_ORIGINS_EACH)
    held_out = origins * horizon
    settings = Settings()
    fewest = min(_needs(settings).values())
    usable = [run for each in collection if (run := longest_run(each[:-held_out])) >= fewest]
    require(
        usable,
        f"the series are too short: a backtest {horizon} steps ahead needs at least "
        f"{fewest + horizon} values in a row. Lower the horizon.",
    )
    task = {"dataset": name, "train": -held_out, "horizons": _horizons(horizon)}
    if len(usable) < len(collection):
        task["min_history"] = fewest  # It leaves the others out.
    return task | {"methods": _affordable(settings, min(usable), horizon)}


def _horizons(horizon: int) -> list[int]:
    return sorted({1, math.ceil(horizon / 4), horizon})


def _needs(settings: Settings) -> dict[str, int]:
    """The training values in a row from which each method enters."""
    return {key: e.compare_from for key, e in settings.method_entries.items() if e.compare_from}


def _affordable(settings: Settings, values: int, horizon: int) -> list[str]:
    def has_examples(method: str) -> bool:
        traits = settings.method(method).traits
        learns_all_steps = traits.strategy == "direct" and traits.needs_horizon
        return not learns_all_steps or values >= 2 * horizon + _DIRECT_EXAMPLES

    needs = _needs(settings)
    in_order = sorted(needs, key=needs.__getitem__)
    return [method for method in in_order if needs[method] <= values and has_examples(method)]
