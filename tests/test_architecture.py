import ast
import re
from graphlib import CycleError, TopologicalSorter

import pytest

from santafe.paths import PACKAGE

# Each may import only from those before it.
LAYERS = [
    "errors",
    "garbage",
    "paths",
    "labels",
    "series",
    "storage",
    "specs",
    "tables",
    "processes",
    "calendars",
    "kernels",
    "distributions",
    "model",
    "protocol",
    "methods",
    "data",
    "evaluation",
    "analysis",
    "modelling",
    "studies",
    "report",
    "config",
    "api",
    "notebook",
    "workflow",
    "steps",
    "cli",
    "__main__",
]


def imports_in(package):
    """For each module, those of the package that it imports: at its top, later or for types."""
    files = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in package.rglob("*.py")
    }

    def home(name):
        """The module that a dotted name is, or that holds it. None for another package's."""
        holder = name.rpartition(".")[0]
        places = name, f"{name}.__init__", holder, f"{holder}.__init__"
        return next(filter(files.__contains__, places), None)

    return {
        module: set(filter(None, map(home, imported_names(module, path))))
        for module, path in files.items()
    }


def imported_names(module, path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = module.split(".")[: -node.level] if node.level else []
            source = ".".join([*above, *filter(None, [node.module])])
            yield from (f"{source}.{alias.name}" for alias in node.names)


@pytest.fixture(scope="module")
def graph():
    return imports_in(PACKAGE)


def test_imports_run_one_way(graph):
    def layer(module):
        return ["_lazy", "__init__", *LAYERS].index(module.split(".")[1])

    assert [(a, b) for a, imported in graph.items() for b in imported if layer(b) > layer(a)] == []


def test_no_modules_import_each_other_in_a_circle(graph):
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph) > 100


@pytest.mark.parametrize(
    "closing",
    [
        "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    from top.room.a import A",
        "def later():\n    from top.room import a",
        "from . import a",
        "from top.room import NAME",
    ],
)
def test_a_circle_within_a_folder_is_found(tmp_path, closing):
    room = tmp_path / "top" / "room"
    room.mkdir(parents=True)
    (room / "__init__.py").write_text("import top.room.a")
    (room / "a.py").write_text("import top.room.b")
    (room / "b.py").write_text(closing)
    with pytest.raises(CycleError):
        TopologicalSorter(imports_in(room.parent)).prepare()


def test_no_module_reaches_into_the_private_members_of_a_method():
    outside = set(PACKAGE.rglob("*.py")) - set((PACKAGE / "methods").rglob("*.py"))
    defined = r"^    (?:def )?(_[a-z]\w*)"
    private = {
        name
        for path in (PACKAGE / "methods").rglob("*.py")
        for name in re.findall(defined, path.read_text(), re.MULTILINE)
    }
    used = {
        name for path in outside for name in re.findall(r"(?<!self)\.(_[a-z]\w*)", path.read_text())
    }
    assert private and not private & used
