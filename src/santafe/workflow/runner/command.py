"""From a command line to a step. A step's module has a `Settings` record and a `run` function."""

import argparse
import inspect
import json
import shlex
import sys
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from santafe.errors import InputError
from santafe.processes.logs import begin_log
from santafe.processes.usage import cpu_seconds, peak_mb
from santafe.workflow import steps
from santafe.workflow.runner.records import Record, checksums, stamp

STEPS = [module.name for module in iter_modules(steps.__path__)]


class Step(NamedTuple):
    run: Callable[..., Any]
    parser: argparse.ArgumentParser
    settings: TypeAdapter[Any]


@cache
def prepared(name: str) -> Step:
    """A step, ready to run. The warm process prepares each one for all its jobs."""
    module = import_module(f"{steps.__name__}.{name}")
    return Step(module.run, _parser(name, module.run, module.__doc__), TypeAdapter(module.Settings))


def main(argv: Sequence[str]) -> int:
    """Run one step, and return its exit code."""
    chooser = argparse.ArgumentParser(prog="python -m santafe.steps")
    chooser.add_argument("step", choices=STEPS)
    step = prepared(chooser.parse_args(argv[:1]).step)
    files = vars(step.parser.parse_args(argv[1:]))
    settings_file, record_file, outputs = map(files.pop, ["settings", "record", "outputs"])
    if files["log"]:
        begin_log(files["log"])
        print(shlex.join([sys.executable, "-m", "santafe.steps", *argv]), flush=True)
    if "log" not in inspect.signature(step.run).parameters:
        del files["log"]
    try:
        job = json.loads(settings_file.read_text(encoding="utf-8"))
        if record_file:
            record_file.unlink(missing_ok=True)  # A job that dies halfway must leave no record.
        settings = step.settings.validate_python(job["settings"])
        sources = [stamp(Path(record)) for record in job["reads"]]
        outcome = step.run(settings, **files)
    except (InputError, FileNotFoundError) as error:
        print(f"santafe: {error}", file=sys.stderr)
        return 1
    if record_file:
        status = outcome.status if outcome else "ok"
        made = checksums(outputs, Path(job["results"]))
        Record(job["digest"], status, sources, made, cpu_seconds(), peak_mb()).save(record_file)
    return 0


def _parser(name: str, run: Callable[..., Any], about: str | None) -> argparse.ArgumentParser:
    """Each file that `run` takes becomes an option."""
    parser = argparse.ArgumentParser(prog=f"python -m santafe.steps {name}", description=about)
    parser.add_argument("--settings", type=Path, required=True, help="as the workflow wrote them")
    for key, parameter in inspect.signature(run).parameters.items():
        if key == "threads":
            parser.add_argument("--threads", type=int, default=1, help="as Snakemake granted them")
        elif key not in ("settings", "log"):
            many = parameter.annotation == list[Path]
            option = f"--{key.replace('_', '-')}"
            parser.add_argument(option, type=Path, required=True, nargs="*" if many else None)
    parser.add_argument("--log", type=Path, help="default: the terminal")
    parser.add_argument("--record", type=Path, help="where to record the outputs and the cost")
    parser.add_argument("--outputs", type=Path, nargs="*", default=[], help="the files to record")
    return parser
