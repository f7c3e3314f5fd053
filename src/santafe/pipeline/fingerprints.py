"""Digests of settings and of code. A job reruns when its digest changes, and only then."""

import ast
import hashlib
import json
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from santafe import methods
from santafe.paths import PACKAGE


def digest(content: Any) -> str:
    text = json.dumps(content, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:16] if path.is_file() else ""


def source_files(modules: Iterable[str], folder: str = "") -> frozenset[Path]:
    """The files of these modules and of all they import, but for installed libraries."""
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
            if not name.startswith("santafe"):
                waiting.append(name.rpartition(".")[0])  # Its package runs first.
        elif name.startswith("santafe.methods.") and name.split(".")[-1] in methods.__all__:
            waiting.append(getattr(methods, name.split(".")[-1]).__module__)
    return frozenset(found)


@cache
def _file_of(module: str, folder: str) -> Path | None:
    ours = module.partition(".")[0] == "santafe"
    roots = [PACKAGE.parent] if ours else [*filter(None, [folder]), *_uninstalled_paths()]
    bases = [Path(root).joinpath(*module.split(".")) for root in roots if module]
    files = (file for base in bases for file in (Path(f"{base}.py"), base / "__init__.py"))
    return next(filter(Path.is_file, files), None)


@cache
def _uninstalled_paths() -> list[str]:
    """Where code is imported from that a user may edit: PYTHONPATH and editable installs."""
    fixed = sys.base_prefix, sys.prefix
    return [p for p in sys.path if p and not p.startswith(fixed) and not p.endswith("-packages")]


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
