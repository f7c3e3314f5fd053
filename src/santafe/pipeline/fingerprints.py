"""Digests of settings and of code. A job reruns when its digest changes, and only then."""

import ast
import hashlib
import json
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from santafe.paths import PACKAGE


def digest(content: Any) -> str:
    """Of plain data. 10 and 10.0 are the same setting."""
    text = re.sub(r"(?<=\d)\.0(?=[,\]}])", "", json.dumps(content, sort_keys=True, default=str))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:16] if path.is_file() else ""


def source_files(modules: Iterable[str], folder: str = "") -> frozenset[Path]:
    """The files of these modules and of all they import, within santafe and a user's folder."""
    return frozenset().union(*(_closure(module, folder) for module in modules))


@cache
def code_digest(files: frozenset[Path]) -> str:
    return digest(sorted(map(file_digest, files)))


@cache
def _closure(module: str, folder: str) -> frozenset[Path]:
    found, waiting = set(), [module]
    while waiting:
        name = waiting.pop()
        if (path := _file_of(name, folder)) and path not in found:
            found.add(path)
            waiting += _imports(path, name)
    return frozenset(found)


@cache
def _file_of(module: str, folder: str) -> Path | None:
    ours = module.partition(".")[0] == "santafe"
    if not module or not (ours or folder):
        return None
    base = (PACKAGE.parent if ours else Path(folder)).joinpath(*module.split("."))
    return next((p for p in (base.with_suffix(".py"), base / "__init__.py") if p.is_file()), None)


@cache
def _imports(path: Path, module: str) -> list[str]:
    package = module.split(".") + ["__init__"] * (path.name == "__init__.py")
    names = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            parts = [*package[: -node.level or 0], *filter(None, [node.module])]
            names += [".".join(parts), *(".".join([*parts, alias.name]) for alias in node.names)]
    return names
