import re

from santafe.paths import PACKAGE

# Each may import only from those before it.
LAYERS = [
    *("_lazy", "errors", "paths", "series", "storage", "exhibits", "tables", "kernels", "methods"),
    *(
        "data",
        "evaluation",
        "analysis",
        "studies",
        "report",
        "config",
        "api",
        "pipeline",
        "cli",
        "__main__",
    ),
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
