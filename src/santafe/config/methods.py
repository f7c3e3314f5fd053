"""From a config's method entry to recipes: checked, and with sweeps expanded."""

import os
import re
import shutil
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from santafe.config.imports import PLANNING_SECONDS, imported
from santafe.config.members import names_in
from santafe.config.model import MethodEntry
from santafe.config.released import current_path
from santafe.errors import InputError, require
from santafe.evaluation.method import Method
from santafe.methods.core.extras import NeedsExtra
from santafe.methods.core.recipe import Recipe
from santafe.methods.pretrained.base import Pretrained
from santafe.methods.pretrained.weights import is_folder
from santafe.methods.regression.on_lags import Regressor
from santafe.model.parameters import accepted_by, checked
from santafe.processes.isolation import Interpreter, called_in
from santafe.protocol.search import CALENDAR

MAX_SWEEP = 20_000
_OF_WINDOWS = "lags", "strategy", "transform", "difference", "rate"  # Not of a regressor itself.


def expand(
    name: str,
    entry: MethodEntry,
    folder: Path,
    seeds: int,
    budget: float | None,
    members: Mapping[str, Recipe] = {},
) -> dict[str, Method]:
    """The methods that an entry stands for: one, or one for each point of a sweep.

    `members` has the methods that its params name. It runs in their interpreter, if they have one.
    """
    pythons = {member.python for member in members.values() if member.python}
    if entry.python:
        pythons.add(_interpreter(entry.python, folder))
    if not pythons:
        return _expand(name, entry, folder, seeds, budget, members)
    require(len(pythons) == 1, "its members run in one process. Give them all the same `python`.")
    (python,) = pythons
    there = entry.model_copy(update={"python": python})
    work = partial(_expand, name, there, folder, seeds, budget, members)
    try:
        return called_in(Interpreter(python), work, PLANNING_SECONDS)
    except InputError as error:
        hint = ". Install santafe-bench in that environment too, for its libraries."
        lacks_ours = str(error).startswith("ModuleNotFoundError")
        raise InputError(
            f"in {entry.python or python}: {error}{hint if lacks_ours else ''}"
        ) from None


def _interpreter(python: str, folder: Path) -> str:
    path = folder / Path(python).expanduser()
    if path.is_file():
        return python if Path(python).is_absolute() else _from_here(path)
    require(
        shutil.which(python),
        f"there is no interpreter {path}. Give one such as my-venv/bin/python, "
        "relative to the config.",
    )
    return python


def _from_here(path: Path) -> str:
    """Relative, so that a project can be moved. Links stay: that of a venv must not be followed."""
    return f"{os.curdir}{os.sep}{os.path.relpath(path)}"


def _expand(
    name: str,
    entry: MethodEntry,
    folder: Path,
    seeds: int,
    budget: float | None,
    members: Mapping[str, Recipe],
) -> dict[str, Method]:
    base = Recipe(current_path(entry.class_ or entry.regressor or ""), {}, entry.tune, str(folder))
    build = _imported(base)
    outer: dict[str, Any] = {"lags": entry.lags, "strategy": entry.strategy}
    outer = {key: value for key, value in outer.items() if value is not None}
    require(
        entry.regressor or not outer,
        f"{' and '.join(outer)} stands here only for a regressor. Put it under params.",
    )
    values = entry.params | outer
    swept = {key: value for key, value in values.items() if _is_sweep(build, key, value)}
    size = prod(map(len, swept.values()))
    require(size <= MAX_SWEEP, f"this sweep has {size:,} points; the limit is {MAX_SWEEP:,}.")
    methods = {}
    for point in product(*swept.values()):
        chosen = dict(zip(swept, point, strict=True))
        recipe = _recipe(base, build, values | chosen, list(outer) if entry.regressor else None)
        recipe = replace(
            recipe,
            budget=budget,
            files=entry.files,
            python=entry.python,
            threads=entry.threads,
            time_limit=entry.time_limit,
            members={label: members[label] for label in names_in(recipe.params)} if members else {},
        )
        if any(member.folder for member in recipe.members.values()):
            recipe = replace(recipe, folder=str(folder))  # A stored fit holds its members' classes.
        if isinstance(build, type) and issubclass(build, Pretrained):
            recipe = _with_folder_of_weights(recipe, folder)
        label = name
        if size > 1:
            label += "".join(f".{key}-{_plain(value)}" for key, value in chosen.items())
        require(label not in methods, f"two points of the sweep would both be called {label}.")
        methods[label] = Method.of(recipe, entry.seeds or seeds, entry.max_train)
    return methods


def _with_folder_of_weights(recipe: Recipe, folder: Path) -> Recipe:
    """If `model` names one: it is found from the config, and new weights rerun the method."""
    model = str(recipe.params.get("model"))
    beside = folder / Path(model).expanduser()
    if not (beside.is_dir() or is_folder(model)):
        return recipe
    found = _from_here(beside) if beside.is_dir() and not Path(model).is_absolute() else model
    return replace(recipe, params=recipe.params | {"model": found}, files=[*recipe.files, model])


def _recipe(
    base: Recipe, build: Callable[..., Any], values: dict[str, Any], outer: list[str] | None
) -> Recipe:
    """`outer` names the values that belong to the lag wrapper, if the class is a regressor."""
    if outer is not None:
        params = checked(build, {key: values[key] for key in values if key not in outer})
        for key, options in base.tune.items():
            for option in _but_for_seasons(options):
                checked(Regressor if key in _OF_WINDOWS else build, {key: option})
        wrapper = Regressor(
            regressor=base.path, params=params, **{key: values[key] for key in outer}
        )
        return replace(Recipe.of(wrapper), tune=base.tune, folder=_folder_of_class(base))
    params = checked(build, values | {key: options[0] for key, options in base.tune.items()})
    for key, options in base.tune.items():
        for option in _but_for_seasons(options):
            checked(build, params | {key: option})
    if build.__module__.startswith("santafe."):  # With its defaults, so that equal fits are equal.
        return replace(Recipe.of(build(**params)), tune=base.tune, folder=_folder_of_class(base))
    return replace(base, params=params)


def _but_for_seasons(options: list[Any]) -> list[Any]:
    """The first value must hold without a calendar too, so it is checked whatever it is."""
    return [options[0], *(option for option in options[1:] if option != CALENDAR)]


def _folder_of_class(recipe: Recipe) -> str:
    """The config's folder only if the class lives there, so that equal fits stay equal."""
    top = Path(recipe.folder) / re.split(r"[.:]", recipe.path)[0]
    return recipe.folder if top.with_suffix(".py").is_file() or top.is_dir() else ""


def _imported(recipe: Recipe) -> Callable[..., Any]:
    build = imported(recipe.path, recipe.folder)
    require(
        hasattr(build, "fit") and hasattr(build, "predict"),
        f"{recipe.path} must be a santafe.Forecaster, or a class with the methods fit and predict.",
    )
    if isinstance(build, type) and issubclass(build, NeedsExtra):
        build.require_libraries()
    return build


def _is_sweep(build: Callable[..., Any], key: str, value: Any) -> bool:
    """A list is a sweep, unless the parameter takes a sequence. Then a list of lists is."""
    if not isinstance(value, list) or not value:
        return False
    parameter = accepted_by(build).get(key)
    takes_sequence = parameter and (
        isinstance(parameter.default, list | tuple)
        or re.search(r"tuple|list|sequence", str(parameter.annotation), re.IGNORECASE)
    )
    return not takes_sequence or all(isinstance(item, list) for item in value)


def _plain(value: Any) -> str:
    return re.sub(r"[^A-Za-z0-9.-]+", "x", str(value).strip("[]"))[:30]
