import re

from santafe.paths import PACKAGE

# Each may import only from those before it.
LAYERS = [
    "_lazy",
    "errors",
    "garbage",
    "paths",
    "labels",
    "series",
    "storage",
    "specs",
    "tables",
    "calendars",
    "kernels",
    "distributions",
    "model",
    "protocol",
    "methods",
    "data",
    "evaluation",
    "analysis",
    "studies",
    "report",
    "config",
    "api",
    "workflow",
    "steps",
    "cli",
    "__main__",
]


def test_imports_run_one_way():
    upward = []
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        imported = re.findall(r"^\s*(?:from|import) santafe\.(\w+)", path.read_text(), re.MULTILINE)
        upward += [
            (path.name, other) for other in imported if LAYERS.index(other) > LAYERS.index(layer)
        ]
    assert upward == []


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
