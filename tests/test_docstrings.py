"""help() explains every public name in full, and every example in a docstring runs."""

import ast
import dataclasses
import doctest
import inspect
import re
from importlib import import_module

import pytest

from santafe.analysis.design import Design
from santafe.analysis.embedding import DVSCurve
from santafe.analysis.residuals import ResidualCheck
from santafe.methods import DensityNet
from santafe.paths import PACKAGE

PACKAGES = [import_module(name) for name in ("santafe", "santafe.methods", "santafe.analysis")]
EXPORTS = {f"{p.__name__}.{name}": getattr(p, name) for p in PACKAGES for name in p.__all__}
# Public too, but reached through a result or an instance.
REACHED = {x.__qualname__: x for x in (Design, DVSCurve, ResidualCheck, DensityNet.densities)}
PUBLIC = EXPORTS | REACHED
every_public_name = pytest.mark.parametrize("thing", PUBLIC.values(), ids=PUBLIC)

MODULES_WITH_EXAMPLES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(PACKAGE.rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
EXAMPLES = [
    test
    for module in MODULES_WITH_EXAMPLES
    for test in doctest.DocTestFinder().find(import_module(module), globs={})
    if test.examples
]
REQUIRED = inspect.Parameter.empty


def section(thing, title):
    """The text under a numpydoc heading of a thing's own docstring, or none."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(thing.__doc__), flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True)).get(title, "")


def entries(text):
    """The type that a section gives to each name. A line reads `name, name : type`."""
    types = {}
    for line in re.findall(r"^\S.*", text, re.MULTILINE):
        names, _, kind = line.partition(" : ")
        types |= dict.fromkeys(names.split(", "), kind)
    return types


def stated_default(kind):
    _, found, default = kind.partition(", default=")
    return ast.literal_eval(default) if found else REQUIRED


def true_defaults(thing):
    """The default of each parameter, by the name under which numpydoc lists it."""
    if isinstance(thing, type) and issubclass(thing, Exception):
        return {}
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    defaults = {
        stars.get(parameter.kind, "") + name: parameter.default
        for name, parameter in inspect.signature(thing).parameters.items()
        if name != "self"
    }
    if dataclasses.is_dataclass(thing):
        for field in dataclasses.fields(thing):
            if field.init and field.default_factory is not dataclasses.MISSING:
                defaults[field.name] = field.default_factory()
    return defaults


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.__name__)
def test_dir_lists_every_export(package):
    assert package.__all__
    assert set(package.__all__) <= set(dir(package))


@every_public_name
def test_every_parameter_is_documented_with_its_type_and_true_default(thing):
    documented = entries(section(thing, "Parameters"))
    if not documented:  # A record. Its properties stand among its attributes.
        documented = {
            name: kind
            for name, kind in entries(section(thing, "Attributes")).items()
            if not isinstance(getattr(thing, name, None), property)
        }
    assert {name: stated_default(kind) for name, kind in documented.items()} == true_defaults(thing)
    assert all(kind for name, kind in documented.items() if not name.startswith("*"))


@every_public_name
def test_a_function_says_what_it_returns(thing):
    returns = inspect.isfunction(thing) and inspect.signature(thing).return_annotation is not None
    assert bool(section(thing, "Returns")) == returns


@every_public_name
def test_there_is_an_example_among_those_that_are_run(thing):
    assert ">>> " in section(thing, "Examples")
    assert f"{thing.__module__}.{thing.__qualname__}" in [test.name for test in EXAMPLES]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_the_example_runs_with_its_own_imports_alone(example):
    example.globs = {"__name__": "__main__"}  # As at a new prompt.
    report = []
    outcome = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert not outcome.failed, "".join(report)
