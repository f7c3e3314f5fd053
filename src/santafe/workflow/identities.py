"""Names for what a result was asked to be, code apart.

Manifests store them, and `santafe verify` compares only results that have the same one. So what
goes into each digest, and how it is spelled, is part of the results format.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from santafe.config.released import as_released
from santafe.config.settings import External, Published
from santafe.evaluation.method import Method
from santafe.evaluation.task import Task
from santafe.methods.core.recipe import Fit, Recipe
from santafe.workflow.digests import digest
from santafe.workflow.steps import forecast

_NEWER = (
    "inputs",
    "budget",
    "variants",
    "files",
    "ids",
    "python",
    "threads",
    "time_limit",
    "members",
)


def of_fit(fit: Fit, recipe: Recipe) -> str:
    """Tasks and studies that ask for the same fit get the same name, and so share it."""
    kind = recipe.path.rpartition(".")[2]
    return f"{kind}-{digest(_fields(replace(fit, method=as_released(recipe))))}"


def of_forecast(task: Task, asked: forecast.Settings, method: Method) -> str:
    how = {
        "task": _fields(asked.task),
        "seeds": asked.seeds,
        "folder": method.recipe.folder,
        "learned_from": asked.learned_from,
        "strategy": asked.strategy,
    }
    fit = replace(method.fit_for(method.view_of(task)), seeds=asked.seeds)
    name = f"{asked.fit.partition('/')[0]}/{of_fit(fit, method.recipe)}"
    return digest([_fields(task) | {"horizons": task.horizon}, ["fit", name], how])[:8]


def on_collection(task: Task, method: Method | External | Published) -> str:
    how: object = method.model if isinstance(method, Published) else "a file"
    if isinstance(method, Method):
        how = [of_fit(method.fit_for(task), method.recipe), method.max_train]
    return digest([_fields(task), how])[:8]


def of_study(path: str, options: Mapping[str, Any], fits: Mapping[str, str]) -> str:
    return digest({"class": path, "settings": options, "fits": fits})[:8]


def _fields(record: Fit | Task) -> dict[str, Any]:
    """Fields that the first release lacked count only if they are set."""

    def known(fields: list[tuple[str, Any]]) -> dict[str, Any]:
        return {key: value for key, value in fields if value or key not in _NEWER}

    return asdict(record, dict_factory=known)
