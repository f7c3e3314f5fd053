"""The code behind a job: the source files that it imports, and the libraries that those import."""

import ast
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module, metadata
from importlib.util import cache_from_source, find_spec
from pathlib import Path

from packaging.requirements import Requirement

from santafe.paths import PACKAGE
from santafe.workflow.digests import digest

_LAZY_PACKAGES = "santafe", "santafe.methods", "santafe.analysis"


@dataclass(frozen=True)
class Code:
    files: frozenset[Path] = frozenset()
    libraries: frozenset[str] = frozenset()  # By the names under which they are installed.
    absent: frozenset[Path] = frozenset()  # Where a module that it asks for may yet appear.

    def __or__(self, other: "Code") -> "Code":
        return Code(
            self.files | other.files, self.libraries | other.libraries, self.absent | other.absent
        )


@cache
def code_digest(code: Code) -> str:
    """A digest of what the code does. Comments, docstrings and layout do not count."""
    files = sorted((_module_name(file), _meaning(file)) for file in code.files)
    return digest([files, sorted(map(_release, code.libraries))])


def _module_name(file: Path) -> str:
    return file.parent.name if file.stem == "__init__" else file.stem


@cache
def discard_bytecode(code: Code) -> None:
    """Python knows a file by its time and size, and might run an old version of a user's module."""
    for file in code.files:
        if not file.is_relative_to(PACKAGE):
            with suppress(OSError):
                Path(cache_from_source(str(file))).unlink()


@cache
def code_of(module: str) -> Code:
    """The code that a module imports, directly or not, at its top or later."""
    files: set[Path] = set()
    libraries: set[str] = set()
    absent: set[Path] = set()
    seen = {""}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        top = name.partition(".")[0]
        if name in seen or top in sys.stdlib_module_names:
            continue
        seen.add(name)
        if path := _source_file(name):
            files.add(path)
            waiting += _imports(path, name)
        elif top != "santafe" and (_source_root(top) or top not in _distributions()):
            absent.update(file for root in sys.path for file in _places_for(name, Path(root)))
        if top == "santafe":
            waiting.append(_home_of(name))
        else:
            libraries |= _libraries_behind(top)
            waiting.append(name.rpartition(".")[0])  # Its package runs first.
    return Code(frozenset(files), frozenset(libraries), frozenset(absent))


def imports_of(files: Iterable[Path]) -> list[str]:
    return [name for file in files for name in _imports(file, f"{file.parent.name}.{file.stem}")]


def versions_behind(modules: Iterable[str]) -> dict[str, str]:
    """Of the installed libraries that hold these modules."""
    packages = {module.partition(".")[0] for module in modules} - {"santafe"}
    libraries = {library for package in packages for library in _distributions().get(package, [])}
    return {library: metadata.version(library) for library in sorted(libraries)}


def metadata_files(libraries: Iterable[str]) -> frozenset[Path]:
    """A file of each installed library that goes when another version comes."""
    found = set()
    for library in libraries:
        with suppress(metadata.PackageNotFoundError):
            files = metadata.files(library) or []
            found |= {Path(file.locate()) for file in files if file.name == "METADATA"}
    return frozenset(found)


@cache
def _source_file(module: str) -> Path | None:
    root = _source_root(module.partition(".")[0])
    if root is None:
        return None
    return next(filter(Path.is_file, _places_for(module, root)), None)


def _places_for(module: str, root: Path) -> list[Path]:
    base = root.joinpath(*module.split("."))
    return [Path(f"{base}.py"), base / "__init__.py"]


@cache
def _source_root(package: str) -> Path | None:
    """The folder that holds a top-level module, unless that module is an installed library.

    santafe itself is always read as source, so that a release reruns only what it changes.
    """
    spec = None if package == "__main__" else find_spec(package)
    if spec is None:
        return None
    place = Path(next(iter(spec.submodule_search_locations or [spec.origin or ""])))
    installed = place.parent.name.endswith("-packages") and package in _distributions()
    if installed and package != "santafe":
        return None
    return place.parent


@cache
def _distributions() -> dict[str, list[str]]:
    return dict(metadata.packages_distributions())


@cache
def _libraries_behind(package: str) -> frozenset[str]:
    """The library that holds a top-level module, and all that it requires."""
    found: set[str] = set()
    waiting = list(_distributions().get(package, [package]))
    while waiting:
        name = waiting.pop()
        if name not in found and name != "santafe-bench":
            found.add(name)
            waiting += _requirements(name)
    return frozenset(found)


@cache
def _requirements(library: str) -> list[str]:
    try:
        stated = map(Requirement, metadata.requires(library) or [])
    except metadata.PackageNotFoundError:
        return []
    return [need.name for need in stated if not need.marker or need.marker.evaluate({"extra": ""})]


@cache
def _release(library: str) -> str:
    """Its version; and its files' hashes if it came from a folder, where versions seldom rise."""
    try:
        found = metadata.distribution(library)
    except metadata.PackageNotFoundError:
        return library
    files = found.files or [] if found.read_text("direct_url.json") else []
    hashes = [file.hash.value for file in files if file.hash and file.suffix in (".py", ".so")]
    return f"{library} {found.version} {digest(hashes)}"


def _home_of(name: str) -> str:
    """The module behind a public name, such as santafe.methods.AR. Empty for any other name."""
    package, _, export = name.rpartition(".")
    if package in _LAZY_PACKAGES and export in import_module(package).__all__:
        return getattr(import_module(package), export).__module__
    return ""


@cache
def _tree(path: Path) -> ast.Module:
    """The file's syntax, less the docstrings of the module, classes, attributes and functions."""
    try:
        tree = ast.parse(path.read_bytes())
    except SyntaxError:  # It is imported late, or never. If so, its job's failure will say it.
        return ast.Module(body=[], type_ignores=[])
    for node in _statements(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef):
            node.body = [part for part in node.body if not _is_docstring(part)]
    return tree


def _is_docstring(node: ast.stmt) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """The node and all statements within it. Skipping expressions makes the walk far shorter."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield from _statements(child)


@cache
def _meaning(path: Path) -> str:
    return digest(ast.dump(_tree(path)))


@cache
def _imports(path: Path, module: str) -> list[str]:
    """Every dotted name that may be a module that this file uses."""
    package = module.split(".") if path.name == "__init__.py" else module.split(".")[:-1]
    names = []
    for node in _statements(_tree(path)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            parts = package[: len(package) + 1 - node.level] if node.level else []
            source = ".".join([*parts, *filter(None, [node.module])])
            names += [source, *(f"{source}.{alias.name}" for alias in node.names)]
    # After `import santafe`, the attribute in santafe.Forecaster is an import too.
    for lazy in set(_LAZY_PACKAGES) & set(names):
        nodes = ast.walk(_tree(path))
        names += [f"{lazy}.{node.attr}" for node in nodes if isinstance(node, ast.Attribute)]
    return names
