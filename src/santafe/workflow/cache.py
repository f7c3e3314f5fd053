"""Plans, kept under .snakemake, so that a run with nothing to do imports no method."""

import json
import pickle
from collections.abc import Iterable, Mapping
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any, NamedTuple

from santafe.paths import PACKAGE
from santafe.storage import atomic
from santafe.workflow.digests import digest, file_digest, installed_packages
from santafe.workflow.plan import Plan

FOLDER = Path(".snakemake", "santafe")
_MODULE_CONFIG = Path("the module's config")  # Stands where a file's name would, in errors.


class Source(NamedTuple):
    """Where a config comes from. With neither a file nor content, it is the built-in one."""

    file: Path | None = None
    overrides: Mapping[str, Any] = {}
    content: Mapping[str, Any] | None = None


def plan_of(source: Source) -> Plan:
    """The plan for a config, made anew if a file or a package behind it has changed."""
    file = FOLDER / f"{digest([source, PACKAGE, Path.cwd()])}.plan"
    with suppress(Exception):  # Unpickling a damaged file can raise anything.
        watched, state, pickled = pickle.loads(file.read_bytes())
        if state == _state(watched):
            return pickle.loads(pickled)

    from santafe.config.settings import Settings
    from santafe.config.yaml_file import YamlFile
    from santafe.workflow.planner import Planner

    with chdir(Path.cwd()):  # A user's class is built here, and may change the folder.
        if source.content is None:
            planner = Planner(Settings(source.file, source.overrides))
        else:
            text = json.dumps(source.content, indent=1, default=str, ensure_ascii=False)
            planner = Planner(Settings(YamlFile(_MODULE_CONFIG, text.encode())))
        plan = planner.plan()
    watched = sorted(str(path.absolute()) for path in planner.watched | set(PACKAGE.rglob("*.py")))
    with atomic(file) as partial:
        # The plan is unpickled only once the code that pickled it is known to be the same.
        partial.write_bytes(pickle.dumps((watched, _state(watched), pickle.dumps(plan))))
    return plan


def _state(files: Iterable[str]) -> str:
    return digest([installed_packages(), [file_digest(Path(file)) for file in files]])
