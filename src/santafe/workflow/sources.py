"""What a method, metric or study is made of, as the interpreter that runs it sees that."""

import platform
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from pkgutil import resolve_name

from santafe.config.imports import PLANNING_SECONDS
from santafe.methods.core.adapter import library_adapter_of
from santafe.methods.core.recipe import Recipe, make_importable
from santafe.paths import PACKAGE
from santafe.processes.isolation import Interpreter, called_in
from santafe.workflow import code


@dataclass(frozen=True)
class Source:
    digest: str  # Of all its code and libraries.
    watched: frozenset[Path]  # The files whose change may change that.
    versions: dict[str, str]  # Of the libraries that it adds to the benchmark's own.
    users_code: str  # A digest of a user's files alone. Empty if there are none.


def source_of(recipe: Recipe) -> Source:
    """With the methods within it."""
    regressor = recipe.params.get("regressor")
    paths = (recipe.path, str(regressor)) if regressor else (recipe.path,)
    own = _source_in(recipe.python, recipe.folder, paths)
    each = [own, *map(source_of, recipe.members.values())]
    return Source(
        digest="".join(source.digest for source in each),
        watched=frozenset().union(*(source.watched for source in each)),
        versions={name: version for source in each for name, version in source.versions.items()},
        users_code=" ".join(source.users_code for source in each if source.users_code),
    )


@cache  # Each point of a sweep has the same.
def _source_in(python: str | None, folder: str, paths: tuple[str, ...]) -> Source:
    if python:
        work = partial(_source, folder, paths, is_guest=True)
        return called_in(Interpreter(python), work, PLANNING_SECONDS)
    return _source(folder, paths)


def _source(folder: str, paths: tuple[str, ...], is_guest: bool = False) -> Source:
    make_importable(folder)
    kinds = [resolve_name(paths[0])]
    modules = [path.rpartition(".")[0] for path in paths]
    if adapter := library_adapter_of(kinds[0]):
        kinds = [resolve_name(adapter)]
        modules.append(adapter.rpartition(".")[0])
    found = code.Code()
    for module in modules:
        found |= code.code_of(module)
    code.discard_bytecode(found)

    users = frozenset(file for file in found.files if not file.is_relative_to(PACKAGE))
    declared = [
        name
        for base in getattr(kinds[0], "__mro__", ())
        if base.__module__.startswith("santafe.")
        for name in vars(base).get("libraries", ())
    ]
    versions = code.versions_behind([*modules, *declared, *code.imports_of(users)])
    watched = found.files | found.absent
    if is_guest:  # The plan notices by itself what is installed here, but not there.
        watched |= code.metadata_files(found.libraries)
        versions = {"python": platform.python_version()} | versions
    return Source(
        digest=code.code_digest(found) + str(sorted(versions.items())),
        watched=watched,
        versions=versions,
        users_code=code.code_digest(code.Code(users)) if users else "",
    )
