"""From a config's metric entry to a recipe, checked."""

import inspect
from pathlib import Path
from typing import get_args

from santafe.config.entries import require_known
from santafe.config.imports import imported, users_code
from santafe.config.model import MetricEntry
from santafe.errors import require
from santafe.evaluation.board_tables import RESERVED
from santafe.evaluation.metrics import METRICS
from santafe.evaluation.metrics.base import Metric
from santafe.evaluation.metrics.configured import MetricRecipe
from santafe.evaluation.stored import Better
from santafe.model.parameters import checked


def metric_recipe(name: str, entry: MetricEntry, folder: Path) -> MetricRecipe:
    require(name not in RESERVED, "the tables have another column of this name. Choose a new one.")
    sources = sum(map(bool, (entry.function, entry.class_, entry.like)))
    if name in METRICS:
        require(not sources, f"{name} is built in. Give it only params, or choose a new name.")
    else:
        require(sources == 1, "give exactly one of function, class or like.")
    require(entry.function or not entry.better, "better is for a function. A class states it.")
    if path := entry.function:
        found = imported(path, folder, "function")
        require(
            callable(found) and not inspect.isclass(found),
            f"{path} must be a function of the truth and the mean. For a class, write `class`.",
        )
        params = entry.params
    else:
        if path := entry.class_:
            found = imported(path, folder)
            require(
                inspect.isclass(found) and issubclass(found, Metric),
                f"{path} must be a subclass of santafe.Metric. For a function, write `function`.",
            )
        else:
            require_known("built-in metric", entry.like or name, METRICS)
            found = type(METRICS[entry.like or name])
            path = f"{found.__module__}.{found.__name__}"
        params = checked(found, entry.params)
    recipe = MetricRecipe(path, params, entry.better or "lower", str(folder))
    with users_code(f"cannot build {path}", "Mend it, or its params."):
        better = recipe.build().better
    require(
        better in get_args(Better), f"its `better` must be 'lower' or 'higher', not {better!r}."
    )
    return recipe
